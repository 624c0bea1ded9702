"""`hayrake dna` on reads: its options together, against their definitions and against edlib."""

import bz2
import gzip
import lzma
import os
import random
import subprocess
import threading
from collections import Counter

import edlib
import pytest
from harness import cases
from terminal import PLAIN, open_terminal, read_some
from test_dna import CODES, bases, fasta, reverse_complement, rows

EQUALITIES = [(code, base) for base, codes in CODES.items() for code in codes]


@cases("reads")
def test_case(hayrake, case):
    hayrake.check(case)


def fastq(records):
    return "".join(f"@{name}\n{text}\n+\n{'I' * len(text)}\n" for name, text in records.items())


def spoil(rng, text, most):
    for _ in range(rng.randint(0, most)):
        at = rng.randrange(len(text))
        text = text[:at] + bases(rng, rng.randrange(2)) + text[at + rng.randrange(2) :]
    return text


def plant(rng, motifs, count, most=2, tail=""):
    """Reads, most of which hold a motif with a few edits, on either strand."""
    reads = {}
    for i in range(count):
        inner = spoil(rng, rng.choice(motifs), most) + tail if i % 5 else ""
        inner = inner if rng.randrange(2) else reverse_complement(inner)
        reads[f"r{i}"] = bases(rng, rng.randrange(6)) + inner + bases(rng, rng.randrange(1, 30))
    return reads


def distance(motif, text, mode):
    return edlib.align(motif, text, mode, additionalEqualities=EQUALITIES)["editDistance"]


@pytest.mark.parametrize("edits", [1, 2, 4])
def test_edits_agree_with_edlib(hayrake, edits):
    rng = random.Random(edits)
    plain = [bases(rng, rng.randint(14, 80)) for _ in range(12)]
    motifs = ["".join(rng.choice(CODES[b]) if rng.random() < 0.05 else b for b in m) for m in plain]
    reads = plant(rng, plain, 400, edits + 1)
    hayrake.write("motifs", "\n".join(motifs))
    done = hayrake("dna", "--edits", str(edits), "--bases", "-f", "motifs", text=fastq(reads))
    least = {}
    for read, start, end, motif, count, strand, site in rows(done.stdout):
        forward = reads[read][int(start) : int(end)]
        assert site == (forward if strand == "+" else reverse_complement(forward))
        assert int(count) == distance(motif, site, "NW")
        least[read, motif, strand] = min(int(count), least.get((read, motif, strand), edits))
    expected = {
        (read, motif, strand): distance(motif, side, "HW")
        for read, text in reads.items()
        for strand, side in (("+", text), ("-", reverse_complement(text)))
        for motif in motifs
    }
    assert len(least) > 200
    assert least == {key: count for key, count in expected.items() if count <= edits}


@pytest.mark.parametrize(
    "matching", ["-m 1", "--edits 2", "--edits 1 --pam NGG", "--kmers 12 -m 1"]
)
def test_at_best_counts_and_pairs_follow_from_the_sites(hayrake, matching):
    rng = random.Random(4)
    motifs = [bases(rng, 16) for _ in range(20)]
    motifs += [motif[:-1] + bases(rng, 1) for motif in motifs[:8]]
    hayrake.write("motifs.fa", "".join(f">m{i}\n{motif}\n" for i, motif in enumerate(motifs)))
    reads = plant(rng, motifs, 20_000, tail="TGG")
    texts = list(reads.values())
    reads = {f"p{i // 2}/{i % 2 + 1}": text for i, text in enumerate(texts)}
    hayrake.write("all.fq", fastq(reads))
    for mate in "12":
        own = {name: text for name, text in reads.items() if name.endswith(mate)}
        hayrake.write(f"{mate}.fq.gz", gzip.compress(fastq(own).encode(), 1))

    def run(options):
        return hayrake("dna", "-j", "3", "-f", "motifs.fa", *matching.split(), *options.split())

    sites = rows(run("-j 1 all.fq").stdout)
    assert rows(run("--paired 1.fq.gz 2.fq.gz").stdout) == sites
    placed = [site for site in sites if 2 <= int(site[1]) <= 4]
    assert rows(run("--at 2-4 all.fq").stdout) == placed

    by_read = {}
    for site in placed:
        by_read.setdefault(site[0], []).append(site)
    best = []
    for own in by_read.values():
        rank = min((int(site[4]), int(site[1])) for site in own)
        closest = [site for site in own if (int(site[4]), int(site[1])) == rank]
        best += closest[:1] if len({site[3] for site in closest}) == 1 else []
    done = run("--at 2-4 --best all.fq")
    assert len(by_read) > len(best) > 1000
    assert rows(done.stdout) == best
    assert f"{len(by_read) - len(best)} records had a tie" in done.stderr.decode()

    counts = Counter((site[3], site[0][-1]) for site in best)
    assert rows(run("--at 2-4 --best -c --by-file 1.fq.gz 2.fq.gz").stdout) == [
        ["motif", "1.fq.gz", "2.fq.gz"],
        *([f"m{i}", *(str(counts[f"m{i}", mate]) for mate in "12")] for i in range(len(motifs))),
    ]
    pairs = {site[0][:-2] for site in best}
    run("--at 2-4 --best --drop --paired --out a.fq --out b.fq.gz 1.fq.gz 2.fq.gz")
    for mate, written in zip("12", ("a.fq", "b.fq.gz"), strict=True):
        content = (hayrake.folder / written).read_bytes()
        left = {n: text for n, text in reads.items() if n[-1] == mate and n[:-2] not in pairs}
        assert (content if mate == "1" else gzip.decompress(content)).decode() == fastq(left)


