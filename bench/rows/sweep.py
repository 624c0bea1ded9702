"""The grid of make_sweep.py, where a cliff shows as a dip between neighbours."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant, peers
from harness.engines import AUTOMATA, HYPERSCANS
from make_sweep import GRID

TITLE = "Set size and shortest length, mode `all`"


def rivals(size: int) -> tuple[str, ...]:
    """The others take minutes to build the large sets."""
    if size <= 10_000:
        return HYPERSCANS + AUTOMATA
    return ("Hyperscan", "daachorse") if size <= 100_000 else ()


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(GRID):
        ours, others = Entrant(), peers(rivals(GRID[name][0]), ["all"])
        contest = Contest(bench, bench.workloads("sweep")[name], [ours, *others])
        row = contest.row(ours, 1 if others else None)
        density = contest.figures[ours].amounts["text"] / contest.workload.text.stat().st_size
        row.note = "; ".join(filter(None, [f"{1000 * density:,.1f} matches a kB", row.note]))
        yield row
