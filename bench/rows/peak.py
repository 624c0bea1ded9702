"""The most that Hayrake holds from its allocator at once, against what it keeps."""

from collections.abc import Iterator

from harness import Bench, Row, standard

TITLE = "Peak memory while building"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(standard.LARGE, ["zh-20k"]):
        amounts = standard.contest(bench, name).figures[standard.ours(bench, name)].amounts
        peak, kept = amounts["peak"] / 1e6, amounts["build"] / 1e6
        yield Row(name, "MB", peak, "the finished matcher", kept, 4, at_most=True)
