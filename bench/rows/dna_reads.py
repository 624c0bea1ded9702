"""`hayrake dna` on reads: large sets against BBDuk, edits against sassy, and its start-up."""

import os
import random
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness import Bench, BenchError, Row, race
from harness.bench import Command, run
from rows.dna import unpack_genome

TITLE = "`dna` on reads and with edits, whole process"
TARGET = 3
START_TARGET = 2.5

SASSY = "0.3.0"
READS = 1_000_000
BASES = bytes(b"ACGT"[byte % 4] for byte in range(256))


@dataclass(frozen=True)
class Library:
    count: int
    length: int
    read_length: int
    start: int  # of the motif in a read


@dataclass(frozen=True)
class Probes:
    count: int
    lengths: tuple[int, int]


LIBRARIES = {
    "guides-77k-m1": Library(77_000, 20, read_length=100, start=24),
    "barcodes-737k-m1": Library(737_000, 16, read_length=28, start=0),
    "barcodes-737k-m1-long": Library(737_000, 16, read_length=100, start=0),
}
PROBES = {
    "edits-2-100": Probes(100, (20, 30)),
    "edits-2-1k": Probes(1000, (20, 30)),
    "edits-2-100-of-20": Probes(100, (20, 20)),
    "edits-2-1k-of-20": Probes(1000, (20, 20)),
}
START_ROWS = ["barcodes-3.5m-start", "barcodes-3.5m-memory"]


def bases(rng: random.Random, length: int) -> bytes:
    return rng.randbytes(length).translate(BASES)


def write_fasta(path: Path, sequences: list[bytes]) -> Path:
    path.write_bytes(b"".join(b">m%d\n%s\n" % pair for pair in enumerate(sequences)))
    return path


def write_reads(path: Path, rng: random.Random, motifs: list[bytes], library: Library) -> None:
    """Of twenty reads, fifteen have a motif as it is, four with a base drawn anew, one has none."""
    qualities = b"I" * library.read_length
    with path.open("wb") as file:
        for number in range(READS):
            read = bytearray(bases(rng, library.read_length))
            if number % 20 > 0:
                read[library.start : library.start + library.length] = rng.choice(motifs)
            if number % 20 > 15:
                read[library.start + rng.randrange(library.length)] = rng.choice(b"ACGT")
            file.write(b"@read%d\n%s\n+\n%s\n" % (number, read, qualities))


def against_bbduk(bench: Bench, name: str, library: Library) -> Row:
    """Both write the reads without a motif, in their order, so the outputs are equal."""
    root = bench.unpack("bbmap")
    bench.versions["BBDuk"] = next(root.glob("bbmap_*.deb")).name.split("_")[1].split("+")[0]
    rng = random.Random(library.count)
    motifs = [bases(rng, library.length) for _ in range(library.count)]
    reference = write_fasta(bench.folder("dna") / f"{name}.fa", motifs)
    reads = reference.with_suffix(".fq")
    if not reads.exists():
        write_reads(reads.with_suffix(".part"), rng, motifs, library)
        reads.with_suffix(".part").rename(reads)

    java: Command = ["java", "-Xmx4g", "-cp", root / "usr/share/java/bbmap.jar", "jgi.BBDuk"]
    settings = f"k={library.length} hdist=1 maskmiddle=f ordered=t interleaved=f out=stdout.fq"
    bbduk = [*java, f"in={reads}", f"ref={reference}", *settings.split()]
    ours: Command = [bench.command, "dna", "--drop", "-m", "1", "-f", reference, reads]
    return race(bench, name, TARGET, ours, {"BBDuk": bbduk})


def build_sassy(bench: Bench) -> Path:
    root = bench.folder("sassy")
    if not (root / "bin/sassy").exists():
        install = f"cargo install sassy --version {SASSY} --locked --profile dist".split()
        run(["env", "RUSTFLAGS=-C target-cpu=native", *install, "--root", root])
    bench.versions["sassy"] = SASSY
    return root / "bin/sassy"


