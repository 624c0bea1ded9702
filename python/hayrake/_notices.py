"""Words the notices of the extension as warnings."""

import re
import sys
import unicodedata
import warnings

_CONTROL = re.compile("[\0-\x1f\x7f-\x9f]")


class ListWarning(UserWarning):
    """A list, or a pattern, may not do what its author meant.

    `path` and `line` say where, or are None. `code` is a word for the kind, such as "pattern".
    """

    __module__ = "hayrake"

    def __init__(
        self, message: str, code: str = "", path: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(message)
        self.code, self.path, self.line = code, path, line


def describe(message: bytes, code: str, path: str | None, line: int) -> ListWarning:
    """Without a path, `line` counts the patterns from 1. It is 0 for the whole list."""
    if path is None:
        place = f"pattern {line - 1}: " if line else ""
    else:
        place = f"{path}:{line}: " if line else f"{path}: "
    text = place + message.decode(errors="backslashreplace")
    text = _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)
    return ListWarning(text, code, path, line if path is not None and line else None)


def warn(warning: ListWarning) -> None:
    """Blame the nearest caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)


def has_composed_accent(pattern: bytes) -> bool:
    return not unicodedata.is_normalized("NFD", pattern.decode(errors="ignore"))


def separate_accents(pattern: bytes) -> ListWarning:
    return ListWarning(
        "the text has accents as separate characters, which a pattern such as "
        f"{pattern.decode(errors='ignore')[:60]!r} cannot match; pass normalize=True",
        "text",
    )
