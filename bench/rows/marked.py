"""The workloads of make_marked.py, against the fastest peer."""

from collections.abc import Iterator

from harness import Bench, Row
from harness.contest import Contest, Entrant, peers
from harness.engines import AUTOMATA, HYPERSCANS
from harness.standard import MODES

TITLE = "Patterns that share a byte or a script"
TARGETS = {
    "tags-5k": 0.9,
    "tokens-250": 0.9,
    "variables-1k": 0.9,
    "mails-10k": 0.9,
    "percents-2k": 0.9,
    "signs-3k-found": 0.9,
    "mails-3k-found": 0.9,
    "ja-50k-on-en": 0.9,
    "ja-5k-on-ru": 0.9,
    "zh-20k-on-en": 4,
    "zh-5k-and-en": 1,
    "suffixes-1k": 1,
    "phrases-2k": 1,
    "tags-in-code": 1,
    "names-in-code": 1,
}


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(TARGETS):
        ours = [Entrant(mode=mode) for mode in MODES]
        entrants = ours + peers(HYPERSCANS + AUTOMATA, MODES)
        contest = Contest(bench, bench.workloads("marked")[name], entrants)
        for entrant in ours:
            yield contest.row(entrant, TARGETS[name], name=f"{name}, {entrant.mode}")
