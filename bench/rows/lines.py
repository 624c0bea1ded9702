"""A call for each line or each 256 bytes, against all the peers; and what text options cost."""

from collections.abc import Iterator
from dataclasses import replace

from harness import Bench, Row, standard
from harness.contest import Contest, Entrant, peers
from harness.engines import AUTOMATA, HYPERSCANS

TITLE = "Messages"
OPTION_TARGETS = {
    ("ignore-case", "words"): 0.7,
    ("ignore-case", "normalize", "ignore-noise"): 0.45,
}


def against_peers(bench: Bench, name: str, case: tuple[str, ...]) -> Iterator[Row]:
    # daachorse cannot ignore case.
    names = [peer for peer in HYPERSCANS + AUTOMATA if not (case and "daachorse" in peer)]
    for job, flags in (("lines", case), ("blocks", (*case, "blocks"))):
        reused = Entrant(jobs=(job,), flags=flags)
        alone = replace(reused, tuning=("no-scanner",))
        calls = {alone: ("a line", 1.2), reused: ("a line, scanner", 1.3)}
        if job == "blocks":
            calls = {alone: ("256 bytes", 1.5)}
            # A block may cut a character, and that peer takes only whole ones.
            names = [peer for peer in names if peer != "daachorse charwise"]
        rivals = [replace(peer, flags=flags) for peer in peers(names, ["all"], (job,))]
        contest = Contest(bench, bench.excerpt(name), [*calls, *rivals])
        for entrant, (label, target) in calls.items():
            yield contest.row(entrant, target, job, ", ".join([name, *case, label]))


def against_no_option(bench: Bench, name: str) -> Iterator[Row]:
    for job in ("lines", "batch"):
        plain = Entrant(jobs=(job,))
        targets = {replace(plain, flags=flags): share for flags, share in OPTION_TARGETS.items()}
        contest = Contest(bench, bench.excerpt(name), [plain, *targets])
        for entrant, target in targets.items():
            label = f"{name}, {job}, {' '.join(entrant.flags)}"
            yield contest.share(label, entrant, plain, "no option", target)


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(standard.FOR_MESSAGES, ["zh-20k"]):
        yield from against_peers(bench, name, ())
        if name in standard.ALSO_CASELESS:
            yield from against_peers(bench, name, ("ascii-case",))
        if name in ("en-1k", "en-10k", "zh-20k"):
            yield from against_no_option(bench, name)
