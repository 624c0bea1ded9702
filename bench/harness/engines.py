"""Gets and builds the engines' programs, and talks to them (see engines/driver.c)."""

import os
import select
import subprocess
import tomllib
import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .bench import SOURCES, Bench, Command, Workload, run, unpack
from .results import BenchError

ENGINES = SOURCES / "engines"
MANIFEST = ENGINES / "rust/Cargo.toml"
HAYRAKE = "Hayrake"
HYPERSCANS = ("Hyperscan", "Vectorscan")
RUST_OPTIONS = {
    "aho-corasick": "automatic",
    "aho-corasick DFA": "dfa",
    "daachorse": "bytewise",
    "daachorse charwise": "charwise",
}
AUTOMATA = tuple(RUST_OPTIONS)


def _link(program: Path, inputs: list[Path], *flags: str | Path) -> Path:
    """Links the driver with an engine, unless the program is newer than all its inputs."""
    inputs = [ENGINES / "driver.c", *inputs]
    newest = max(path.stat().st_mtime for path in (*inputs, ENGINES / "engine.h"))
    if not program.exists() or program.stat().st_mtime < newest:
        run(["cc", "-std=c11", "-O2", "-o", program, *inputs, *flags, "-pthread", "-lm"])
    return program


@cache
def _hayrake(folder: Path, library: Path) -> Path:
    program = folder / f"hayrake-{zlib.crc32(bytes(library)):08x}"
    return _link(program, [ENGINES / "hayrake.c", library], "-I", SOURCES.parent / "include")


@cache
def _hyperscan(folder: Path, name: str) -> tuple[Path, str]:
    """The two packages conflict, so each is unpacked into a folder of its own."""
    root = unpack(folder / f"lib{name}", [f"lib{name}-dev", f"lib{name}5"])
    library = next(root.glob("usr/lib/*/libhs.so"))
    flags: Command = ["-I", root / "usr/include", f"-Wl,-rpath,{library.parent}"]
    version = run(["dpkg-deb", "-f", next(root.glob("*-dev_*.deb")), "Version"])
    program = _link(folder / name, [ENGINES / "hyperscan.c", library], *flags)
    return program, version.partition("-")[0].strip()


@cache
def _rust(folder: Path) -> Path:
    cargo: Command = ["cargo", "build", "--release", "--target-dir", folder / "target"]
    run(["env", "RUSTFLAGS=-C target-cpu=native", *cargo], cwd=MANIFEST.parent)
    return _link(folder / "rust", [folder / "target/release/libpeers.a"], "-ldl")


def command(bench: Bench, engine: str) -> Command:
    """Builds an engine if need be, and notes its version."""
    folder = bench.folder("engines")
    if engine == HAYRAKE:
        return [_hayrake(folder, bench.built("libhayrake.a"))]
    if engine in HYPERSCANS:
        program, bench.versions[engine] = _hyperscan(folder, engine.lower())
        return [program]
    crate = engine.split()[0]
    bench.versions[crate] = tomllib.loads(MANIFEST.read_text())["dependencies"][crate].lstrip("=")
    return [_rust(folder), RUST_OPTIONS[engine]]


class NoAnswerError(Exception):
    """An engine refused the work or ran out of time."""


@dataclass(frozen=True)
class Answer:
    seconds: float
    amount: int  # matches, or bytes
    checksum: int


class Process:
    """A running engine that holds a workload."""

    def __init__(
        self, program: Command, workload: Workload, options: list[str], settings: dict[str, str]
    ) -> None:
        self.process = subprocess.Popen(
            [program[0], workload.patterns, workload.text, *program[1:], *options],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            env=os.environ | settings,
        )
        self.ready = False

    def _read(self, job: str, limit: float | None) -> str:
        assert self.process.stdout
        if not select.select([self.process.stdout], [], [], limit)[0]:
            raise NoAnswerError(f"{'build' if job == 'build' else 'search'} over {limit:g} s")
        line: str = self.process.stdout.readline().decode().strip()
        if line.startswith("refused"):
            raise NoAnswerError(line.removeprefix("refused ").rstrip("."))
        if not line:
            raise NoAnswerError(f"ended with status {self.process.wait()}")
        return line

    def ask(self, job: str, limit: float | None) -> Answer:
        assert self.process.stdin
        if not self.ready and self._read(job, None) != "ready":
            raise BenchError("an engine does not follow the protocol of driver.c")
        self.ready = True
        self.process.stdin.write(f"{job}\n".encode())
        seconds, amount, checksum = self._read(job, limit).split()
        return Answer(float(seconds), int(amount), int(checksum))

    def close(self) -> None:
        with self.process:
            self.process.kill()
