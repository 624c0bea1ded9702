"""The text fed in chunks, against the same text in one call."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant

TITLE = "A stream of 64 KiB chunks"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(["en-8", "en-1k", "zh-20k", "dna-100k", "en-100k"], ["en-1k"]):
        chunked, whole = Entrant(jobs=("stream",)), Entrant()
        contest = Contest(bench, bench.workload(name), [chunked, whole])
        yield contest.share(name, chunked, whole, "one call", 0.85)
