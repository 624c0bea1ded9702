#!/usr/bin/env python3
"""Write src/text/unicode_tables.inc from the Unicode Character Database.

src/text/unicode.h describes the layout. Debian ships the database as `unicode-data`.
"""

import argparse
import sys
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

TABLES = Path(__file__).resolve().parent.parent / "src/text/unicode_tables.inc"
CODE_POINTS = 0x110000
FANOUT = 64  # code points in a block, and blocks in a page
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)
LENGTH_SHIFT = 24  # HR_MAPPING_LENGTH_SHIFT
SKIPPED = 77  # the exit status that tells CTest so
UNSPACED_SCRIPTS = {
    "Han": "Hani",
    "Hiragana": "Hira",
    "Katakana": "Kana",
    "Thai": "Thai",
    "Lao": "Laoo",
    "Khmer": "Khmr",
    "Myanmar": "Mymr",
}

Mapping = dict[int, tuple[int, ...]]
Item = TypeVar("Item")


@dataclass
class Database:
    version: str
    categories: dict[int, str] = field(default_factory=dict)
    decompositions: Mapping = field(default_factory=dict)
    foldings: Mapping = field(default_factory=dict)
    unspaced: set[int] = field(default_factory=set)

    def in_categories(self, *prefixes: str) -> set[int]:
        return {code for code, name in self.categories.items() if name.startswith(prefixes)}


def rows(path: Path) -> Iterator[list[str]]:
    for line in path.read_text(encoding="utf-8").splitlines():
        if data := line.partition("#")[0].strip():
            yield [value.strip() for value in data.split(";")]


def code_range(text: str) -> range:
    first, _, last = text.partition("..")
    return range(int(first, 16), int(last or first, 16) + 1)


def code_sequence(text: str) -> tuple[int, ...]:
    """Read `<tag> 0041 0301`, dropping the tag."""
    return tuple(int(word, 16) for word in text.split() if not word.startswith("<"))


def decompose(code: int, steps: Mapping) -> tuple[int, ...]:
    if code not in steps:
        return (code,)
    return tuple(leaf for part in steps[code] for leaf in decompose(part, steps))


def read_characters(folder: Path, database: Database) -> None:
    steps: Mapping = {}
    previous = 0
    for row in rows(folder / "UnicodeData.txt"):
        code = int(row[0], 16)
        first = previous if row[1].endswith("Last>") else code
        database.categories.update(dict.fromkeys(range(first, code + 1), row[2]))
        if row[5]:
            steps[code] = code_sequence(row[5])
        previous = code
    database.decompositions = {code: decompose(code, steps) for code in steps}


def read_scripts(folder: Path, database: Database) -> None:
    for codes, script in rows(folder / "Scripts.txt"):
        if script in UNSPACED_SCRIPTS:
            database.unspaced.update(code_range(codes))
    # Letters that only these scripts share, such as the kana length mark, have the script Common.
    letters = database.in_categories("L", "M")
    for codes, scripts in rows(folder / "ScriptExtensions.txt"):
        if set(scripts.split()) <= set(UNSPACED_SCRIPTS.values()):
            database.unspaced.update(letters.intersection(code_range(codes)))


def read_database(folder: Path) -> Database:
    case_folding = folder / "CaseFolding.txt"
    title = case_folding.read_text(encoding="utf-8").partition("\n")[0]
    database = Database(version=title.removeprefix("# CaseFolding-").removesuffix(".txt"))
    read_characters(folder, database)
    read_scripts(folder, database)
    for code, status, folded, *_ in rows(case_folding):
        if status in ("C", "F"):
            database.foldings[int(code, 16)] = code_sequence(folded)
    return database


