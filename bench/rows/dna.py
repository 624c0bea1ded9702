"""`hayrake dna` against `seqkit locate` on a bacterial genome, as whole processes."""

import lzma
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness import Bench, Row, race
from harness.bench import Command, run

TITLE = "`dna`, whole process"
TARGET = 10

GENOME = "usr/share/doc/kleborate/examples/data/Klebs_HS11286.fna.xz"
CODES = {"A": "RWMDHVN", "C": "YSMBHVN", "G": "RSKBDVN", "T": "YWKBDHN"}


@dataclass(frozen=True)
class Primers:
    count: int
    codes: int = 0  # how many bases of each become IUPAC codes
    mismatches: int = 0


ROWS = {
    "primers-exact-1k": Primers(1000),
    "primers-degenerate-30": Primers(30, codes=4),
    "primers-mismatch-100": Primers(100, mismatches=2),
}


def unpack_genome(bench: Bench) -> Path:
    genome = bench.folder("dna") / "genome.fa"
    genome.write_bytes(lzma.decompress((bench.unpack("kleborate-examples") / GENOME).read_bytes()))
    return genome


def write_primers(path: Path, genome: Path, primers: Primers) -> None:
    """Pieces of the chromosome, 18 to 25 bases long."""
    rng = random.Random(primers.count)
    chromosome = "".join(genome.read_text().split(">")[1].splitlines()[1:]).replace("N", "")
    with path.open("w") as file:
        for number in range(primers.count):
            start = rng.randrange(len(chromosome) - 25)
            bases = list(chromosome[start : start + rng.randint(18, 25)])
            for index in rng.sample(range(len(bases)), primers.codes):
                bases[index] = rng.choice(CODES[bases[index]])
            file.write(f">primer{number}\n{''.join(bases)}\n")


def sites(_engine: str, output: bytes) -> list[list[bytes]]:
    """Without the fifth column, where seqkit always writes 0."""
    rows = (line.split(b"\t") for line in output.splitlines())
    return sorted(row[:4] + row[5:] for row in rows)


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(ROWS):
        bench.versions["seqkit"] = run(["seqkit", "version"]).split()[-1].lstrip("v")
        genome = unpack_genome(bench)
        primers, path = ROWS[name], genome.with_name(f"{name}.fa")
        write_primers(path, genome, primers)

        arguments: Command = ["-m", str(primers.mismatches), "-f", path, genome]
        # Its FM-index is seqkit's fastest way with this many motifs, but takes no IUPAC codes.
        method = "--degenerate" if primers.codes else "--use-fmi"
        peers = {"seqkit": ["seqkit", "locate", "--bed", method, *arguments]}
        yield race(bench, name, TARGET, [bench.command, "dna", *arguments], peers, sites)
