"""Build time from 10,000 patterns up, against the fastest peer in either mode."""

from collections.abc import Iterator

from harness import Bench, Row, standard

TITLE = "Build time"
TARGETS = {"dna-100k": 10, "dna-1m": 10, "hash-100k": 10, "sig-50k": 10, "worst-affix": 1}


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(standard.LARGE, ["zh-20k"]):
        contest = standard.contest(bench, name)
        ours = contest.figures[standard.ours(bench, name)].seconds["build"]
        times = contest.times("build", "all")
        row = Row(name, "s", ours, "no peer", None, TARGETS.get(name, 3))
        if times:
            fastest = min(times, key=times.__getitem__)
            row.against, row.theirs = fastest.engine, times[fastest]
        row.note = contest.remarks("build", "all")
        row.figures = {peer.key: seconds for peer, seconds in times.items()}
        yield row
