"""`hayrake dna`: its cases, files as they come, and the sites of seqkit."""

import bz2
import gzip
import lzma
import random
import subprocess

import pytest
from harness import cases

CODES = {"A": "RWMDHVN", "C": "YSMBHVN", "G": "RSKBDVN", "T": "YWKBDHN"}


@cases("dna")
def test_case(hayrake, case):
    hayrake.check(case)


def bases(rng, length):
    return "".join(rng.choices("ACGT", k=length))


def fasta(records, width=60):
    return "".join(
        f">{name} note\n" + "".join(f"{text[i : i + width]}\n" for i in range(0, len(text), width))
        for name, text in records.items()
    )


def rows(output):
    return [line.split("\t") for line in output.decode().splitlines()]


def reverse_complement(text):
    return text.translate(str.maketrans("ACGT", "TGCA"))[::-1]


@pytest.mark.parametrize(
    ("ours", "theirs", "lengths"),
    [([], [], (4, 25)), ([], ["-d"], (5, 20)), (["-m", "2"], ["-m", "2"], (9, 22))],
    ids=["exact", "degenerate", "mismatches"],
)
def test_sites_equal_those_of_seqkit(hayrake, ours, theirs, lengths):
    rng = random.Random(1)
    records = {f"r{i}": bases(rng, length) for i, length in enumerate([30_000, 40, 9_000])}
    motifs = {}
    for i in range(30):
        start = rng.randrange(29_000)
        motif = records["r0"][start : start + rng.randint(*lengths)]
        if "-d" in theirs:
            motif = "".join(rng.choice(CODES[b]) if rng.random() < 0.3 else b for b in motif)
        motifs[f"m{i}"] = motif
    records["r2"] = records["r2"][:4000].lower() + "N" * 30 + records["r2"][4000:]
    genome = hayrake.write("genome.fa", fasta(records))
    primers = hayrake.write("motifs.fa", fasta(motifs))

    found = rows(hayrake("dna", *ours, "-f", primers, genome).stdout)
    command = ["seqkit", "locate", "--bed", "-i", *theirs, "-f", primers, genome]
    expected = rows(subprocess.run(command, capture_output=True, check=True).stdout)
    expected.sort(key=lambda r: (r[0], int(r[1]), int(r[2]), int(r[3].split()[0][1:]), r[5]))
    assert len(expected) > 100
    # seqkit writes 0 in place of the number of mismatches.
    assert [row[:4] + row[5:] for row in found] == [row[:4] + row[5:] for row in expected]
    for record, start, end, motif, mismatches, strand in found:
        site = records[record][int(start) : int(end)].upper()
        site = site if strand == "+" else reverse_complement(site)
        differing = sum(a != b for a, b in zip(site, motifs[motif.split()[0]], strict=True))
        assert int(mismatches) == (differing if ours else 0)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
        lambda text: lzma.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", " \n\n"),
        lambda text: text.rstrip(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
    ],
    ids=["gzip", "bzip2", "xz", "CRLF", "CR", "blanks", "unended", "mark", "UTF-16"],
)
@pytest.mark.parametrize("reads", [">r\nTTGGA\nAC\n", "@r\nTTGGAAC\n+\nIIIIIII\n"])
def test_files_read_the_same_however_they_are_saved(hayrake, save, reads):
    hayrake.write("reads", save(reads))
    hayrake.write("motifs", save(">m x\nGG\nAAC\n"))
    assert hayrake("dna", "-f", "motifs", "reads").stdout == b"r\t2\t7\tm x\t0\t+\n"


def test_a_truncated_archive_is_an_error(hayrake):
    packed = gzip.compress(fasta({"r": bases(random.Random(2), 50_000)}).encode())
    hayrake.write("cut.fa.gz", packed[: len(packed) // 2])
    done = hayrake("dna", "--keep", "-e", "ACG", "cut.fa.gz", status=2)
    assert done.stdout == b""
    assert b"cut.fa.gz" in done.stderr


@pytest.mark.parametrize("threads", ["1", "2"])
@pytest.mark.parametrize("width", [61, 10**8])
def test_a_record_of_chromosome_size(hayrake, threads, width):
    unit = "GAACGGT" + "C" * 4086
    hayrake.write("big.fa", fasta({"first": "GAAC", "chr": unit * 5000}, width))
    found = rows(hayrake("dna", "-j", threads, "-e", "GAACGGT", "big.fa").stdout)
    assert [(row[0], int(row[1])) for row in found] == [("chr", i * len(unit)) for i in range(5000)]


def test_keep_and_drop_divide_many_reads(hayrake):
    rng = random.Random(3)
    reads = [bases(rng, rng.randrange(80)) for _ in range(30_000)]
    texts = [f"@r{i}\n{read}\n+\n{'@' * len(read)}\n" for i, read in enumerate(reads)]
    hayrake.write("reads.fq", "".join(texts))
    hits = ["GGATC" in read or "GATCC" in read for read in reads]
    for flag, wanted in [("--keep", True), ("--drop", False)]:
        expected = "".join(text for text, hit in zip(texts, hits, strict=True) if hit == wanted)
        assert hayrake("dna", flag, "-e", "GGATC", "reads.fq").stdout.decode() == expected


def test_motifs_keep_the_order_of_the_command_line(hayrake):
    hayrake.write("list", "CCC\n")
    done = hayrake("dna", "--count", "-f", "list", "-e", "AAA", text=">r\nAAAACCC\n")
    assert done.stdout == b"1\tCCC\n2\tAAA\n"


def test_nothing_is_counted_if_no_input_opens(hayrake):
    assert hayrake("dna", "--count", "-e", "AAA", "missing", status=2).stdout == b""
