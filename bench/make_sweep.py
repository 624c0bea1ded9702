#!/usr/bin/env python3
"""Make a grid of set sizes and shortest lengths: make_sweep.py OUT_DIR.

The patterns are slices of one part of an English dictionary, and the text is another part.
"""

import gzip
import sys
from pathlib import Path

from make_workloads import MIB, Suite

SIZES = (1, 10, 100, 1000, 10_000, 100_000, 1_000_000)
SHORTEST = (1, 2, 3, 4, 8, 16, 32)
SPREAD = 12  # the longest pattern of a set has this many bytes more than the shortest
GRID = {f"{size}-from-{length}": (size, length) for size in SIZES for length in SHORTEST}


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    suite = Suite(Path(sys.argv[1]).resolve(), seed=1994)
    book = suite.unpack(["dict-gcide"]) / "usr/share/dictd/gcide.dict.dz"
    english = b" ".join(
        gzip.decompress(book.read_bytes()).decode("ascii", "ignore").encode().split()
    )
    suite.text("english", english[: 2 * MIB])
    donor = english[2 * MIB :]
    for name, (size, shortest) in GRID.items():
        patterns = dict.fromkeys(suite.slices(donor, 1, shortest, shortest))
        while len(patterns) < size:
            more = suite.slices(donor, size - len(patterns), shortest, shortest + SPREAD)
            patterns |= dict.fromkeys(more)
        suite.add(name, "sweep", "english", patterns)


if __name__ == "__main__":
    main()
