"""One large text on two threads, against one."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant

TITLE = "Two threads"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(["en-1k", "en-10k", "zh-20k", "dna-100k", "en-100k"], ["en-1k"]):
        two, one = Entrant(tuning=("two-threads",)), Entrant()
        contest = Contest(bench, bench.workload(name), [two, one])
        yield contest.share(name, two, one, "one thread", 1.7)
