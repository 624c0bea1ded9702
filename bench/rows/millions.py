"""Ten million patterns, with no peer: those would take many minutes to build."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant

TITLE = "Ten million patterns"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(["dna-10m"]):
        ours = Entrant(jobs=("build", "text", "peak"))
        contest = Contest(bench, bench.workloads("millions")[name], [ours])
        figures = contest.figures[ours]
        for title, unit, figure in (
            ("search", "MB/s", contest.speed(ours)),
            ("build", "s", figures.seconds["build"]),
            ("memory, with the patterns", "MB", figures.amounts["build"] / 1e6),
            ("peak memory", "MB", figures.amounts["peak"] / 1e6),
        ):
            yield Row(f"{name}, {title}", unit, figure, "no peer", None)
