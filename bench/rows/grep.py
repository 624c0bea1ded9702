"""`hayrake grep -c` against other greps, as whole processes that start from the plain list."""

import re
from collections.abc import Iterator
from dataclasses import replace

from harness import Bench, Row, race
from harness.bench import run

TITLE = "`grep -c`, whole process"

TARGETS = {"en-1k": 3.0, "en-100k-long": 3.0, "hash-100k": 10.0}

# Each peer matches bytes, as Hayrake does; that is also its fastest way.
PEERS = {
    "GNU grep": ["env", "LC_ALL=C", "grep"],
    "ripgrep": ["rg", "--no-config", "--no-unicode"],
    "ugrep": ["ugrep", "-U"],
}

# ugrep refuses this list: it "exceeds complexity limits".
REFUSALS = {"hash-100k": "ugrep"}


def measure(bench: Bench) -> Iterator[Row]:
    rows = {f"grep-{workload}": workload for workload in TARGETS}
    for name in bench.select(rows, quick=["grep-en-1k"]):
        for peer, command in PEERS.items():
            bench.versions[peer] = re.findall(r"\d+(?:\.\d+)+", run([*command, "--version"]))[0]
        workload = bench.workload(rows[name])
        arguments = ["-F", "-a", "-c", "-f", str(workload.patterns), str(workload.text)]
        peers = {peer: [*command, *arguments] for peer, command in PEERS.items()}
        refusing = REFUSALS.get(rows[name], "")
        peers.pop(refusing, None)
        ours = [str(bench.command), "grep", *arguments]
        row = race(bench, name, TARGETS[rows[name]], ours, peers)
        notes = [row.note, refusing and f"{refusing} refuses the list"]
        yield replace(row, note="; ".join(filter(None, notes)))
