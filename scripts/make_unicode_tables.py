#!/usr/bin/env python3
"""Write src/text/unicode_tables.inc from the Unicode Character Database and UTS #39's confusables.

src/text/unicode.h describes the layout. Debian ships the database as `unicode-data`, and the
confusables inside ICU.
"""

import argparse
import ctypes
import ctypes.util
import string
import sys
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from operator import or_
from pathlib import Path
from typing import TypeVar

TABLES = Path(__file__).resolve().parent.parent / "src/text/unicode_tables.inc"
CODE_POINTS = 0x110000
ASCII = range(0x80)
BMP = 0x10000
FANOUT = 64  # code points in a block, and blocks in a page
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)
LENGTH_SHIFT = 24  # HR_MAPPING_LENGTH_SHIFT
COMBINING_CLASS_SHIFT = 24  # HR_COMBINING_CLASS_SHIFT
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

ACCENT_BLOCK = range(0x300, 0x370)
# Arabic's vowel signs that other scripts borrow, which thus have the script Inherited; and tatweel.
SHARED_ARABIC_ACCENTS = {*range(0x64B, 0x656), 0x670, 0x640}
WITHOUT_STROKE = dict(zip("ŁłØøĐđĦħ", "LlOoDdHh", strict=True))
# UTS #39 likens the long dashes to a kana sign, and leaves the compatibility forms alone.
MORE_HYPHENS = (0x2014, 0x2015, 0xFE63, 0xFF0D)

Mapping = dict[int, tuple[int, ...]]
Item = TypeVar("Item")


@dataclass
class Database:
    version: str
    categories: dict[int, str] = field(default_factory=dict)
    combining_classes: dict[int, int] = field(default_factory=dict)  # those that are not 0
    decompositions: Mapping = field(default_factory=dict)
    foldings: Mapping = field(default_factory=dict)
    uppers: Mapping = field(default_factory=dict)
    titles: Mapping = field(default_factory=dict)
    # By the value of a script, a binary property or a Hangul syllable type.
    having: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))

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
        if int(row[3]):
            database.combining_classes[code] = int(row[3])
        for mapping, target in ((steps, 5), (database.uppers, 12), (database.titles, 14)):
            if row[target]:
                mapping[code] = code_sequence(row[target])
        previous = code
    database.decompositions = {code: decompose(code, steps) for code in steps}


def read_cases(folder: Path, database: Database) -> None:
    for code, status, folded, *_ in rows(folder / "CaseFolding.txt"):
        if status in ("C", "F"):
            database.foldings[int(code, 16)] = code_sequence(folded)
    for code, _, title, upper, condition, *_ in rows(folder / "SpecialCasing.txt"):
        if not condition:
            database.titles[int(code, 16)] = code_sequence(title)
            database.uppers[int(code, 16)] = code_sequence(upper)


def read_properties(folder: Path, database: Database) -> None:
    for name in ("Scripts", "PropList", "DerivedCoreProperties", "HangulSyllableType"):
        for codes, value, *_ in rows(folder / f"{name}.txt"):
            database.having[value].update(code_range(codes))
    unspaced = database.having["unspaced"]
    unspaced.update(*(database.having[script] for script in UNSPACED_SCRIPTS))
    # Letters that only these scripts share, such as the kana length mark, have the script Common.
    letters = database.in_categories("L", "M")
    for codes, scripts in rows(folder / "ScriptExtensions.txt"):
        if set(scripts.split()) <= set(UNSPACED_SCRIPTS.values()):
            unspaced.update(letters.intersection(code_range(codes)))


def read_database(folder: Path) -> Database:
    title = (folder / "CaseFolding.txt").read_text(encoding="utf-8").partition("\n")[0]
    database = Database(version=title.removeprefix("# CaseFolding-").removesuffix(".txt"))
    read_characters(folder, database)
    read_cases(folder, database)
    read_properties(folder, database)
    return database


class Confusables:
    """UTS #39's skeletons, from ICU: two strings are confusable if theirs are equal."""

    def __init__(self) -> None:
        name = ctypes.util.find_library("icui18n")
        if not name:
            raise FileNotFoundError(0, "", "libicui18n")
        library = ctypes.CDLL(name)
        suffix = "_" + name.rpartition(".")[2]  # the release, which ICU's symbols carry
        version = (ctypes.c_uint8 * 4)()
        library["u_getUnicodeVersion" + suffix](version)
        self.version = ".".join(map(str, version[:3]))
        open_checker = library["uspoof_open" + suffix]
        open_checker.restype = ctypes.c_void_p
        self._checker = ctypes.c_void_p(open_checker(ctypes.byref(ctypes.c_int())))
        self._get_skeleton = library["uspoof_getSkeletonUTF8" + suffix]

    def skeleton(self, code: int) -> bytes:
        text, found, error = chr(code).encode(), ctypes.create_string_buffer(256), ctypes.c_int()
        self._get_skeleton(self._checker, 0, text, len(text), found, 256, ctypes.byref(error))
        if error.value > 0:
            raise OSError(f"ICU gives the error {error.value} for U+{code:04X}")
        return found.value


