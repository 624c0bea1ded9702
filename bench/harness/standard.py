"""The 18 workloads and their targets. One contest on each serves several sections."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from .bench import Bench
from .contest import Contest, Entrant, peers
from .engines import AUTOMATA, HAYRAKE, HYPERSCANS, cpu_has
from .results import Row

TARGETS = {
    "en-1": 0.95,
    "en-8": 1.1,
    "en-64": 3,
    "en-1k": 3,
    "en-10k": 3,
    "en-100k-long": 3,
    "zh-20k": 3,
    "waf-3k": 3,
    "sig-50k": 4,
    "hash-100k": 8,
    "dna-100": 8,
    "dna-100k": 50,
    "dna-1m": 50,
    "en-100k": 3,
    "en-660k": 3,
    "zh-350k": 3,
    "worst-run": 1,
    "worst-affix": 1,
}
FEWER_THAN_10K = ("en-1", "en-8", "en-64", "en-1k", "waf-3k", "dna-100", "worst-run")
LARGE = tuple(name for name in TARGETS if name not in FEWER_THAN_10K)
FOR_MESSAGES = ("en-8", "en-64", "en-1k", "en-10k", "zh-20k", "waf-3k")
ALSO_CASELESS = ("en-8", "en-1k", "en-10k")
AGAINST_AUTOMATA = ("worst-run", "worst-affix")
QUICK = ("en-8", "en-1k", "zh-20k", "dna-100")
MODES = ("all", "longest")


def has_more_than_avx2() -> bool:
    return cpu_has("avx512bw")


def _jobs(bench: Bench, name: str) -> tuple[str, ...]:
    wanted = {
        "build": "build" in bench.sections and name in LARGE,
        "text": True,
    }
    return tuple(job for job in wanted if wanted[job])


def ours(bench: Bench, name: str, mode: str = "all", cpu: str | None = None) -> Entrant:
    if cpu or mode != "all":
        return Entrant(HAYRAKE, mode, cpu=cpu)
    peak = ("peak",) if "peak" in bench.sections and name in LARGE else ()
    return Entrant(HAYRAKE, mode, _jobs(bench, name) + peak)


def rivals(bench: Bench, name: str, mode: str) -> list[Entrant]:
    return [
        replace(peer, judged=peer.engine in AUTOMATA or name not in AGAINST_AUTOMATA)
        for peer in peers(HYPERSCANS + AUTOMATA, [mode], _jobs(bench, name))
    ]


@cache
def contest(bench: Bench, name: str) -> Contest:
    modes = MODES if {"longest", "kernel"} & set(bench.sections) else MODES[:1]
    cpus = [None, "avx2"] if "kernel" in bench.sections and has_more_than_avx2() else [None]
    entrants = [ours(bench, name, mode, cpu) for mode in modes for cpu in cpus]
    entrants += [peer for mode in modes for peer in rivals(bench, name, mode)]
    return Contest(bench, bench.workload(name), entrants)


def speed_rows(bench: Bench, mode: str) -> Iterator[Row]:
    for name in bench.select(TARGETS, QUICK):
        yield contest(bench, name).row(ours(bench, name, mode), TARGETS[name])
