"""What the sections need of the machine, so that a run can refuse before it starts."""

import re
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .bench import SOURCES, Command, run
from .engines import RELEASE_COMMIT
from .results import BenchError

WITH_PEERS = (
    *("all", "longest", "build", "memory", "peak", "lines", "flows", "kernel"),
    *("checks", "marked", "sweep", "options"),
)
GET_RUST = "run `apt-get install cargo-web` on Debian 12, or `rustup update`"


@dataclass(frozen=True)
class Need:
    what: str
    remedy: str
    is_met: Callable[[], bool]
    sections: Sequence[str] = ()  # none means all
    for_quick: bool = False  # whether a row of --quick has this need


def output_of(command: Command) -> str:
    """Nothing if the program is missing or fails."""
    try:
        return run(command, SOURCES)
    except BenchError:
        return ""


def is_at_least(name: str, least: tuple[int, int]) -> bool:
    version = re.search(r"(\d+)\.(\d+)", output_of([name, "--version"]))
    return version is not None and (int(version[1]), int(version[2])) >= least


def apt_offers(package: str) -> bool:
    return bool(output_of(["apt-cache", "madison", package]))


def program(name: str, package: str, *sections: str, for_quick: bool = False) -> Need:
    remedy = f"run `apt-get install {package}`"
    return Need(name, remedy, lambda: shutil.which(name) is not None, sections, for_quick)


NEEDS = [
    Need(
        "the package lists of Debian 12, for the texts",
        "run `apt-get update`, on that release",
        lambda: apt_offers("libicu72"),
        for_quick=True,
    ),
    Need(
        "Debian's Hyperscan",
        "run `apt-get update`, on an x86 machine",
        lambda: apt_offers("libhyperscan-dev"),
        WITH_PEERS,
        for_quick=True,
    ),
    Need(
        "cargo 1.85 or later",
        GET_RUST,
        lambda: is_at_least("cargo", (1, 85)),
        WITH_PEERS,
        for_quick=True,
    ),
    Need("cargo 1.91 or later", GET_RUST, lambda: is_at_least("cargo", (1, 91)), ["dna_reads"]),
    Need(
        "Node 20.19 or later, with npm",
        "get it from nodejs.org",
        lambda: is_at_least("node", (20, 19)) and shutil.which("npm") is not None,
        ["javascript"],
    ),
    Need(
        "release 1.0 in the repository's history",
        "use a full clone, or run `git fetch --unshallow`",
        lambda: bool(output_of(["git", "cat-file", "-t", RELEASE_COMMIT])),
        ["release", "millions"],
    ),
    # `make bench` installs these, but only on Debian, and run.py can be started without it.
    program("cmake", "cmake", for_quick=True),
    program("ninja", "ninja-build", for_quick=True),
    program("clamscan", "clamav", "scan"),
    program("igzip", "isal", "compressed", for_quick=True),
    program("java", "default-jre-headless", "dna_reads"),
    program("rg", "ripgrep", "grep", for_quick=True),
    program("seqkit", "seqkit", "dna"),
    program("ugrep", "ugrep", "grep", for_quick=True),
]


def check(sections: Sequence[str], quick: bool) -> None:
    """Names all that these sections lack at once."""
    lines = []
    for need in NEEDS:
        users = [section for section in sections if section in need.sections]
        if (users or not need.sections) and (need.for_quick or not quick) and not need.is_met():
            purpose = f" (for {', '.join(users)})" if users else ""
            lines.append(f"  {need.what}{purpose}: {need.remedy}")
    if lines:
        heading = "nothing was started. Get what is missing, or name other sections with -s:"
        raise BenchError("\n".join([heading, *lines]))
