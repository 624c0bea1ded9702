#!/usr/bin/env python3
"""Make worst cases against the filter and the walk: make_hostile.py OUT_DIR.

The filter suffers when every window of the text is some pattern's and confirming fails late. The
walk suffers when most starts go deep into the trie.
"""

import sys
from pathlib import Path

from make_workloads import MIB, Suite

SIZE = 2 * MIB
LETTERS = b"abcdefghijklmnopqrstuvwxyz"


def add(suite: Suite, name: str, text: bytes, patterns: list[bytes]) -> None:
    suite.text(name, text[:SIZE])
    suite.add(name, "worst", name, patterns)


def flip(word: bytes, at: int) -> bytes:
    return word[:at] + (b"b" if word[at : at + 1] == b"a" else b"a") + word[at + 1 :]


def add_against_filter(suite: Suite) -> None:
    pick = suite.random
    # So few windows exist that the patterns hold all of them.
    add(suite, "two-letters", suite.strings(b"ab", 1, SIZE)[0], suite.strings(b"ab", 20_000, 40))

    # Each window is shared by hundreds of patterns.
    blocks = suite.strings(LETTERS, 4, 16)
    shuffles = [b"".join(pick.choices(blocks, k=12)) for _ in range(2000)]
    add(suite, "shared-windows", b"".join(pick.choices(blocks, k=SIZE // 16)), shuffles)

    # The text is the patterns, each with one wrong byte.
    words = suite.strings(LETTERS, 5000, 24)
    misses = (flip(word, pick.randrange(24)) for word in pick.choices(words, k=SIZE // 24))
    add(suite, "near-misses", b"".join(misses), words)

    # Whichever window of these few patterns is chosen, it lies all over the text.
    add(suite, "one-periodic", (b"a" * 63 + b"b") * (SIZE // 64), [b"a" * 64])
    runs = [b"ab" * count for count in range(32, 40)]
    add(suite, "eight-periodic", (b"ab" * 31 + b"cc") * (SIZE // 64), runs)


def add_against_walk(suite: Suite) -> None:
    # A one-byte pattern rules the filter out, and every other start goes 1,000 levels down.
    add(suite, "deep-periodic", (b"ab" * 4000 + b"c") * 300, [b"c", b"ab" * 500 + b"d"])
    add(suite, "dense-and-deep", b"a" * SIZE, [b"a", b"a" * 1000 + b"b"])

    # Long factors of the Fibonacci word recur everywhere, without a short period.
    previous, word = b"a", b"ab"
    while len(word) < SIZE:
        previous, word = word, word + previous
    factors = [flip(word[at : at + 300], 299) for at in range(300)]
    add(suite, "fibonacci", word, [b"bab", *factors])

    add(suite, "nested", b"a" * SIZE, [b"a" * length for length in range(1, 2001)])


def add_swings(suite: Suite) -> None:
    """Harmless and hostile stretches in turn, so that what was just seen misleads."""
    patterns = [*suite.strings(LETTERS, 1000, 8), *(flip(b"a" * 400, at) for at in range(150, 250))]
    for name, stretch in (("fast-swings", 3000), ("slow-swings", 100_000)):
        calm = suite.strings(LETTERS, SIZE // stretch // 2 + 1, stretch)
        add(suite, name, (b"a" * stretch).join(calm), patterns)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    suite = Suite(Path(sys.argv[1]).resolve(), seed=1977)
    for add_cases in (add_against_filter, add_against_walk, add_swings):
        add_cases(suite)


if __name__ == "__main__":
    main()
