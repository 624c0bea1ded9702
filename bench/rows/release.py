"""Each workload against release 1.0, which none may fall more than a tenth behind."""

from collections.abc import Iterator

from harness import Bench, Row, standard
from harness.contest import Contest, Entrant
from harness.engines import RELEASE

from . import checks, hostile, marked

TITLE = "Against release 1.0"
NAMES = {
    "workloads": list(standard.TARGETS),
    "checks": checks.NAMES,
    "marked": list(marked.TARGETS),
    "hostile": hostile.NAMES,
}


def measure(bench: Bench) -> Iterator[Row]:
    for maker, names in NAMES.items():
        for name in bench.select(names):
            for mode in hostile.modes_of(name):
                ours = Entrant(mode=mode)
                entrants = [ours, Entrant(RELEASE, mode)]
                contest = Contest(bench, bench.workloads(maker)[name], entrants)
                yield contest.row(ours, 0.9, name=f"{name}, {mode}")