def bitmaps(codes: Iterable[int]) -> list[int]:
    words = [0] * (CODE_POINTS // FANOUT)
    for code in codes:
        words[code // FANOUT] |= 1 << code % FANOUT
    return words


def first_indexes(mapping: Mapping, base: int) -> list[int]:
    """Give each block the index of its first entry, or 0 so that blocks without one are shared."""
    firsts = [0] * (CODE_POINTS // FANOUT)
    for index, code in reversed(list(enumerate(sorted(mapping), base))):
        firsts[code // FANOUT] = index
    return firsts


def share(items: Iterable[Item]) -> tuple[list[Item], list[int]]:
    """Return the distinct items, and where each item is among them."""
    places: dict[Item, int] = {}
    indexes = [places.setdefault(item, len(places)) for item in items]
    return list(places), indexes


def pack_mappings(*mappings: Mapping) -> tuple[list[int], list[int]]:
    """Return an entry for each mapped character, and the pool that longer entries point into."""
    entries: list[int] = []
    pool: list[int] = []
    places: dict[tuple[int, ...], int] = {}
    for mapping in mappings:
        for _, target in sorted(mapping.items()):
            if len(target) == 1:
                entries.append(target[0])
                continue
            if target not in places:
                places[target] = len(pool)
                pool += target
            entries.append(len(target) << LENGTH_SHIFT | places[target])
    return entries, pool


def number(value: int) -> str:
    return min(str(value), hex(value), key=len) if value < 1 << 31 else hex(value)


def array(declaration: str, values: Iterable[str]) -> str:
    body = textwrap.fill(", ".join(values), width=100, break_long_words=False).replace(", ", ",")
    return f"\nconst {declaration}[] = {{\n{body}\n}};\n"


def render(database: Database) -> str:
    properties = [  # in the order of hr_property
        database.foldings.keys(),
        database.decompositions.keys() | HANGUL_SYLLABLES,
        database.in_categories("P", "S", "Zs", "Cf") | {ord("\t")},
        database.in_categories("M"),
        database.in_categories("L", "M", "Nd") | {ord("_")},
        database.unspaced,
    ]
    bits = zip(*map(bitmaps, properties), strict=True)
    firsts = zip(
        first_indexes(database.foldings, 0),
        first_indexes(database.decompositions, len(database.foldings)),
        strict=True,
    )
    blocks, block_ids = share(
        "{{" + ",".join(map(number, words)) + "},{" + ",".join(map(number, indexes)) + "}}"
        for words, indexes in zip(bits, firsts, strict=True)
    )
    pages, page_ids = share(
        tuple(block_ids[at : at + FANOUT]) for at in range(0, len(block_ids), FANOUT)
    )
    entries, pool = pack_mappings(database.foldings, database.decompositions)
    return (
        "/* Generated by scripts/make_unicode_tables.py; do not edit. Derived from the Unicode\n"
        " * Character Database, (c) Unicode, Inc.: https://www.unicode.org/terms_of_use.html */\n"
        f'\nconst char hr_unicode_version[] = "{database.version}";\n'
        + array("uint8_t hr_unicode_page_ids", map(number, page_ids))
        + array("uint16_t hr_unicode_block_ids", (number(i) for page in pages for i in page))
        + array("hr_unicode_block hr_unicode_blocks", blocks)
        + array("uint32_t hr_unicode_mappings", map(number, entries))
        + array("uint32_t hr_unicode_sequences", map(number, pool))
    )


def check(database: Database) -> int:
    current = TABLES.read_text(encoding="utf-8")
    if f'"{database.version}"' not in current:
        print(f"cannot check: the tables are not of the installed Unicode {database.version}")
        return SKIPPED
    if current != render(database):
        print(f"{TABLES}: out of date; run {sys.argv[0]}", file=sys.stderr)
        return 1
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", type=Path, default=Path("/usr/share/unicode"))
    parser.add_argument("--check", action="store_true", help="only check that they are current")
    arguments = parser.parse_args()
    try:
        database = read_database(arguments.database)
    except FileNotFoundError as error:
        parser.error(f"{error.filename}: not found; install unicode-data or pass --database")
    if arguments.check:
        return check(database)
    TABLES.write_text(render(database), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
