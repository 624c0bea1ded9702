"""Short chunks, to one flow or dealt in turn to 100,000, against streams of Hyperscan's kind."""

from collections.abc import Iterator
from itertools import product

from harness import Bench, Row, standard
from harness.contest import Contest, Entrant
from harness.engines import HYPERSCANS

TITLE = "Flows"
TARGETS = {4: 1, 64: 1.2, 1460: 2}
ALL_OPTIONS = (
    "ignore-case",
    "no-accents",
    "ignore-noise",
    "words",
    "spaces",
    "repeats",
    "lookalikes",
)


def speed(bench: Bench, name: str, case: tuple[str, ...]) -> Iterator[Row]:
    for flows, (chunk, target) in product((1, 100_000), TARGETS.items()):
        flags = (*case, f"chunk={chunk}", f"flows={flows}")
        ours = Entrant(jobs=("flows",), flags=flags)
        rivals = [Entrant(peer, jobs=ours.jobs, flags=flags) for peer in HYPERSCANS]
        contest = Contest(bench, bench.excerpt(name), [ours, *rivals])
        label = ", ".join([name, *case, f"{chunk} bytes", *(["100,000 flows"] * (flows > 1))])
        yield contest.row(ours, target, "flows", label)


def memory(bench: Bench, name: str) -> Iterator[Row]:
    plain = Entrant(jobs=("flow-bytes",))
    masking = Entrant(jobs=("flow-bytes", "scanner-bytes"), flags=(*ALL_OPTIONS, "mask"))
    figures = Contest(bench, bench.excerpt(name), [plain, masking]).figures
    for label, size, limit in (
        ("an open flow", figures[plain].amounts["flow-bytes"], 64),
        ("one that masks, all options", figures[masking].amounts["flow-bytes"], 256),
        ("its scanner", figures[masking].amounts["scanner-bytes"], 1_000_000),
    ):
        yield Row(f"{name}, {label}", "bytes", size, "the limit", limit, 1, at_most=True)


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(standard.FOR_MESSAGES):
        yield from speed(bench, name, ())
        if name in standard.ALSO_CASELESS:
            yield from speed(bench, name, ("ascii-case",))
        if name in ("en-1k", "zh-20k"):
            yield from memory(bench, name)
