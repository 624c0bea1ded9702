"""Stands in for pyahocorasick 2: `from hayrake.compat import ahocorasick`."""

import bisect
import functools
import operator
import pickle
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .._core import EndIterator, matches_by_end
from ._searches import RespelledSearch, check_sequence, spell_sequence
from ._vocabulary import Vocabulary

EMPTY, TRIE, AHOCORASICK = 0, 1, 2
STORE_INTS, STORE_LENGTH, STORE_ANY = 10, 20, 30
KEY_STRING, KEY_SEQUENCE = 100, 200
MATCH_EXACT_LENGTH, MATCH_AT_MOST_PREFIX, MATCH_AT_LEAST_PREFIX = 0, 1, 2
unicode = 1

_MISSING: Any = object()
_FILE_START = b"hayrake.compat.ahocorasick 1\n"
_LENGTH_TESTS = {
    MATCH_EXACT_LENGTH: operator.eq,
    MATCH_AT_MOST_PREFIX: operator.le,
    MATCH_AT_LEAST_PREFIX: operator.ge,
}


class Automaton:
    """A dictionary of strings, or of tuples of ints, that can find all its keys in a text."""

    def __init__(self, value_type: int = STORE_ANY, key_type: int = KEY_STRING) -> None:
        if value_type not in (STORE_INTS, STORE_LENGTH, STORE_ANY):
            raise ValueError("value_type must be STORE_ANY, STORE_INTS or STORE_LENGTH")
        if key_type not in (KEY_STRING, KEY_SEQUENCE):
            raise ValueError("key_type must be KEY_STRING or KEY_SEQUENCE")
        self._store = value_type
        self._sequences = key_type == KEY_SEQUENCE
        self._spell: Callable[[Any], str] = spell_sequence if self._sequences else str.__str__
        self._changes: list[None] = []  # iterators hold it, and are invalid once it has an item
        self._search: Callable[..., EndIterator] | None = None  # while the kind is AHOCORASICK
        self._keys = Vocabulary(self._spell)
        self._kind = EMPTY

    @property
    def kind(self) -> int:
        """EMPTY, TRIE, or AHOCORASICK from make_automaton() until the next change."""
        return self._kind

    @property
    def store(self) -> int:
        """STORE_ANY, STORE_INTS or STORE_LENGTH."""
        return self._store

    def _key(self, key: Any) -> Any:
        if self._sequences:
            return check_sequence(key)
        return key if type(key) is str else _a_str(key)

    def _invalidate_iterators(self) -> None:
        self._changes.append(None)
        self._changes = []

    def add_word(self, key: Any, value: Any = _MISSING, /) -> bool:
        """Add a key or replace its value, and return whether it is new."""
        key = self._key(key)
        if self._store == STORE_LENGTH:
            value = len(key)
        elif self._store == STORE_INTS:
            value = len(self) + 1 if value is _MISSING else _an_int(value)
        elif value is _MISSING:
            raise ValueError("add_word needs a value, unless the store is STORE_INTS or _LENGTH")
        if not key:
            return False
        self._kind, self._search = TRIE, None
        new = self._keys.put(key, value)
        if new:
            self._invalidate_iterators()
        return new

    def pop(self, key: Any, /) -> Any:
        """Remove a key and return its value, or raise KeyError."""
        value = self._keys.pop(self._key(key))
        self._kind, self._search = TRIE, None
        self._invalidate_iterators()
        return value

    def remove_word(self, key: Any, /) -> bool:
        """Remove a key, and return whether it was there."""
        found = key in self
        if found:
            self.pop(key)
        return found

    def clear(self) -> None:
        """Remove all keys."""
        self._keys, self._kind, self._search = Vocabulary(self._spell), EMPTY, None
        self._invalidate_iterators()

    def __len__(self) -> int:
        return len(self._keys.entries)

    def __contains__(self, key: Any) -> bool:
        return self._key(key) in self._keys.entries

    def exists(self, key: Any, /) -> bool:
        """Return whether this is a key."""
        return key in self

    def get(self, key: Any, default: Any = _MISSING, /) -> Any:
        """Return the value of a key, or else the default, or raise KeyError."""
        key, entries = self._key(key), self._keys.entries
        return entries[key] if default is _MISSING else entries.get(key, default)

    def match(self, prefix: Any, /) -> bool:
        """Return whether some key starts with this."""
        prefix = self._key(prefix)
        if not prefix:
            return self._kind != EMPTY
        return bool(self._keys.update().extensions(self._spell(prefix), limit=1))

    def longest_prefix(self, string: Any, /) -> int:
        """Return the length of the longest start that the string shares with a key."""
        string = self._key(string)
        self._keys.update()
        lengths = range(1, min(len(string), self._keys.longest) + 1)
        return bisect.bisect(lengths, False, key=lambda length: not self.match(string[:length]))

    def __iter__(self) -> Iterator[str]:
        return self.keys()

    def keys(self, *pattern: Any) -> Iterator[str]:
        """keys([prefix, [wildcard, [how]]]): iterate over the keys that start with the prefix.

        With a wildcard, that character of the prefix stands for any, and `how` says whether a key
        is as long as the prefix (MATCH_EXACT_LENGTH, the default), at most or at least as long.
        """
        return (self._shown(key) for key in self._select(*pattern))

    def values(self, *pattern: Any) -> Iterator[Any]:
        """As keys(), for their values."""
        return (self._keys.entries[key] for key in self._select(*pattern))

    def items(self, *pattern: Any) -> Iterator[tuple[str, Any]]:
        """As keys(), for pairs of a key and its value."""
        return ((self._shown(key), self._keys.entries[key]) for key in self._select(*pattern))

    def _shown(self, key: Any) -> str:
        return "".join(map(chr, key)) if self._sequences else key

    def _select(
        self, prefix: str = "", wildcard: str = _MISSING, how: int = MATCH_EXACT_LENGTH
    ) -> Iterator[Any]:
        prefix = _a_str(prefix)
        if wildcard is _MISSING:
            keys = self._starting_with(prefix)
        elif len(_a_str(wildcard)) != 1:
            raise ValueError(f"the wildcard must be one character, not {wildcard!r}")
        elif operator.index(how) not in _LENGTH_TESTS:
            raise ValueError("how must be one of the three MATCH_ constants")
        else:
            fixed = prefix.partition(wildcard)[0]
            keys = [
                key
                for key in self._starting_with(fixed[:1] if how == MATCH_AT_MOST_PREFIX else fixed)
                if _LENGTH_TESTS[how](len(key), len(prefix))
                and all(p in (k, wildcard) for p, k in zip(prefix, self._shown(key), strict=False))
            ]
        return _while_unchanged(_in_trie_order(keys), self._changes)

    def _starting_with(self, prefix: str) -> list[Any]:
        """In the order in which they were added."""
        if not prefix or self._sequences:
            start = tuple(map(ord, prefix)) if self._sequences else prefix
            return [key for key in self._keys.entries if key[: len(start)] == start]
        matcher = self._keys.update()
        return list(map(matcher.pattern, sorted(matcher.extensions(prefix))))

    def make_automaton(self) -> bool | None:
        """Get ready to search. Return False if there was nothing to do."""
        if self._kind != TRIE:
            return False
        keys = self._keys
        matcher = keys.update()
        self._invalidate_iterators()
        self._search = functools.partial(
            matches_by_end, matcher, keys.values, keys.longest, self._changes
        )
        self._kind = AHOCORASICK
        return None

    def iter(
        self, string: Any, start: int = -1, end: int = -1, ignore_white_space: bool = False
    ) -> EndIterator | RespelledSearch:
        """Iterate over (index of the last character, value) for each key in string[start:end]."""
        search = self._search
        if search and start == -1 and end == -1 and not (ignore_white_space or self._sequences):
            return search(False, string)
        self._require_automaton()
        stop = len(string) if operator.index(end) == -1 else max(end, 0)
        start = max(operator.index(start), 0)
        return self._iterate(False, string, start, stop, bool(ignore_white_space))

    def iter_long(
        self, string: Any, start: int = _MISSING, end: int = _MISSING, /
    ) -> EndIterator | RespelledSearch:
        """As iter(), for the leftmost and then longest keys, which do not overlap."""
        search = self._search
        if search and start is _MISSING and not self._sequences:
            return search(True, string)
        self._require_automaton()
        return self._iterate(True, string, *_checked_range(len(self._key(string)), start, end))

    def find_all(
        self,
        string: Any,
        callback: Callable[[int, Any], object],
        start: int = _MISSING,
        end: int = _MISSING,
        /,
    ) -> None:
        """Call callback(index, value) for what iter() gives; nothing before make_automaton()."""
        if self._kind != AHOCORASICK:
            return
        length = len(self._key(string))
        if not callable(callback):
            raise TypeError(f"callback must be callable, not {type(callback).__name__}")
        for last, value in self._iterate(False, string, *_checked_range(length, start, end)):
            callback(last, value)

    def _require_automaton(self) -> Callable[..., EndIterator]:
        if self._search is None:
            raise AttributeError("add keys and call make_automaton() before searching")
        return self._search

    def _iterate(
        self, disjoint: bool, string: Any, start: int, stop: int, skips_blanks: bool = False
    ) -> EndIterator | RespelledSearch:
        search = functools.partial(self._require_automaton(), disjoint)
        if not self._sequences and not skips_blanks:
            return search(string, start, stop)
        return RespelledSearch(
            search, string, start, stop, sequences=self._sequences, skips_blanks=skips_blanks
        )

    def get_stats(self) -> dict[str, int]:
        """Return the counts of a trie of the keys, and Hayrake's own memory as its size."""
        nodes = int(self._kind != EMPTY)
        previous: Any = ()
        for key in sorted(self._keys.entries):
            pairs = enumerate(zip(key, previous, strict=False))
            nodes += len(key) - next((at for at, (a, b) in pairs if a != b), len(previous))
            previous = key
        size = self.__sizeof__() if nodes else 0
        return {
            "nodes_count": nodes,
            "words_count": len(self),
            "longest_word": max(map(len, self._keys.entries), default=0),
            "links_count": max(nodes - 1, 0),
            "sizeof_node": size // max(nodes, 1),
            "total_size": size,
        }

    def __sizeof__(self) -> int:
        keys = self._keys
        return keys.update().info()["memory"] + keys.entries.__sizeof__() + 8 * len(keys.values)

    def dump(self) -> None:
        """There is no stand-in for this: it lists the original's own nodes."""
        raise NotImplementedError("Hayrake has other nodes; `hayrake draw` shows them")

    def __getstate__(self) -> tuple[int, int, int, dict[Any, Any]]:
        key_type = KEY_SEQUENCE if self._sequences else KEY_STRING
        return self._store, key_type, self._kind, self._keys.entries

    def __setstate__(self, state: tuple[int, int, int, dict[Any, Any]]) -> None:
        store, key_type, kind, entries = state
        Automaton.__init__(self, store, key_type)
        self._keys, self._kind = Vocabulary(self._spell, dict(entries)), min(kind, TRIE)
        if kind == AHOCORASICK:
            self.make_automaton()

    def save(self, path: str, serializer: Callable[[Any], bytes] = _MISSING, /) -> None:
        """Write a file for load(). Values of STORE_ANY, and no others, need a serializer."""
        if (serializer is _MISSING) == (self._store == STORE_ANY):
            raise ValueError("save takes a serializer with STORE_ANY, and only then")
        *settings, entries = self.__getstate__()
        if self._store == STORE_ANY:
            _require_callable(serializer)
            entries = {key: serializer(value) for key, value in entries.items()}
            if not all(type(value) is bytes for value in entries.values()):
                raise TypeError("the serializer must return bytes")
        saved = _FILE_START + pickle.dumps((*settings, entries), protocol=5)
        with open(path, "wb") as file:
            file.write(saved)


