"""Stands in for flashtext 2.7: `from hayrake.compat.flashtext import KeywordProcessor`.

A keyword counts only between characters that are not part of a word, and the user says which those
are. So each such character is spelled between a byte that may end a match and one that may start a
match, and a keyword between the same two. With `<` and `>` for these bytes:

    text      "new york, ny"  is  <new> <york>,<> <ny>
    keyword   "new york"      is  <new> <york>

A plain search for the longest matches then finds the keywords, and nothing else.
"""

import os
import string
from collections.abc import Container, Iterator
from typing import Any

from .._core import Matcher, Speller
from ._vocabulary import Vocabulary

__all__ = ["KeywordProcessor"]

_START, _END = b"\xff", b"\xfe"  # no UTF-8 has them

# Only the lower case of this letter depends on its neighbours.
_SIGMA = "Σ"


class _Spelling(dict[int, str]):
    """A table for str.translate. Each character of a translation stands for one byte."""

    def __init__(self, word_characters: Container[str]) -> None:
        self.word_characters = word_characters

    def __missing__(self, code: int) -> str:
        spelled = chr(code).encode(errors="surrogatepass")
        if chr(code) not in self.word_characters:
            spelled = _END + spelled + _START
        return self.setdefault(code, spelled.decode("latin-1"))

    def as_it_is(self, text: str) -> bytes:
        return str.translate(text, self).encode("latin-1")

    def in_lower_case(self, text: str) -> bytes:
        return self.as_it_is(text.lower())

    def of_keyword(self, keyword: str) -> bytes:
        return _START + self.as_it_is(keyword) + _END


