"""Short chunks, to one flow or dealt in turn to 100,000, against streams of Hyperscan's kind."""

import math
from collections.abc import Iterator
from dataclasses import replace

from harness import Bench, Row, standard
from harness.contest import Contest, Entrant
from harness.engines import HYPERSCANS

TITLE = "Flows"
TARGETS = {4: 1, 64: 1.2, 1460: 2}
ALL_OPTIONS = (
    "ignore-case",
    "no-accents",
    "ignore-noise",
    "words",
    "spaces",
    "repeats",
    "lookalikes",
)


def speed(bench: Bench, name: str, case: tuple[str, ...], flows: int) -> Iterator[Row]:
    workload = bench.excerpt(name)
    for chunk, target in TARGETS.items():
        # Enough for most flows to be fed again after the others have had their turn.
        passes = math.ceil(1.5 * flows * chunk / workload.text.stat().st_size)
        flags = (*case, f"chunk={chunk}", f"flows={flows}", f"passes={passes}")
        ours = Entrant(jobs=("flows",), flags=flags)
        rivals = [Entrant(peer, jobs=ours.jobs, flags=flags) for peer in HYPERSCANS]
        label = ", ".join([name, *case, f"{chunk} bytes", *([f"{flows:,} flows"] * (flows > 1))])
        row = Contest(bench, workload, [ours, *rivals]).row(ours, target, "flows", label)
        yield replace(
            row, ours=row.ours * passes, theirs=row.theirs and row.theirs * passes, figures={}
        )


def memory(bench: Bench, name: str) -> Iterator[Row]:
    plain = Entrant(jobs=("flow-bytes",))
    masking = Entrant(jobs=("flow-bytes", "scanner-bytes"), flags=(*ALL_OPTIONS, "mask"))
    figures = Contest(bench, bench.excerpt(name), [plain, masking]).figures
    for label, size, limit in (
        ("an open flow", figures[plain].amounts["flow-bytes"], 64),
        ("one that masks, all options", figures[masking].amounts["flow-bytes"], 256),
        ("its scanner", figures[masking].amounts["scanner-bytes"], 1_000_000),
    ):
        yield Row(f"{name}, {label}", "bytes", size, "the limit", limit, 1, at_most=True)


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(standard.FOR_MESSAGES):
        yield from speed(bench, name, (), 1)
        if name in standard.ALSO_CASELESS:
            yield from speed(bench, name, ("ascii-case",), 1)
        if name in ("en-1k", "zh-20k"):
            yield from speed(bench, name, (), 100_000)
            yield from memory(bench, name)