class _PlainUnpickler(pickle.Unpickler):
    """Reads numbers, strings and containers, and runs no code."""

    def find_class(self, module: str, name: str) -> Any:
        raise pickle.UnpicklingError(f"{module}.{name} is no plain value")


def load(path: str, deserializer: Callable[[bytes], Any] = _MISSING, /) -> Automaton:
    """Read a file that Automaton.save() of this module wrote."""
    if deserializer is _MISSING:
        raise ValueError("load needs a deserializer, such as pickle.loads")
    _require_callable(deserializer)
    with open(path, "rb") as file:
        if file.read(len(_FILE_START)) != _FILE_START:
            raise ValueError(
                f"{path} was not saved by hayrake.compat.ahocorasick; if pyahocorasick saved it, "
                "load it with that and add its items() to a new Automaton"
            )
        try:
            store, key_type, kind, entries = _PlainUnpickler(file).load()
        except (pickle.UnpicklingError, EOFError) as error:
            raise ValueError(f"{path} is damaged: {error}") from error
    if store == STORE_ANY:
        entries = {key: deserializer(value) for key, value in entries.items()}
    automaton = Automaton()
    automaton.__setstate__((store, key_type, kind, entries))
    return automaton


def _a_str(string: object) -> str:
    if not isinstance(string, str):
        raise TypeError(f"a str is needed, not {type(string).__name__}")
    return str.__str__(string)