def edit(rng: random.Random, motif: bytes) -> bytes:
    """With one base drawn anew, left out or added."""
    at = rng.randrange(len(motif))
    removed, added = rng.choice([(1, 1), (1, 0), (0, 1)])
    return motif[:at] + bases(rng, added) + motif[at + removed :]


def places(engine: str, output: bytes) -> list[tuple[bytes, bytes, bytes, int]]:
    """Each set of overlapping sites of a motif, with its fewest edits.

    The two programs choose different spans of an occurrence, and so are compared on these.
    """
    rows = [line.split(b"\t") for line in output.splitlines()]
    if engine == "Hayrake":
        sites = [((r[3], r[0], r[5]), int(r[1]), int(r[2]), int(r[4])) for r in rows]
    else:
        sites = [((r[0], r[1], r[3]), int(r[4]), int(r[5]), int(r[2])) for r in rows[1:]]
    found: list[tuple[bytes, bytes, bytes, int]] = []
    reached = 0
    for key, start, end, edits in sorted(sites):
        if found and found[-1][:3] == key and start < reached:
            found[-1] = (*key, min(edits, found[-1][3]))
            reached = max(reached, end)
        else:
            found.append((*key, edits))
            reached = end
    return found


def against_sassy(bench: Bench, name: str, probes: Probes) -> Row:
    """Parts of a bacterial genome with up to two edits, searched in that genome."""
    rng = random.Random(probes.count)
    lines = unpack_genome(bench).read_bytes().splitlines()
    genome = b"".join(line for line in lines if not line.startswith(b">")).replace(b"N", b"")
    motifs = []
    for _ in range(probes.count):
        start = rng.randrange(len(genome) - 40)
        motif = genome[start : start + 40]
        for _ in range(rng.randrange(3)):
            motif = edit(rng, motif[:18]) + motif[18:]
        motifs.append(motif[: rng.randint(*probes.lengths)])
    path = write_fasta(bench.folder("dna") / f"{name}.fa", motifs)
    # sassy shares the work out by record, so the genome is cut into some.
    size = 100_000
    parts = [genome[at : at + size] for at in range(0, len(genome), size)]
    text = write_fasta(path.with_name("contigs.fa"), parts)

    sassy: Command = [build_sassy(bench), "search", "-k", "2", "--pattern-fasta", path, text]
    peers = {"sassy": sassy, "sassy dna": [*sassy, "--alphabet", "dna"]}
    if probes.lengths[0] == probes.lengths[1]:  # its second method takes no others
        peers["sassy v2"] = [*sassy, "--v2"]
    ours: Command = [bench.command, "dna", "--edits", "2", "-f", path, text]
    return race(bench, name, TARGET, ours, peers, places)


def time_and_memory(command: Command) -> tuple[float, float]:
    """Seconds, and the most megabytes that were resident."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise BenchError(f"{command[1]} did not find the barcode")
    return time.perf_counter() - start, usage.ru_maxrss / 1e3


def start_rows(bench: Bench) -> list[Row]:
    """On one read, so that reading the list and building are all that count."""
    rng = random.Random(16)
    path = bench.folder("dna") / "barcodes-3.5m.txt"
    with path.open("wb") as file:
        for _ in range(3_500_000):
            file.write((barcode := bases(rng, 16)) + b"\n")
    read = write_fasta(path.with_name("one-read.fa"), [barcode])
    runs = {
        name: [time_and_memory([bench.command, name, "-f", path, read]) for _ in range(3)]
        for name in ("dna", "count")
    }
    ours, theirs = ([min(column) for column in zip(*runs[name], strict=True)] for name in runs)
    return [
        Row(name, unit, ours[i], "`count`", theirs[i], START_TARGET, at_most=True)
        for i, (name, unit) in enumerate(zip(START_ROWS, ("s", "MB"), strict=True))
    ]


def measure(bench: Bench) -> Iterator[Row]:
    # These come first: a child's peak of memory includes that of this process when it forked.
    if wanted := bench.select(START_ROWS):
        yield from (row for row in start_rows(bench) if row.name in wanted)
    for name in bench.select(LIBRARIES):
        yield against_bbduk(bench, name, LIBRARIES[name])
    for name in bench.select(PROBES):
        yield against_sassy(bench, name, PROBES[name])
