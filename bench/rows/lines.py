"""Each line is a call of its own, through a scanner that is reused."""

from collections.abc import Iterator

from harness import Bench, Row, standard

TITLE = "Short texts: a call for each line"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(standard.WITH_LINES, ["zh-20k"]):
        yield standard.contest(bench, name).row(standard.ours(bench, name), 1, "lines")
