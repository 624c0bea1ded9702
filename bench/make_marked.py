#!/usr/bin/env python3
"""Make sets whose patterns share a byte or a script: make_marked.py OUT_DIR.

In the group `rare` the text seldom has that byte, in `mixed` some patterns have ASCII in them, and
in `common` the byte is all over the text, so that looking for it must cost next to nothing.
"""

import gzip
import sys
from pathlib import Path

from make_checks import fortunes, japanese_words
from make_workloads import MIB, Suite

PACKAGES = [
    "dict-gcide",
    "wamerican",
    "python3-jieba",
    "mecab-ipadic",
    "fortunes-ru",
    "libpython3.11-stdlib",
]
SHAPES = (
    ("tags-5k", 5000, b"#%s"),
    ("tokens-250", 250, b"<|%s|>"),
    ("variables-1k", 1000, b"${%s}"),
    ("mails-10k", 10_000, b"%s@example.org"),
    ("percents-2k", 2000, b"%s%%"),
)
PLANTED_EVERY = 2000  # bytes


def with_planted(suite: Suite, text: bytes, patterns: list[bytes]) -> bytes:
    parts = (text[at : at + PLANTED_EVERY] for at in range(0, len(text), PLANTED_EVERY))
    return b"".join(b"%s %s " % (part, suite.random.choice(patterns)) for part in parts)


def add_shapes(suite: Suite, english: bytes, words: list[bytes]) -> None:
    for name, count, shape in SHAPES:
        suite.add(name, "rare", "english", (shape % word for word in suite.sample(words, count)))
    signs = [suite.random.choice((b"#", b"@", b"$")) + word for word in suite.sample(words, 3000)]
    mails = [b"@".join(suite.sample(words[::20], 2)) + b".org" for _ in range(3000)]
    for name, patterns in (("signs-3k-found", signs), ("mails-3k-found", mails)):
        suite.text(name, with_planted(suite, english[: 16 * MIB], patterns))
        suite.add(name, "rare", name, patterns)


def add_scripts(suite: Suite, root: Path, words: list[bytes]) -> None:
    japanese = [word for word in japanese_words(root) if min(word) >= 0x80]
    suite.add("ja-50k-on-en", "rare", "english", suite.sample(japanese, 50_000))
    suite.text("russian", fortunes(root, "ru").encode())
    suite.add("ja-5k-on-ru", "rare", "russian", suite.sample(japanese, 5000))
    entries = (root / "usr/lib/python3/dist-packages/jieba/dict.txt").read_bytes().splitlines()
    chinese = [word for entry in entries if len(word := entry.split()[0]) >= 6]
    suite.add("zh-20k-on-en", "mixed", "english", suite.sample(chinese, 20_000))
    some = suite.sample(chinese, 5000) + suite.sample((w for w in words if len(w) >= 5), 5)
    suite.add("zh-5k-and-en", "mixed", "english", some)


def add_common(suite: Suite, root: Path, words: list[bytes]) -> None:
    suite.add("suffixes-1k", "common", "english", (b"." + w for w in suite.sample(words, 1000)))
    phrases = (b" ".join(suite.sample(words[::20], 2)) for _ in range(2000))
    suite.add("phrases-2k", "common", "english", phrases)
    modules = sorted((root / "usr/lib/python3.11").rglob("*.py"))
    suite.text("scripts", b"".join(p.read_bytes() for p in modules if not p.is_symlink()))
    suite.add("tags-in-code", "common", "scripts", (b"#" + w for w in suite.sample(words, 5000)))
    names = (b"_".join(suite.sample(words[::20], 2)) for _ in range(2000))
    suite.add("names-in-code", "common", "scripts", names)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    suite = Suite(Path(sys.argv[1]).resolve(), seed=2011)
    root = suite.unpack(PACKAGES)
    with gzip.open(root / "usr/share/dictd/gcide.dict.dz") as book:
        english = suite.text("english", book.read(32 * MIB))
    common = (root / "usr/share/dict/american-english").read_bytes().split()
    words = [word for word in common if word.isalpha()]
    add_shapes(suite, english, words)
    add_scripts(suite, root, words)
    add_common(suite, root, words)


if __name__ == "__main__":
    main()