class KeywordProcessor:
    """Finds or replaces keywords that stand as whole words, each with its clean name."""

    def __init__(self, case_sensitive: bool = False) -> None:
        self._case_sensitive = case_sensitive
        self._word_characters: Any = set(string.ascii_letters + string.digits + "_")
        self._shared = False  # the caller holds that set, and may change it at any time
        self._respell({})

    def _respell(self, entries: dict[str, Any]) -> None:
        self._spelling = _Spelling(frozenset(self._word_characters))
        self._keywords = Vocabulary(self._spelling.of_keyword, entries)
        self._speller: Speller | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_speller": None}

    @property
    def case_sensitive(self) -> bool:
        """Whether keywords and sentences are taken as they are, and not in lower case."""
        return self._case_sensitive

    @case_sensitive.setter
    def case_sensitive(self, value: bool) -> None:
        self._case_sensitive, self._speller = value, None

    @property
    def non_word_boundaries(self) -> Any:
        """The set of the characters that words consist of."""
        self._shared = True
        return self._word_characters

    @non_word_boundaries.setter
    def non_word_boundaries(self, characters: Any) -> None:
        self._word_characters, self._shared = characters, True

    def set_non_word_boundaries(self, non_word_boundaries: Any) -> None:
        """Say which characters words consist of."""
        self.non_word_boundaries = non_word_boundaries

    def add_non_word_boundary(self, character: str) -> None:
        """Count one more character as part of a word."""
        self._word_characters.add(character)
        self._speller = None

    def _key(self, keyword: str) -> str:
        key = keyword if self._case_sensitive else keyword.lower()
        if not isinstance(key, str):
            raise TypeError(f"keywords and sentences must be str, not {type(key).__name__}")
        return key

    def __len__(self) -> int:
        return len(self._keywords.entries)

    def __contains__(self, word: str) -> bool:
        return self._key(word) in self._keywords.entries

    def __getitem__(self, word: str) -> Any:
        return self._keywords.entries.get(self._key(word))

    def __setitem__(self, keyword: str, clean_name: Any = None) -> bool:
        if not keyword:
            return False
        return self._keywords.put(self._key(keyword), clean_name or keyword)

    def __delitem__(self, keyword: str) -> bool:
        if not keyword or self._key(keyword) not in self._keywords.entries:
            return False
        self._keywords.pop(self._key(keyword))
        return True

    def __iter__(self) -> Iterator[str]:
        raise NotImplementedError("iterate over get_all_keywords() instead")

    def add_keyword(self, keyword: str, clean_name: Any = None) -> bool:
        """Add a keyword, whose clean name is by default itself. Return whether it is new."""
        return self.__setitem__(keyword, clean_name)

    def remove_keyword(self, keyword: str) -> bool:
        """Remove a keyword, and return whether it was there."""
        return self.__delitem__(keyword)

    def get_keyword(self, word: str) -> Any:
        """Return the clean name of a keyword, or None."""
        return self[word]

    def get_all_keywords(self, term_so_far: str = "") -> dict[str, Any]:
        """Return a dict from each keyword, after `term_so_far`, to its clean name."""
        return {(term_so_far or "") + key: name for key, name in self._keywords.entries.items()}

    def add_keyword_from_file(
        self, keyword_file: str | os.PathLike[str], encoding: str = "utf-8"
    ) -> None:
        """Add the lines of a file, each a `keyword` or a `keyword=>clean name`."""
        if not os.path.isfile(keyword_file):
            raise OSError(f"{keyword_file} is not a file")
        with open(keyword_file, encoding=encoding) as lines:
            for number, line in enumerate(lines, 1):
                keyword, arrow, name = line.partition("=>")
                if "=>" in name:
                    raise ValueError(f"{keyword_file}:{number}: the line has more than one =>")
                self.add_keyword(keyword if arrow else keyword.strip(), name.strip())

    def add_keywords_from_list(self, keyword_list: list[str]) -> None:
        """Add keywords that are their own clean names."""
        for keyword in _a_list(keyword_list, "keyword_list"):
            self.add_keyword(keyword)

    def remove_keywords_from_list(self, keyword_list: list[str]) -> None:
        """Remove those of the keywords that are there."""
        for keyword in _a_list(keyword_list, "keyword_list"):
            self.remove_keyword(keyword)

    def add_keywords_from_dict(self, keyword_dict: dict[Any, list[str]]) -> None:
        """Add the keywords of a dict from clean names to lists of them."""
        for name, keywords in keyword_dict.items():
            for keyword in _a_list(keywords, f"the value of {name!r}"):
                self.add_keyword(keyword, name)

    def remove_keywords_from_dict(self, keyword_dict: dict[Any, list[str]]) -> None:
        """Remove the keywords of such a dict, whatever their clean names."""
        for name, keywords in keyword_dict.items():
            for keyword in _a_list(keywords, f"the value of {name!r}"):
                self.remove_keyword(keyword)

    def extract_keywords(self, sentence: str, span_info: bool = False) -> list[Any]:
        """Return the clean name of each keyword found, or tuples of that, its start and its end."""
        speller, keywords = self._speller, self._keywords
        matcher = keywords.matcher
        if type(sentence) is not str or _SIGMA in sentence:
            if not sentence:
                return []
            sentence = self._as_searched(sentence)
        if speller is None or matcher is None or self._shared:
            speller, matcher = self._catch_up()
            keywords = self._keywords
        return speller.find(matcher, keywords.values, sentence, span_info)

    def replace_keywords(self, sentence: str) -> str:
        """Return the sentence with each keyword replaced by its clean name."""
        if not sentence:
            return sentence
        plain = type(sentence) is str and _SIGMA not in sentence
        searched = sentence if plain else self._as_searched(sentence)
        speller, matcher = self._speller, self._keywords.matcher
        if speller is None or matcher is None or self._shared:
            speller, matcher = self._catch_up()
        # As in the original, the character after a keyword comes out in lower case.
        return speller.replace(matcher, self._keywords.values, searched, sentence)

    def _as_searched(self, sentence: str) -> str:
        """The sentence in lower case, unless that would move its characters."""
        key = self._key(sentence)
        return key if len(key) == len(sentence) else sentence

    def _catch_up(self) -> tuple[Speller, Matcher[bytes]]:
        wanted = self._word_characters
        if self._spelling.word_characters != (wanted if type(wanted) is set else set(wanted)):
            self._respell(self._keywords.entries)
        speller, matcher = self._speller, self._keywords.matcher
        if speller is None:
            spell = (
                self._spelling.as_it_is if self._case_sensitive else self._spelling.in_lower_case
            )
            speller = self._speller = Speller(spell, _START, _END)
        return speller, self._keywords.update() if matcher is None else matcher


def _a_list(keywords: list[str], name: str) -> list[str]:
    if not isinstance(keywords, list):
        raise AttributeError(f"{name} must be a list, not {type(keywords).__name__}")
    return keywords
