"""Every occurrence, against the fastest peer."""

from collections.abc import Iterator

from harness import Bench, Row, standard

TITLE = "Search, mode `all`"


def measure(bench: Bench) -> Iterator[Row]:
    return standard.speed_rows(bench, "all")
