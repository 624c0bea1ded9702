"""Searching a gzip file, against ISA-L's `igzip` doing nothing but decompress it."""

import gzip
from collections.abc import Iterator

from harness import Bench, BenchError, Row, race
from harness.bench import run

TITLE = "A gzip file, whole process, against decompressing alone"

TARGET = 0.8

ROWS = {
    "gzip-count-en-1k": (["count", "--total"], "en-1k"),
    "gzip-count-en-10k": (["count", "--total"], "en-10k"),
    "gzip-grep-en-1k": (["grep", "-c"], "en-1k"),
}


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(ROWS, quick=["gzip-grep-en-1k"]):
        command, workload = ROWS[name][0], bench.workload(ROWS[name][1])
        packed = bench.folder("gzip") / f"{workload.text.name}.gz"
        if not packed.exists():
            packed.write_bytes(gzip.compress(workload.text.read_bytes(), compresslevel=6))
        ours = [str(bench.command), *command, "-f", str(workload.patterns)]
        if run([*ours, packed]) != run([*ours, workload.text]):
            raise BenchError(f"{name}: the gzip file and its text give different results")
        peers = {"igzip": ["sh", "-c", 'exec igzip -dc "$0" >/dev/null', str(packed)]}
        yield race(bench, name, TARGET, [*ours, packed], peers, digest=lambda _engine, _out: None)