def test_both_strands_get_the_same_sites(hayrake):
    rng = random.Random(5)
    motifs = [bases(rng, 14) for _ in range(5)]
    text = "".join(plant(rng, motifs, 2000, 3, "AGG").values())
    hayrake.write("motifs", "\n".join(motifs))

    def sites(sequence):
        options = ["--edits", "2", "--pam", "NRG", "--bases", "-f", "motifs"]
        return rows(hayrake("dna", *options, text=f">s\n{sequence}\n").stdout)

    mirrored = [
        [
            name,
            str(len(text) - int(end)),
            str(len(text) - int(start)),
            motif,
            count,
            "+-"[s == "+"],
            b,
        ]
        for name, start, end, motif, count, s, b in sites(reverse_complement(text))
    ]
    assert len(mirrored) > 1000
    assert sorted(sites(text)) == sorted(mirrored)


def test_a_record_gives_the_same_sites_in_parts_as_whole(hayrake):
    rng = random.Random(6)
    motifs = [bases(rng, 18) for _ in range(4)]
    chromosome = "".join(spoil(rng, rng.choice(motifs), 2) for _ in range(60_000))
    hayrake.write("motifs", "\n".join(motifs))
    hayrake.write("genome.fa", fasta({"c/1": chromosome, "c/2": "A"}))
    options = ["dna", "--edits", "2", "--bases", "-f", "motifs", "genome.fa"]
    whole = hayrake(*options, "--paired").stdout  # mates are never cut
    assert whole.count(b"\n") >= 60_000
    assert hayrake(*options, "-j", "3").stdout == whole
    placed = [row for row in rows(whole) if 250_000 <= int(row[1]) <= 800_000]
    assert rows(hayrake(*options, "--at", "250000-800000").stdout) == placed


def test_a_large_whitelist_gives_the_neighbours_of_each_read(hayrake):
    rng = random.Random(7)
    barcodes = {bases(rng, 12) for _ in range(50_000)}
    reads = {f"r{i}": bases(rng, 12) + "TTTT" for i in range(3000)}
    hayrake.write("whitelist", "\n".join(sorted(barcodes)))
    options = ["-m", "1", "--at", "0", "--strand", "+", "-f", "whitelist"]
    found = {(row[0], row[3]) for row in rows(hayrake("dna", *options, text=fastq(reads)).stdout)}
    neighbours = {
        (name, text[:at] + base + text[at + 1 : 12])
        for name, text in reads.items()
        for at in range(12)
        for base in "ACGT"
    }
    assert len(found) > 100
    assert found == {pair for pair in neighbours if pair[1] in barcodes}


def unpack_zstd(packed):
    return subprocess.run(["zstd", "-dc"], input=packed, capture_output=True, check=True).stdout


@pytest.mark.parametrize(
    ("suffix", "unpack"),
    [
        ("gz", gzip.decompress),
        ("bz2", bz2.decompress),
        ("xz", lzma.decompress),
        ("zst", unpack_zstd),
    ],
)
def test_an_output_is_compressed_by_its_suffix_even_if_empty(hayrake, suffix, unpack):
    rng = random.Random(8)
    reads = fastq({f"r{i}": bases(rng, 150) for i in range(4000)}).encode()
    path = hayrake.folder / f"out.{suffix}"
    for flag, expected in (("--drop", reads), ("--keep", b"")):
        hayrake("dna", flag, "-e", "A" * 30, "--out", path, text=reads, status=1)
        assert path.stat().st_size > 0
        assert unpack(path.read_bytes()) == expected
        assert hayrake("dna", "--drop", "-e", "A" * 30, path, status=1).stdout == expected


def test_an_input_under_another_name_is_not_overwritten(hayrake):
    path = hayrake.write("reads/in.fa", ">a\nT\n")
    os.link(path, hayrake.folder / "linked")
    options = ["dna", "--keep", "-e", "GGG", "--out", "linked"]
    assert b"also an input" in hayrake(*options, "reads", status=2).stderr
    with path.open() as file:
        assert b"standard input" in hayrake(*options, stdin=file, status=2).stderr


def test_if_one_mate_cannot_be_written_neither_is(hayrake):
    old = hayrake.write("1.fa", "old")
    options = ["--drop", "--paired", "-e", "GGG", "--out", "1.fa", "--out", "/dev/full"]
    assert b"/dev/full" in hayrake("dna", *options, text=">a\nT\n>a\nT\n", status=2).stderr
    assert old.read_text() == "old"
    assert os.listdir(hayrake.folder) == ["1.fa"]


def test_mates_may_come_through_two_pipes_from_one_program(hayrake):
    paths = [hayrake.folder / name for name in "12"]
    for path in paths:
        os.mkfifo(path)

    def write():
        with paths[0].open("w") as first, paths[1].open("w") as second:
            for i in range(20_000):
                first.write(f">r{i}\nGGG\n")
                second.write(f">r{i}\nAGGG\n")

    writer = threading.Thread(target=write, daemon=True)
    writer.start()
    assert hayrake("dna", "--paired", "-c", "-e", "GGG", *paths).stdout == b"40000\tGGG\n"
    writer.join()


def test_a_slow_search_says_so_at_its_start_and_shows_progress(hayrake):
    screen, device = open_terminal()
    options = ["dna", "--edits", "9", "-e", "ACGTTGCAAGTCGG"]
    with hayrake.start(*options, stderr=device, env=os.environ | PLAIN):
        os.close(device)
        shown = b""
        while b"searching slowly" not in shown and (more := read_some(screen)):
            shown += more
    os.close(screen)
    assert 0 <= shown.find(b"slow by its nature") < shown.find(b"searching slowly")
