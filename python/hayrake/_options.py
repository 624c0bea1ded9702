"""Compares the lists among the text options with those of a compiled matcher, in any order."""

from collections.abc import Iterable


def _characters(strings: list[bytes]) -> set[str]:
    return set(b"".join(strings).decode(errors="surrogateescape"))


def contradicting_list(pairs: list[tuple[list[bytes], list[bytes]]]) -> str | None:
    """The keyword of a list that was given and is not the saved one.

    Each pair is the given and the saved strings, in the order of hayrake_option_list.
    """
    allowed, ignored, map_from, map_to, word_characters = pairs
    meanings: dict[str, Iterable[object]] = {
        "allow": map(set, allowed),
        "ignore": map(_characters, ignored),
        "word_chars": map(_characters, word_characters),
        "char_map": (set(zip(*rows, strict=True)) for rows in zip(map_from, map_to, strict=True)),
    }
    for keyword, (given, saved) in meanings.items():
        if given and given != saved:
            return keyword
    return None
