"""The npm package in Node, against matchers written in pure JavaScript.

Each engine is given strings, and runs in a process of its own: bench/engines/javascript/driver.js.
"""

import json
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from harness import Bench, BenchError, Row
from harness.bench import run

TITLE = "JavaScript package"

PACKAGES = ["@monyone/aho-corasick", "ahocorasick", "modern-ahocorasick"]
PEERS = [*PACKAGES, "@monyone/aho-corasick fast", "modern-ahocorasick fast"]

# A row is a workload and what is done with it. "find" makes an object for each match, and "lines"
# does that a line at a time. In "spans" and "count", a peer that has no such method uses its find.
ROWS = [
    *(f"{name} find" for name in ["en-1k", "en-10k", "en-100k-long", "zh-20k", "en-100k"]),
    "en-100k spans",
    "en-100k count",
    "en-10k lines",
    "zh-20k lines",
]
TARGET = 5

# Characters of text. A dense workload has about a match for each.
LONG_TEXT, DENSE_TEXT = 2_000_000, 500_000
# Seconds for a peer's process. On a long text that is not ASCII, some take quadratic time.
LIMIT = 15


def measure(bench: Bench) -> Iterator[Row]:
    folder = None
    for name in bench.select(ROWS):
        folder = folder or install(bench)
        yield race(bench, folder, name)


def install(bench: Bench) -> Path:
    folder = bench.folder("javascript")
    run(["make", "js"], cwd=bench.root)
    tarball = max(bench.root.glob("dist/hayrake-*.tgz"), key=lambda path: path.stat().st_mtime)
    (folder / "package.json").write_text('{"private": true, "type": "module"}')
    run(["npm", "install", "--ignore-scripts", "--no-package-lock", tarball, *PACKAGES], cwd=folder)
    shutil.copy(bench.root / "bench/engines/javascript/driver.js", folder)
    for package in PACKAGES:
        manifest = folder / "node_modules" / package / "package.json"
        bench.versions[package] = json.loads(manifest.read_text())["version"]
    bench.versions["Node"] = run(["node", "--version"]).strip().lstrip("v")
    return folder


def race(bench: Bench, folder: Path, name: str) -> Row:
    workload_name, task = name.split()
    workload = bench.workload(workload_name)
    # Some peers keep one of equal patterns.
    patterns = list(dict.fromkeys(pattern.decode() for pattern in workload.read_patterns()))
    (folder / "patterns.json").write_text(json.dumps(patterns))
    with workload.text.open(encoding="utf-8", errors="ignore") as file:
        text = file.read(DENSE_TEXT if workload_name == "en-100k" else LONG_TEXT)
    (folder / "text.txt").write_text(text, encoding="utf-8")

    seconds, digests, stopped = {}, {}, []
    for engine in ["Hayrake", *PEERS]:
        command = ["node", "--expose-gc", "driver.js", engine, task, "patterns.json", "text.txt"]
        try:
            output = subprocess.check_output(
                [*command, str(bench.rounds)],
                cwd=folder,
                timeout=None if engine == "Hayrake" else LIMIT,
            )
        except subprocess.TimeoutExpired:
            stopped.append(engine)
            continue
        result = json.loads(output)
        seconds[engine], digests[engine] = result["seconds"], result["digest"]
        if digests[engine] != digests["Hayrake"]:
            raise BenchError(f"{name}: {engine} and Hayrake disagree")

    note = f"stopped at {LIMIT} s: {', '.join(stopped)}" if stopped else ""
    fastest = min(set(PEERS) - set(stopped), key=seconds.__getitem__, default="none")
    ours, theirs = seconds["Hayrake"], seconds.get(fastest)
    return Row(name, "s", ours, fastest, theirs, TARGET, False, note, seconds)
