"""`hayrake scan` against `clamscan` on a large, harmless binary, as whole processes.

One row has logical signatures, and the binary cut into the members of zips and compressed tars.
"""

import io
import random
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from harness import Bench, Row, race
from harness.bench import Command, run

TITLE = "`scan`, whole process"
TARGET = 3

# The number of signatures, and the share of them that have wildcards.
ROWS = {"scan-wildcards-5k": (5000, 1.0), "scan-mixed-50k": (50_000, 0.2)}
# The share of signatures that are left as the binary has them, and so are hits.
PLANTED = 0.01

LOGICAL_ROW, LOGICAL_COUNT, LOGICAL_TARGET = "scan-logical-archives-1k", 1000, 10
# By the number of subsignatures.
EXPRESSIONS = {
    2: ["0&1", "0&1", "0>1&1", "0&1=0"],
    3: ["0&1&2", "0&(1|2)", "(0|1|2)>1,2"],
    5: ["0&1&2&3&4", "(0|1)&(2|3)&4", "(0|1|2|3|4)>2,3"],
}
ARCHIVES = 12


def make_body(rng: random.Random, binary: bytes, wild: bool, planted: float = PLANTED) -> str:
    """Pieces of the binary with holes between them. Unless it is planted, one byte is changed."""
    while True:
        start = rng.randrange(len(binary) - 1000)
        source = bytearray(binary[start : start + 1000])
        if len(set(source[:12])) >= 8:  # nobody takes a signature from padding
            break
    at = rng.randint(6, 16) if wild else rng.randint(16, 64)
    if rng.random() >= planted:
        source[rng.randrange(at)] ^= rng.randint(1, 255)
    body = source[:at].hex()
    for _ in range(rng.randint(1, 3) if wild else 0):
        byte, gap = f"{source[at]:02x}", rng.randint(2, 40)
        holes = [
            ("??", 1),
            (f"{byte[0]}?", 1),
            (f"({byte}|{source[at] ^ 0x55:02x})", 1),
            (f"{{{gap}}}", gap),
            (f"{{{gap - 1}-{gap + 20}}}", gap),
            ("*", gap),
        ]
        hole, width = rng.choices(holes, weights=[3, 1, 1, 6, 2, 1])[0]
        length = rng.randint(6, 16)
        body += hole + source[at + width : at + width + length].hex()
        at += width + length
    return body


def make_logical(rng: random.Random, binary: bytes, name: str) -> str:
    """In a tenth, the first subsignature occurs, as real ones often name a common string."""
    count = rng.choice(list(EXPRESSIONS))
    bodies = [make_body(rng, binary, rng.random() < 0.2) for _ in range(count)]
    if rng.random() < 0.1:
        bodies[0] = make_body(rng, binary, False, planted=1)
    subsignatures = (body + rng.choice(["", "", "", "", "::i", "::wa", "::iwa"]) for body in bodies)
    expression = rng.choice(EXPRESSIONS[count])
    return ";".join([name, "Engine:81-255,Target:0", expression, *subsignatures])


def make_archives(rng: random.Random, binary: bytes, folder: Path) -> None:
    """Zips and compressed tars in turn, with members of 4 KB to 1 MB."""
    folder.mkdir(exist_ok=True)
    share = len(binary) // ARCHIVES
    for number in range(ARCHIVES):
        members, at = {}, number * share
        while at < (number + 1) * share:
            end = min(at + int(2 ** rng.uniform(12, 20)), (number + 1) * share)
            # The zeros keep clamscan from taking a member for text, and searching it twice.
            members[f"lib/{at}.bin"] = bytes(8) + binary[at:end]
            at = end
        if number % 2:
            with zipfile.ZipFile(folder / f"{number}.zip", "w", zipfile.ZIP_DEFLATED) as zipped:
                for name, content in members.items():
                    zipped.writestr(name, content)
            continue
        with tarfile.open(folder / f"{number}.tar.gz", "w:gz", compresslevel=6) as tar:
            for name, content in members.items():
                entry = tarfile.TarInfo(name)
                entry.size = len(content)
                tar.addfile(entry, io.BytesIO(content))


def hits(_engine: str, output: bytes) -> set[bytes]:
    lines = output.replace(b".UNOFFICIAL", b"").splitlines()
    return {line.split()[-2] for line in lines if line.endswith(b" FOUND")}


def race_clamscan(bench: Bench, name: str, target: float, rules: Path, path: Path) -> Row:
    bench.versions["clamscan"] = run(["clamscan", "--version"]).split()[1].split("/")[0]
    limits = ["--max-filesize=1000M", "--max-scansize=1000M"]
    clamscan: Command = ["clamscan", "--allmatch", "--no-summary", *limits, "-d", rules, path]
    ours: Command = [bench.command, "scan", "-f", rules, path]
    return race(bench, name, target, ours, {"clamscan": clamscan}, hits)


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select([*ROWS, LOGICAL_ROW]):
        path, folder = bench.workload("sig-50k").text, bench.folder("scan")
        binary = path.read_bytes()
        if name == LOGICAL_ROW:
            rng, rules = random.Random(LOGICAL_COUNT), folder / f"{name}.ldb"
            lines = (make_logical(rng, binary, f"Demo.{i}") for i in range(LOGICAL_COUNT))
            rules.write_text("".join(f"{line}\n" for line in lines))
            make_archives(rng, binary, folder / "archives")
            yield race_clamscan(bench, name, LOGICAL_TARGET, rules, folder / "archives")
            continue
        count, wild = ROWS[name]
        rng, rules = random.Random(count), folder / f"{name}.ndb"
        bodies = (make_body(rng, binary, rng.random() < wild) for _ in range(count))
        rules.write_text("".join(f"Demo.{i}:0:*:{body}\n" for i, body in enumerate(bodies)))
        yield race_clamscan(bench, name, TARGET, rules, path)
