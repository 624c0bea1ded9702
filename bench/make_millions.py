#!/usr/bin/env python3
"""Make ten million 24-mers, a hundredth of them from the text: make_millions.py OUT_DIR."""

import sys
from pathlib import Path

from make_workloads import Suite, genomes

COUNT, LENGTH = 10_000_000, 24


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    suite = Suite(Path(sys.argv[1]).resolve(), seed=2001)
    genome = suite.text("dna", genomes(suite.unpack(["kleborate-examples"])))
    patterns = dict.fromkeys(suite.slices(genome, COUNT // 100, LENGTH, LENGTH))
    while missing := COUNT - len(patterns):
        bases = suite.random.randbytes(LENGTH * min(missing, 100_000)).translate(b"ACGT" * 64)
        patterns |= dict.fromkeys(bases[at : at + LENGTH] for at in range(0, len(bases), LENGTH))
    suite.add("dna-10m", "sparse", "dna", patterns)


if __name__ == "__main__":
    main()