def choose_reading(code: int, choices: str, database: Database) -> str:
    """Pick among the ASCII that look alike, `0O` or `1Il`, the one of the character's own kind."""
    form = "".join(map(chr, database.decompositions.get(code, ())))
    kind = {"Lu": string.ascii_uppercase, "Nd": string.digits}.get(database.categories[code], "")
    preferred = [choice for choice in choices if choice == form] or [
        choice for choice in choices if choice in kind
    ]
    return (preferred or choices)[-1]


def read_lookalikes(database: Database, skeleton: Callable[[int], bytes]) -> dict[int, str]:
    alike: defaultdict[bytes, str] = defaultdict(str)
    for character in "'-" + string.digits + string.ascii_uppercase + string.ascii_lowercase:
        alike[skeleton(ord(character))] += character
    typographic = database.in_categories("P", "S", "Lm")
    readings = dict.fromkeys(MORE_HYPHENS, "-")
    for code in database.in_categories("L", "M", "N", "P", "S").difference(ASCII):
        choices = alike.get(skeleton(code), "")
        if choices.isalnum() or (choices and code in typographic):
            readings[code] = choose_reading(code, choices, database)
    return readings


def caseless_lookalikes(database: Database, readings: dict[int, str]) -> dict[int, str]:
    """Give all the cases of a letter one reading: that of its case fold, or else another's."""
    folds = {code: folded[0] for code, folded in database.foldings.items() if len(folded) == 1}
    by_fold = {folds.get(code, code): readings[code] for code in sorted(readings, reverse=True)}
    by_fold |= {code: reading for code, reading in readings.items() if code not in folds}
    return {
        code: by_fold[fold].lower()
        for code in folds.keys() | by_fold.keys()
        if (fold := folds.get(code, code)) in by_fold and fold not in ASCII
    }


def lookalike_mapping(database: Database, confusables: Confusables) -> Mapping:
    """Map to the reading, plus 256 times that under ignore-case; either may be 0 for none."""
    plain = read_lookalikes(database, confusables.skeleton)
    caseless = caseless_lookalikes(database, plain)
    return {
        code: (ord(plain.get(code, "\0")) | ord(caseless.get(code, "\0")) << 8,)
        for code in plain.keys() | caseless.keys()
    }


def one_letter_symbols(database: Database) -> set[int]:
    # Vowels and finals are no letters of their own once their syllable is composed.
    counted = database.in_categories("L", "Nd") - database.having["V"] - database.having["T"]
    return {
        code
        for code in database.in_categories("S") & database.decompositions.keys()
        if sum(part in counted for part in database.decompositions[code]) == 1
    }


def non_starter_at(database: Database, index: int) -> set[int]:
    """The characters whose decomposition has a combining class at its first or last part."""
    return {
        code
        for code in database.combining_classes.keys() | database.decompositions.keys()
        if database.decompositions.get(code, (code,))[index] in database.combining_classes
    }


def make_mappings(database: Database, confusables: Confusables) -> list[Mapping]:
    """In the order of hr_mapping."""
    return [
        database.foldings,
        database.decompositions,
        lookalike_mapping(database, confusables),
        {ord(stroked): (ord(plain),) for stroked, plain in WITHOUT_STROKE.items()},
        {code: upper for code, upper in database.uppers.items() if upper != (code,)},
        {code: title for code, title in database.titles.items() if title != (code,)},
    ]


def make_traits(database: Database, mappings: list[Mapping]) -> list[int]:
    having = database.having
    invisible = having["Default_Ignorable_Code_Point"]
    points = database.in_categories("Mn") & (having["Arabic"] | having["Hebrew"])
    holders: list[Iterable[int]] = [  # in the order of the traits in unicode.h
        mappings[0],
        mappings[1].keys() | HANGUL_SYLLABLES,
        mappings[2],
        mappings[3],
        points.union(ACCENT_BLOCK, SHARED_ARABIC_ACCENTS),
        (0xFE0E, 0xFE0F),
        database.in_categories("P", "S", "Zs", "Cf") | invisible | {ord("\t")},
        invisible,
        one_letter_symbols(database),
        having["White_Space"],
        database.in_categories("L"),
        database.in_categories("Lu", "Lt"),
        database.in_categories("Ll"),
        database.in_categories("M"),
        non_starter_at(database, 0),
        non_starter_at(database, -1),
        having["V"],
        having["T"],
        having["L"] | having["V"] | having["LV"],
        having["V"] | having["T"] | having["LV"] | having["LVT"],
        database.in_categories("L", "M", "Nd") | {ord("_")},
        having["unspaced"],
    ]
    traits = [0] * CODE_POINTS
    for bit, codes in enumerate(holders):
        for code in codes:
            traits[code] |= 1 << bit
    for code, combining_class in database.combining_classes.items():
        traits[code] |= combining_class << COMBINING_CLASS_SHIFT
    return traits


