"""Opening a saved matcher from the page cache, and freeing it again."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant

TITLE = "Loading a saved matcher"
# A trusted load is to take the same time at any size; this much is left to the noise in so short
# a time, where the files differ a thousandfold.
SAME_TIME = 2


def times(bench: Bench, name: str) -> dict[str, float]:
    ours = Entrant(jobs=("build", "save", "load", "trusted-load"))
    return Contest(bench, bench.workload(name), [ours]).figures[ours].seconds


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(["en-660k", "sig-50k"]):
        large, small = times(bench, name), times(bench, "en-8")
        target = 10 if name == "en-660k" else None
        yield Row(f"{name}, checked", "s", large["load"], "building", large["build"], target)
        trusted = large["trusted-load"], small["trusted-load"]
        yield Row(f"{name}, trusted", "s", trusted[0], "en-8, trusted", trusted[1], SAME_TIME, True)
