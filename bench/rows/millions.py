"""Ten million patterns, against release 1.0: the peers would take many minutes to build."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant
from harness.engines import RELEASE

TITLE = "Ten million patterns"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(["dna-10m"]):
        jobs = ("build", "text", "peak")
        entrants = [Entrant(jobs=jobs), Entrant(RELEASE, jobs=jobs)]
        contest = Contest(bench, bench.workloads("millions")[name], entrants)
        ours, theirs = (contest.figures[entrant] for entrant in entrants)
        yield contest.row(entrants[0], 0.9, name=f"{name}, search")
        yield Row(
            f"{name}, build", "s", ours.seconds["build"], RELEASE, theirs.seconds.get("build")
        )
        for job, title in (("build", "memory, with the patterns"), ("peak", "peak memory")):
            sizes = [figures.amounts.get(job, 0) / 1e6 for figures in (ours, theirs)]
            yield Row(f"{name}, {title}", "MB", sizes[0], RELEASE, sizes[1], at_most=True)
