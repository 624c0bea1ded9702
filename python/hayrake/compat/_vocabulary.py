"""A dictionary that changes, and a Matcher of its keys that catches up when it is needed."""

import threading
from collections.abc import Callable
from typing import Any, Self

from .._core import Matcher, Values

# A build takes less time than an edit that changes more than one key in so many.
_KEYS_PER_CHANGE = 4

_lock = threading.RLock()


class Vocabulary:
    """`entries` is the truth, and is changed through the methods.

    `values` has the values by the indices of the matcher that `update` returned last.
    """

    def __init__(self, spell: Callable[[Any], Any], entries: dict[Any, Any] | None = None) -> None:
        self.entries = entries or {}
        self.values = Values()
        self.matcher: Matcher[Any] | None = None  # None while it lags behind
        self.longest = 0  # no pattern is longer
        self._spell = spell  # makes the pattern of a key
        self._last: Matcher[Any] | None = None
        self._changed: dict[Any, None] = {}  # the keys added or removed since, in order

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), (self._spell, self.entries)

    def put(self, key: Any, value: Any) -> bool:
        """Return whether the key is new."""
        new = key not in self.entries
        self.entries[key] = value
        if self._last is None:
            return new
        if new or key in self._changed:
            self._changed[key] = self.matcher = None
        else:
            self.values.put(self._last.lookup(self._spell(key))[0], value)
        return new

    def pop(self, key: Any) -> Any:
        value = self.entries.pop(key)
        if self._last is not None:
            self._changed[key] = self.matcher = None
        return value

    def update(self) -> Matcher[Any]:
        with _lock:  # threads that only search may all come here
            if self.matcher is None:
                many = len(self._changed) * _KEYS_PER_CHANGE > len(self.entries)
                wasteful = len(self.values) > 2 * len(self.entries)
                if self._last is None or many or wasteful:
                    self._last = self._build()
                else:
                    self._last = self._edit(self._last)
                self._changed = {}
                self.matcher = self._last
            return self.matcher

    def _build(self) -> Matcher[Any]:
        patterns = list(map(self._spell, self.entries))
        matcher = Matcher(patterns)
        self.values = Values()
        self.values.extend(self.entries.values())
        self.longest = max(map(len, patterns), default=0)
        return matcher

    def _edit(self, matcher: Matcher[Any]) -> Matcher[Any]:
        old = [index for key in self._changed for index in matcher.lookup(self._spell(key))]
        keys = [key for key in self._changed if key in self.entries]
        added = list(map(self._spell, keys))
        edited = matcher.edit(add=added, remove=old)
        self.values.extend(map(self.entries.__getitem__, keys))
        for index in old:
            self.values.put(index, None)
        self.longest = max([self.longest, *map(len, added)])
        return edited
