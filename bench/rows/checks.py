"""The workloads of make_checks.py, against the fastest peer."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant, peers
from harness.engines import AUTOMATA, HYPERSCANS
from harness.standard import MODES

TITLE = "Other lists and texts"
NAMES = [
    "ru-300",
    "ru-20k",
    "de-20-mixed",
    "de-300-mixed",
    "de-30k-mixed",
    "de-350k",
    "ja-500",
    "ja-325k",
    "ecoli-30-sites",
    "ecoli-5k",
    "peptides-10k",
    "bin-400-mixed",
    "bin-8k",
]
DICTIONARIES = ("de-350k", "ja-325k")


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(NAMES):
        ours = [Entrant(mode=mode) for mode in MODES]
        entrants = ours + peers(HYPERSCANS + AUTOMATA, MODES)
        contest = Contest(bench, bench.workloads("checks")[name], entrants)
        for entrant in ours:
            yield contest.row(
                entrant, 3 if name in DICTIONARIES else 1, name=f"{name}, {entrant.mode}"
            )
