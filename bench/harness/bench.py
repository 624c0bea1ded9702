"""The settings of a run, and the things that sections share."""

import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from .results import BenchError

SOURCES = Path(__file__).resolve().parent.parent
Command = Sequence[str | Path]
EXCERPT_BYTES = 4 << 20


@dataclass(frozen=True)
class Workload:
    """A pattern file (one a line; hexadecimal if it is named .hex) and a text."""

    name: str
    patterns: Path
    text: Path

    def read_patterns(self) -> list[bytes]:
        lines = self.patterns.read_bytes().split(b"\n")[:-1]
        if self.patterns.suffix == ".hex":
            return [bytes.fromhex(line.decode()) for line in lines]
        return lines


def run(command: Command, cwd: Path | None = None) -> str:
    """Runs a step of the set-up and gives its output."""
    try:
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    except FileNotFoundError:
        raise BenchError(f"{command[0]} is missing; install it and run again") from None
    if done.returncode != 0:
        raise BenchError(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def unpack(folder: Path, packages: Iterable[str]) -> Path:
    """Unpacks Debian packages into `folder`, without installing them."""
    folder.mkdir(parents=True, exist_ok=True)
    for package in packages:
        stamp = folder / f"{package}.unpacked"
        if stamp.exists():
            continue
        if not any(folder.glob(f"{package}_*.deb")):
            run(["apt-get", "-qq", "download", package], cwd=folder)
        for archive in folder.glob(f"{package}_*.deb"):
            run(["dpkg-deb", "-x", archive, folder])
        stamp.touch()
    return folder


@dataclass(eq=False)
class Bench:
    work: Path  # everything fetched, built or measured
    build: Path  # Hayrake's release build
    sections: Sequence[str] = ()
    rows: Sequence[str] = ()  # shell patterns; none selects every row
    quick: bool = False
    rounds: int = 5  # the best of this many counts
    processes: int = 3  # of each engine of the library; the median of their best rounds counts
    limit: float = 60  # seconds that a peer gets for one build or one search
    peers: str = "all"  # which of the library's peers to run: all, close or stored (see --help)
    versions: dict[str, str] = field(default_factory=dict)  # sections add those of their peers

    @property
    def root(self) -> Path:
        """The checkout."""
        return SOURCES.parent

    @property
    def command(self) -> Path:
        return self.built("hayrake")

    def built(self, name: str) -> Path:
        for path in sorted(self.build.rglob(name), key=lambda path: len(path.parts)):
            if path.is_file():
                return path
        raise BenchError(f"no {name} under {self.build}; build it, or pass another --build")

    def select(self, names: Iterable[str], quick: Iterable[str] = ()) -> list[str]:
        """Those of a section's rows that this run is to measure."""
        if self.rows:
            return [name for name in names if any(fnmatchcase(name, row) for row in self.rows)]
        return list(quick if self.quick else names)

    def folder(self, name: str) -> Path:
        """A section's own folder, which is kept between runs."""
        path = self.work / name
        path.mkdir(parents=True, exist_ok=True)
        return path

    def unpack(self, *packages: str) -> Path:
        """The root under which these Debian packages lie unpacked."""
        return unpack(self.work / "packages", packages)

    def workloads(self, maker: str = "workloads") -> dict[str, Workload]:
        """What bench/make_MAKER.py makes. It runs once; delete its folder to run it again."""
        folder = self.work / maker
        if not (folder / "complete").exists():
            print(f"making {folder}", file=sys.stderr)
            run([sys.executable, SOURCES / f"make_{maker}.py", folder])
            (folder / "complete").touch()
        table = (line.split("\t") for line in (folder / "workloads.tsv").read_text().splitlines())
        return {
            name: Workload(name, folder / patterns, folder / text)
            for name, _, patterns, text in table
        }

    def workload(self, name: str) -> Workload:
        return self.workloads()[name]

    def excerpt(self, name: str) -> Workload:
        """A workload with 4 MiB from the middle of its text, for jobs of millions of calls."""
        whole = self.workload(name)
        path = self.folder("excerpts") / whole.text.name
        if not path.exists():
            text = whole.text.read_bytes()
            start = text.index(b"\n", (len(text) - EXCERPT_BYTES) // 2) + 1
            path.write_bytes(text[start : text.rindex(b"\n", 0, start + EXCERPT_BYTES) + 1])
        return Workload(f"{name}-excerpt", whole.patterns, path)
