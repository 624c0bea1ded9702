"""Hayrake held to AVX2 while the peers use all that the CPU has.

On a CPU with nothing wider this would repeat the first two tables, so it has no rows.
"""

from collections.abc import Iterator

from harness import Bench, Row, standard

TITLE = "AVX2 alone"


def measure(bench: Bench) -> Iterator[Row]:
    if not standard.has_more_than_avx2():
        return
    for name in bench.select(standard.TARGETS):
        for mode in standard.MODES:
            ours = standard.ours(bench, name, mode, "avx2")
            target = min(standard.TARGETS[name], 2.5)
            yield standard.contest(bench, name).row(ours, target, name=f"{name}, {mode}")
