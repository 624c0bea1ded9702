#!/usr/bin/env python3
"""Make workloads that the planner was not tuned on: make_checks.py OUT_DIR.

Other languages, lengths down to three bytes, a few hundred patterns, another genome and another
binary. Everything comes from Debian packages, as in make_workloads.py.
"""

import gzip
import re
import sys
from pathlib import Path

from make_workloads import MIB, Suite

PACKAGES = [
    "fortunes-ru",
    "fortunes-de",
    "wngerman",
    "manpages-ja",
    "mecab-ipadic",
    "bowtie-examples",
    "mmseqs2-examples",
    "libpython3.11",
    "libsqlite3-0",
]


def fortunes(root: Path, language: str) -> str:
    files = sorted((root / "usr/share/games/fortunes" / language).iterdir())
    texts = (f for f in files if f.is_file() and not f.is_symlink() and f.suffix != ".dat")
    return "".join(file.read_bytes().decode(errors="ignore") for file in texts)


def vocabulary(text: str, word: str) -> list[bytes]:
    return sorted({found.encode() for found in re.findall(word, text)})


def japanese_words(root: Path) -> list[bytes]:
    tables = sorted((root / "usr/share/mecab/dic/ipadic").glob("*.csv"))
    rows = (row for table in tables for row in table.read_text("euc_jp").splitlines())
    return sorted({row.split(",")[0].encode() for row in rows})


def add_languages(suite: Suite, root: Path) -> None:
    russian = suite.text("russian", fortunes(root, "ru").encode()).decode()
    words = vocabulary(russian, "[\u0430-\u044f]{2,}")
    suite.add("ru-300", "sparse", "russian", suite.sample(words, 300))
    suite.add("ru-20k", "dense", "russian", suite.sample(words, 20_000))

    suite.text("german", fortunes(root, "de").encode())
    words = (root / "usr/share/dict/ngerman").read_bytes().split()
    for name, count in (("de-20-mixed", 20), ("de-300-mixed", 300), ("de-30k-mixed", 30_000)):
        short = suite.sample((word for word in words if 3 <= len(word) <= 4), min(count // 10, 300))
        rest = suite.sample((word for word in words if len(word) > 4), count - len(short))
        suite.add(name, "sparse", "german", short + rest)
    suite.add("de-350k", "dense", "german", words)

    pages = (p for p in sorted((root / "usr/share/man/ja").rglob("*.gz")) if not p.is_symlink())
    japanese = b"".join(gzip.decompress(page.read_bytes()) for page in pages)[: 4 * MIB]
    text = suite.text("japanese", japanese.decode(errors="ignore").encode()).decode()
    words = vocabulary(text, "[\u30a1-\u30fc]{2,}|[\u4e00-\u9fff]+")
    suite.add("ja-500", "sparse", "japanese", suite.sample(words, 500))
    suite.add("ja-325k", "dense", "japanese", japanese_words(root))


def sequences(fasta: Path) -> bytes:
    with gzip.open(fasta) as lines:
        return b"".join(line.strip() for line in lines if not line.startswith(b">"))


def add_sequences(suite: Suite, root: Path) -> None:
    examples = root / "usr/share/doc"
    genome = suite.text("ecoli", sequences(examples / "bowtie/examples/genomes/NC_008253.fna.gz"))
    suite.add("ecoli-30-sites", "dense", "ecoli", suite.slices(genome, 30, 6, 8))
    suite.add("ecoli-5k", "sparse", "ecoli", suite.slices(genome, 5000, 18, 25))
    proteins = suite.text("proteins", sequences(next(examples.rglob("DB.fasta.gz")))[: 4 * MIB])
    suite.add("peptides-10k", "sparse", "proteins", suite.slices(proteins, 10_000, 7, 25))


def add_binaries(suite: Suite, root: Path) -> None:
    suite.text("python", next(root.glob("usr/lib/*/libpython3.11.so.1.0")).read_bytes())
    donor = next(root.glob("usr/lib/*/libsqlite3.so.0.*")).read_bytes()
    for name, count, shortest in (("bin-400-mixed", 400, 3), ("bin-8k", 8000, 8)):
        varied = [s for s in suite.slices(donor, 2 * count, shortest, 40) if len(set(s)) >= 3]
        suite.add(name, "sparse", "python", varied[:count])


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    suite = Suite(Path(sys.argv[1]).resolve(), seed=1987)
    root = suite.unpack(PACKAGES)
    for add in (add_languages, add_sequences, add_binaries):
        add(suite, root)


if __name__ == "__main__":
    main()
