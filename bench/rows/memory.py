"""The matcher's size against the smallest peer's, from 1,000 patterns up."""

from collections.abc import Iterator

from harness import Bench, Row, standard

TITLE = "Memory, less the patterns' own bytes"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(("en-1k", "waf-3k", *standard.LARGE), ["zh-20k"]):
        contest = standard.contest(bench, name)
        sizes = {
            entrant.engine: figures.amounts["build"] / 1e6
            for entrant, figures in contest.figures.items()
            if entrant.mode == "all" and "build" in figures.amounts
        }
        patterns = sum(map(len, contest.workload.read_patterns())) / 1e6
        others = (engine for engine in sizes if engine != "Hayrake")
        smallest = min(others, key=sizes.__getitem__, default="no peer")
        ours = sizes["Hayrake"] - patterns
        yield Row(name, "MB", ours, smallest, sizes.get(smallest), 1, at_most=True, figures=sizes)
