"""The rarer searches of an Automaton, which go through a str that stands for what was given."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from .._core import EndIterator

_LARGEST_ITEM = 2**32 - 1

# An item of a sequence is spelled as two characters, from ranges apart so that no match can start
# at the second.
_FIRST_HALVES, _SECOND_HALVES = 0x10000, 0x20000

# What the C library calls white space in a Unicode locale.
_BLANKS = "\t\n\v\f\r \u1680\u2028\u2029\u205f\u3000" + "".join(
    chr(code) for code in range(0x2000, 0x200B) if code != 0x2007
)
_NOT_BLANK = re.compile(f"[^{_BLANKS}]")


def check_sequence(items: object) -> tuple[int, ...]:
    if not isinstance(items, tuple):
        raise TypeError(f"a sequence must be a tuple, not {type(items).__name__}")
    for place, item in enumerate(items):
        if not hasattr(item, "__index__") or not 0 <= item <= _LARGEST_ITEM:
            raise ValueError(f"item {place} must be an int from 0 to {_LARGEST_ITEM}: {item!r}")
    return tuple(map(int, items))


def spell_sequence(items: tuple[int, ...]) -> str:
    return "".join(
        chr(_FIRST_HALVES + (item >> 16)) + chr(_SECOND_HALVES + (item & 0xFFFF)) for item in items
    )


class RespelledSearch(Iterator[tuple[int, Any]]):
    """Searches sequences, or skips white space, and gives the indices of what it was given."""

    def __init__(
        self,
        search: Callable[[str], EndIterator],
        given: Any,
        start: int,
        stop: int,
        *,
        sequences: bool,
        skips_blanks: bool,
    ) -> None:
        self._sequences, self._skips_blanks = sequences, skips_blanks
        self._width = 2 if sequences else 1  # the characters that spell one item
        self._inner = search(self._spell(self._checked(given)[start:stop], start))
        self._reached = start  # in what was given, as an index that is reported
        self._passed = 0  # the items of earlier strings that were searched
        self._used = 0  # and those of this one

    def _checked(self, given: Any) -> Any:
        if self._sequences:
            return check_sequence(given)
        if not isinstance(given, str):
            raise TypeError(f"string must be str, not {type(given).__name__}")
        return given

    def _spell(self, given: Any, start: int) -> str:
        """Also notes the index of each item that is kept."""
        self._stop = start + len(given)
        self._indices: list[int] | range = range(start, self._stop)
        if self._skips_blanks and self._sequences:
            blanks = set(map(ord, _BLANKS))
            self._indices = [at for at, item in enumerate(given, start) if item not in blanks]
            given = [item for item in given if item not in blanks]
        elif self._skips_blanks:
            self._indices = [start + found.start() for found in _NOT_BLANK.finditer(given)]
            return "".join(_NOT_BLANK.findall(given))
        return spell_sequence(given)

    def __next__(self) -> tuple[int, Any]:
        for last, value in self._inner:
            self._used = last // self._width - self._passed + 1
            self._reached = self._indices[self._used - 1] + 1
            return self._reached - 1, value
        self._used, self._reached = len(self._indices), self._stop
        raise StopIteration

    def set(self, string: Any, reset: bool = False, /) -> None:
        """Go on in another string as if it followed, or with reset as if it were the first."""
        string = self._checked(string)
        self._passed, self._reached = (
            (0, 0) if reset else (self._passed + self._used, self._reached)
        )
        self._used = 0
        self._inner.set(self._spell(string, self._reached), reset)
