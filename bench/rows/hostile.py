"""The worst cases of make_hostile.py: the planner's choice against the plain automaton."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant
from harness.standard import MODES

TITLE = "Worst cases against the filter and the walk"
NAMES = [
    "two-letters",
    "shared-windows",
    "near-misses",
    "one-periodic",
    "eight-periodic",
    "deep-periodic",
    "dense-and-deep",
    "fibonacci",
    "nested",
    "fast-swings",
    "slow-swings",
]


def modes_of(name: str) -> tuple[str, ...]:
    """In mode `all`, `nested` would time the delivery of four billion matches."""
    return ("longest",) if name == "nested" else MODES


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(NAMES, ["near-misses", "deep-periodic"]):
        for mode in modes_of(name):
            planned, forced = Entrant(mode=mode), Entrant(mode=mode, tuning=("run",))
            contest = Contest(bench, bench.workloads("hostile")[name], [planned, forced])
            yield contest.share(f"{name}, {mode}", planned, forced, "forced `run`", 0.5)
