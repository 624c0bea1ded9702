"""Gets and builds the engines' programs, and talks to them (see engines/driver.c)."""

import json
import os
import select
import subprocess
import sys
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
RELEASE = "Hayrake 1.0"
RELEASE_COMMIT = "593b765"
VBMI = "Vectorscan VBMI"  # Debian's is not built for those instructions
VBMI_VERSION = "5.4.13"


@cache
def cpu_has(feature: str) -> bool:
    return feature in Path("/proc/cpuinfo").read_text().split()


HYPERSCANS = ("Hyperscan", "Vectorscan", *([VBMI] if cpu_has("avx512vbmi") else []))
RUST_OPTIONS = {
    "aho-corasick": "automatic",
    "aho-corasick DFA": "dfa",
    "daachorse": "bytewise",
    "daachorse charwise": "charwise",
}
AUTOMATA = tuple(RUST_OPTIONS)


def _link(program: Path, inputs: list[Path], *flags: str | Path, engines: Path = ENGINES) -> Path:
    """Links the driver with an engine, unless the program is newer than all its inputs."""
    inputs = [engines / "driver.c", *inputs]
    newest = max(path.stat().st_mtime for path in (*inputs, *engines.glob("*.h")))
    if not program.exists() or program.stat().st_mtime < newest:
        run(["cc", "-std=c11", "-O2", "-o", program, *inputs, *flags, "-pthread", "-lm"])
    return program


@cache
def _hayrake(folder: Path, library: Path) -> Path:
    program = folder / f"hayrake-{zlib.crc32(bytes(library)):08x}"
    return _link(
        program, [*sorted(ENGINES.glob("hayrake*.c")), library], "-I", SOURCES.parent / "include"
    )


@cache
def _hyperscan(folder: Path, name: str) -> tuple[Path, str]:
    """The two packages conflict, so each is unpacked into a folder of its own."""
    root = unpack(folder / f"lib{name}", [f"lib{name}-dev", f"lib{name}5"])
    library = next(root.glob("usr/lib/*/libhs.so"))
    flags: Command = ["-I", root / "usr/include", f"-Wl,-rpath,{library.parent}"]
    version = run(["dpkg-deb", "-f", next(root.glob("*-dev_*.deb")), "Version"])
    program = _link(folder / name, [ENGINES / "hyperscan.c", library], *flags)
    return program, version.partition("-")[0].strip()


def _crate_source(folder: Path, crate: str, version: str) -> Path:
    """Has cargo fetch a crate, as the dependency of an empty package."""
    (folder / "src").mkdir(parents=True, exist_ok=True)
    (folder / "src/lib.rs").touch()
    package = '[package]\nname = "fetch"\nversion = "0.0.0"\n[workspace]\n'
    (folder / "Cargo.toml").write_text(f'{package}[dependencies]\n{crate} = "={version}"\n')
    packages = json.loads(run(["cargo", "metadata", "--format-version=1"], folder))["packages"]
    return Path(next(p["manifest_path"] for p in packages if p["name"] == crate)).parent


@cache
def _vectorscan_vbmi(folder: Path) -> Path:
    root = folder / "vectorscan-vbmi"
    library = root / "lib/libhs.a"
    if not library.exists():
        print(f"building {root}, which takes about ten minutes", file=sys.stderr)
        source = _crate_source(root / "crate", "vectorscan-src", VBMI_VERSION) / "vectorscan"
        settings = ["-DCMAKE_BUILD_TYPE=Release", "-DFAT_RUNTIME=OFF", "-DUSE_CPU_NATIVE=ON"]
        settings += [f"-DBUILD_{x}=ON" for x in ("AVX2", "AVX512", "AVX512VBMI", "STATIC_LIBS")]
        settings += [f"-DBUILD_{x}=OFF" for x in ("UNIT", "TOOLS", "EXAMPLES", "BENCHMARKS", "DOC")]
        settings += [f"-DCMAKE_INSTALL_PREFIX={root}", "-DCMAKE_INSTALL_LIBDIR=lib"]
        # Its test of the CPU leaves a file in the current folder.
        run(["cmake", "-G", "Ninja", "-S", source, "-B", root / "build", *settings], cwd=root)
        run(["cmake", "--build", root / "build", "--target", "install"])
    inputs = [ENGINES / "hyperscan.c", library]
    return _link(root / "engine", inputs, "-I", root / "include", "-lstdc++")


@cache
def _release(folder: Path) -> Path:
    """Builds release 1.0 from the repository's history, with its own driver."""
    root = folder / "release"
    library = root / "build/libhayrake.a"
    if not library.exists():
        root.mkdir(exist_ok=True)
        run(["git", "archive", "-o", root / "source.tar", RELEASE_COMMIT], SOURCES.parent)
        run(["tar", "-xf", "source.tar"], root)
        settings = [f"-DHAYRAKE_BUILD_{part}=OFF" for part in ("CLI", "TESTS")]
        run(["cmake", "-G", "Ninja", "-S", root, "-B", library.parent, *settings])
        run(["cmake", "--build", library.parent, "--target", "hayrake_static"])
    engines = root / "bench/engines"
    inputs = [engines / "hayrake.c", library]
    return _link(root / "engine", inputs, "-I", root / "include", engines=engines)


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
    if engine == RELEASE:
        return [_release(folder)]
    if engine == VBMI:
        bench.versions[engine] = VBMI_VERSION
        return [_vectorscan_vbmi(folder)]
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
