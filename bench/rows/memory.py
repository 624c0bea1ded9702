"""The matcher's size against the smaller of daachorse's two, which keep no patterns."""

from collections.abc import Iterator

from harness import Bench, Row, standard

TITLE = "Memory, less the patterns' own bytes"


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(standard.LARGE, ["zh-20k"]):
        contest = standard.contest(bench, name)
        sizes = {
            entrant.engine: figures.amounts["build"] / 1e6
            for entrant, figures in contest.figures.items()
            if entrant.mode == "all" and "build" in figures.amounts
        }
        patterns = sum(map(len, contest.workload.read_patterns())) / 1e6
        compact = (engine for engine in sizes if engine.startswith("daachorse"))
        smallest = min(compact, key=sizes.__getitem__, default="no peer")
        ours = sizes["Hayrake"] - patterns
        yield Row(name, "MB", ours, smallest, sizes.get(smallest), 1.5, at_most=True, figures=sizes)
