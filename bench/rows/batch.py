"""The lines of a text as the rows of a batch, against the same bytes as one text."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant

TITLE = "A batch of lines"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(["en-8", "en-1k", "en-10k", "zh-20k", "en-100k"], ["en-1k"]):
        lines, whole = Entrant(jobs=("batch",)), Entrant()
        two = Entrant(jobs=("batch",), tuning=("two-threads",))
        contest = Contest(bench, bench.workload(name), [lines, whole, two])
        yield contest.share(name, lines, whole, "one text", 0.6)
        yield contest.share(f"{name}, two threads", two, lines, "one thread", None)