def _an_int(value: Any) -> int:
    number = int(operator.index(value))
    if not -(2**63) <= number < 2**63:
        raise ValueError(f"{number} is too large for STORE_INTS")
    return number


def _require_callable(function: object) -> None:
    if not callable(function):
        raise TypeError(f"the second argument must be callable, not {type(function).__name__}")


def _checked_range(length: int, start: int, end: int) -> tuple[int, int]:
    """In the original, an end of -1 leaves out two items, though a start of -1 keeps one."""
    first, stop = 0, length
    if start is not _MISSING:
        first = start + length if operator.index(start) < 0 else start
        if not 0 <= first < length:
            raise IndexError(f"start {start} is outside a string of length {length}")
    if end is not _MISSING:
        stop = end + length - 1 if operator.index(end) < 0 else end
        if not 0 <= stop <= length:
            raise IndexError(f"end {end} is outside a string of length {length}")
    return first, stop


def _in_trie_order(keys: list[Any]) -> Iterator[Any]:
    """A key before its extensions, and of the branches of a trie the last to be added first."""
    stack = [(0, keys)]
    while stack:
        depth, group = stack.pop()
        if len(group) == 1:
            yield group[0]
            continue
        branches: dict[Any, list[Any]] = {}
        for key in group:
            if len(key) == depth:
                yield key
            else:
                branches.setdefault(key[depth], []).append(key)
        stack += ((depth + 1, branch) for branch in branches.values())


def _while_unchanged(keys: Iterable[Any], changes: list[None]) -> Iterator[Any]:
    for key in keys:
        if changes:
            break
        yield key
    if changes:
        raise ValueError("the automaton has changed since this iterator was made")
