"""What the options for human text cost, and ASCII case against Hyperscan's caseless mode."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant
from harness.engines import HYPERSCANS

TITLE = "Options for human text"
Targets = dict[tuple[str, ...], float]
# For each workload: the library's options, and the share of the plain speed that they must keep.
ENGLISH: Targets = {("ascii-case",): 0.8, ("words",): 0.8, ("ignore-case",): 0.7}
TARGETS: dict[str, Targets] = {
    "en-1k": ENGLISH,
    "en-10k": ENGLISH,
    "zh-20k": {("ignore-case", "normalize", "ignore-noise"): 0.4},
}


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(TARGETS, ["en-1k"]):
        plain, caseless = Entrant(), Entrant(flags=("ascii-case",))
        targets = {Entrant(flags=flags): target for flags, target in TARGETS[name].items()}
        rivals = [Entrant(peer, flags=caseless.flags) for peer in HYPERSCANS if caseless in targets]
        contest = Contest(bench, bench.workload(name), [plain, *targets, *rivals])
        for entrant, target in targets.items():
            label = f"{name}, {' '.join(entrant.flags)}"
            yield contest.share(label, entrant, plain, "no option", target)
        if rivals:
            yield contest.row(caseless, 1, name=f"{name}, ascii-case, peers")
