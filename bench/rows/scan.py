"""`hayrake scan` against `clamscan` on a large, harmless binary, as whole processes."""

import random
from collections.abc import Iterator

from harness import Bench, Row, race
from harness.bench import Command, run

TITLE = "`scan`, whole process"
TARGET = 3

# The number of signatures, and the share of them that have wildcards.
ROWS = {"scan-wildcards-5k": (5000, 1.0), "scan-mixed-50k": (50_000, 0.2)}
# The share of signatures that are left as the binary has them, and so are hits.
PLANTED = 0.01


def make_body(rng: random.Random, binary: bytes, wild: bool) -> str:
    """Pieces of the binary with holes between them. Unless it is planted, one byte is changed."""
    while True:
        start = rng.randrange(len(binary) - 1000)
        source = bytearray(binary[start : start + 1000])
        if len(set(source[:12])) >= 8:  # nobody takes a signature from padding
            break
    at = rng.randint(6, 16) if wild else rng.randint(16, 64)
    if rng.random() >= PLANTED:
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


def hits(_engine: str, output: bytes) -> set[bytes]:
    lines = output.replace(b".UNOFFICIAL", b"").splitlines()
    return {line.split()[-2] for line in lines if line.endswith(b" FOUND")}


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(ROWS):
        bench.versions["clamscan"] = run(["clamscan", "--version"]).split()[1].split("/")[0]
        count, wild = ROWS[name]
        path = bench.workload("sig-50k").text
        rng, binary = random.Random(count), path.read_bytes()
        bodies = (make_body(rng, binary, rng.random() < wild) for _ in range(count))
        rules = bench.folder("scan") / f"{name}.ndb"
        rules.write_text("".join(f"Demo.{i}:0:*:{body}\n" for i, body in enumerate(bodies)))

        limits = ["--max-filesize=1000M", "--max-scansize=1000M"]
        clamscan: Command = ["clamscan", "--allmatch", "--no-summary", *limits, "-d", rules, path]
        ours: Command = [bench.command, "scan", "-f", rules, path]
        yield race(bench, name, TARGET, ours, {"clamscan": clamscan}, hits)