def in_groups(items: list[int]) -> list[tuple[int, ...]]:
    return [tuple(items[at : at + FANOUT]) for at in range(0, len(items), FANOUT)]


def bitmaps(codes: Iterable[int]) -> list[int]:
    bits = [0] * (CODE_POINTS // FANOUT)
    for code in codes:
        bits[code // FANOUT] |= 1 << code % FANOUT
    return bits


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


def braced(values: Iterable[int]) -> str:
    return "{" + ", ".join(map(number, values)) + "}"


def array(declaration: str, values: Iterable[str]) -> str:
    body = textwrap.fill(", ".join(values), width=130, break_long_words=False).replace(", ", ",")
    return f"\nconst {declaration}[] = {{\n{body}\n}};\n"


def mapping_blocks(mappings: list[Mapping]) -> Iterator[str]:
    bases = [sum(map(len, mappings[:index])) for index in range(len(mappings))]
    bits = zip(*map(bitmaps, mappings), strict=True)
    firsts = zip(*map(first_indexes, mappings, bases), strict=True)
    for mapped, first in zip(bits, firsts, strict=True):
        yield f"{{{braced(mapped)}, {braced(first)}}}"


def render(database: Database, confusables: Confusables) -> str:
    mappings = make_mappings(database, confusables)
    traits, kinds = share(make_traits(database, mappings))
    if len(traits) > 256:
        raise OverflowError(f"{len(traits)} kinds of character do not fit hr_unicode_block.kinds")
    mapped, mapped_ids = share(mapping_blocks(mappings))
    distinct, block_ids = share(zip(in_groups(kinds), mapped_ids, strict=True))
    blocks = (
        f"{{{braced(kinds)}, {number(reduce(or_, (traits[kind] for kind in kinds)))}, {mapped_id}}}"
        for kinds, mapped_id in distinct
    )
    bmp_pages = BMP // FANOUT // FANOUT
    all_pages = in_groups(block_ids)
    pages, page_ids = share(all_pages[bmp_pages:])
    entries, pool = pack_mappings(*mappings)
    return (
        "/* Generated by scripts/make_unicode_tables.py; do not edit. Derived from the Unicode\n"
        " * Character Database and the confusables of UTS #39, (c) Unicode, Inc.:\n"
        " * https://www.unicode.org/terms_of_use.html */\n"
        f'\nconst char hr_unicode_version[] = "{database.version}";\n'
        + array("uint8_t hr_unicode_page_ids", (number(bmp_pages + i) for i in page_ids))
        + array(
            "uint16_t hr_unicode_block_ids",
            (number(i) for page in all_pages[:bmp_pages] + pages for i in page),
        )
        + array("hr_unicode_block hr_unicode_blocks", blocks)
        + array("uint32_t hr_unicode_traits", map(number, traits))
        + array("hr_mapping_block hr_unicode_mapping_blocks", mapped)
        + array("uint32_t hr_unicode_mappings", map(number, entries))
        + array("uint32_t hr_unicode_sequences", map(number, pool))
    )


def check(database: Database, confusables: Confusables) -> int:
    current = TABLES.read_text(encoding="utf-8")
    for version in (database.version, confusables.version):
        if f'"{version}"' not in current:
            print(f"cannot check: the tables are not of the installed Unicode {version}")
            return SKIPPED
    if current != render(database, confusables):
        print(f"{TABLES}: out of date; run {sys.argv[0]}", file=sys.stderr)
        return 1
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", type=Path, default=Path("/usr/share/unicode"))
    parser.add_argument("--check", action="store_true", help="only check that they are current")
    arguments = parser.parse_args()
    try:
        database, confusables = read_database(arguments.database), Confusables()
    except FileNotFoundError as error:
        parser.error(
            f"{error.filename}: not found; install unicode-data (or pass --database) and libicu-dev"
        )
    if arguments.check:
        return check(database, confusables)
    if confusables.version != database.version:
        parser.error(f"ICU has Unicode {confusables.version}, and the database {database.version}")
    TABLES.write_text(render(database, confusables), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
