"""Searches of one whole text."""

import collections
import mmap
import pickle
import sys
import tracemalloc

import pyarrow
import pytest
from hayrake import Match, Matcher, columns
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference import MODES, modes, pattern_lists, texts, triples


def test_a_match_tells_its_span_index_pattern_and_label():
    matcher = Matcher({"he": "male", "she": "female"}, ignore_case=True, whole_words=True)
    (match,) = matcher.find("So SHE said", mode="all")
    assert (match.start, match.end, match.index) == (3, 6, 1)
    assert (match.pattern, match.label) == ("she", "female")


def test_the_default_mode_is_all():
    found = Matcher(["he", "she", "his", "hers"]).find("ushers")
    assert found == [Match(1, 4, 1, "she"), Match(2, 4, 0, "he"), Match(2, 6, 3, "hers")]


def check_searches(patterns, text, mode):
    matcher = Matcher(patterns)
    expected = reference.find(patterns, text, mode)
    found = matcher.find(text, mode)
    assert triples(found) == expected
    assert all(text[match.start : match.end] == match.pattern for match in found)
    assert list(matcher.finditer(text, mode)) == found
    assert matcher.find_one(text, mode) == (found[0] if found else None)
    assert matcher.contains(text) is bool(expected)
    assert matcher.count(text, mode) == len(expected)
    assert matcher.counts(text, mode) == collections.Counter(patterns[i] for *_, i in expected)


@given(pattern_lists(), texts(), modes)
def test_searches_of_a_str_follow_the_definition(patterns, text, mode):
    check_searches(patterns, text, mode)


@given(pattern_lists(), texts(), modes)
def test_searches_of_bytes_follow_the_definition(patterns, text, mode):
    # One byte of each character, so that most of the input is not UTF-8.
    def low_bytes(string):
        return bytes(ord(character) % 251 for character in string)

    check_searches([low_bytes(pattern) for pattern in patterns], low_bytes(text), mode)


@given(pattern_lists(), texts(), st.sampled_from(["*", "", "█", "<>", "\udc80"]))
def test_mask_covers_each_character_of_every_match(patterns, text, cover):
    assert Matcher(patterns).mask(text, cover) == reference.mask(patterns, text, cover)


@given(pattern_lists(), texts(), st.sampled_from(MODES[1:]))
def test_replace_takes_a_label_a_string_or_a_function(patterns, text, mode):
    patterns = list(dict.fromkeys(patterns))
    labels = ["é" * index for index in range(len(patterns))]
    matcher = Matcher(dict(zip(patterns, labels, strict=True)))

    def expected(choose):
        return reference.replace(patterns, text, choose, mode)

    assert matcher.replace(text, mode=mode) == expected(lambda start, end, index: labels[index])
    assert matcher.replace(text, "\ud800", mode) == expected(lambda *_: "\ud800")
    assert matcher.replace(text, lambda m: str((m.start, m.end, m.index)), mode) == expected(
        lambda *triple: str(triple)
    )


def test_bytes_are_masked_and_replaced_as_bytes():
    matcher = Matcher({b"cat": b"\xff", b"dog": "é"})
    assert matcher.mask(b"\xfe cat") == b"\xfe ***"
    assert matcher.mask(bytearray(b"cat"), b"#") == b"###"
    assert matcher.replace(b"cat dog") == b"\xff \xc3\xa9"
    assert matcher.replace(b"cat dog", lambda match: bytearray(match.pattern[:1])) == b"c d"


def test_replace_prefers_the_longest_and_does_not_rescan():
    matcher = Matcher({"cat": "dog", "dog": "cat", "dogma": "creed"})
    assert matcher.replace("cat dog dogma") == "dog cat creed"


def test_a_replacement_function_may_use_the_same_matcher():
    matcher = Matcher(["ab"])
    assert matcher.replace("ab-ab", lambda match: matcher.mask(match.pattern + "c")) == "**c-**c"


@pytest.mark.parametrize("filler", ["x", "é", "中", "😀", "\udc80"])
@pytest.mark.parametrize("threads", [1, 2])
def test_a_str_of_many_pieces_is_searched_as_one(filler, threads):
    # The period is odd, so that cuts at powers of two fall at different places in it.
    unit, repeats = filler * 2 + "needle" * 10 + "!", 40_000
    word = filler + "needle" * 10
    text = unit * repeats
    matcher = Matcher([word])
    starts = list(range(1, len(text), len(unit)))
    assert [match.start for match in matcher.find(text, threads=threads)] == starts
    assert [match.start for match in matcher.finditer(text)] == starts
    assert matcher.count(text, threads=threads) == repeats
    assert matcher.counts(text, threads=threads) == {word: repeats}
    assert matcher.mask(text, threads=threads) == (filler + "*" * len(word) + "!") * repeats
    numbered = matcher.replace(text, lambda match: str(match.start), threads=threads)
    assert numbered == "".join(f"{filler}{start}!" for start in starts)


def test_a_search_that_stopped_early_leaves_nothing_for_the_next():
    matcher = Matcher(["ab", "abc"])
    assert matcher.contains("ab" * 2_000_000)
    assert triples(matcher.find("cab")) == [(1, 3, 0)]
    assert next(matcher.finditer("ab" * 100_000)).start == 0
    assert triples(matcher.find("cab")) == [(1, 3, 0)]


def test_a_long_str_does_not_grow_by_being_searched():
    text = "中" * 1000
    before = sys.getsizeof(text)
    Matcher(["中"]).find(text)
    assert sys.getsizeof(text) == before


@pytest.mark.parametrize("wrap", [bytes, bytearray, memoryview, lambda data: data.decode()])
def test_bytes_and_ascii_are_not_copied(wrap):
    text = wrap(b"." * 4_000_000 + b"cat")
    matcher = Matcher(["cat" if isinstance(text, str) else b"cat"])
    tracemalloc.start()
    try:
        assert triples(matcher.find(text)) == [(4_000_000, 4_000_003, 0)]
        assert tracemalloc.get_traced_memory()[1] < 10_000
    finally:
        tracemalloc.stop()


def test_an_mmap_gives_byte_offsets_and_can_be_closed_afterwards(tmp_path):
    path = tmp_path / "text"
    path.write_bytes("😀 cat".encode())
    matcher = Matcher([b"cat"])
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        iterator = matcher.finditer(mapped)
        assert triples(matcher.find(mapped)) == triples(iterator) == [(5, 8, 0)]
    assert next(iterator, None) is None


def test_finditer_reads_the_text_in_place_and_only_when_asked():
    text = bytearray(b"cat" + b"." * 1_000_000 + b"cat")
    iterator = Matcher([b"cat", b"dog"]).finditer(text)
    assert next(iterator).pattern == b"cat"
    text[-3:] = b"dog"
    with pytest.raises(BufferError):
        text.clear()
    assert [match.pattern for match in iterator] == [b"dog"]


def test_count_does_not_list_nested_matches():
    depth, length = 2000, 5_000_000
    matcher = Matcher(["a" * size for size in range(1, depth + 1)])
    assert matcher.count("a" * length) == sum(length - size for size in range(depth))


@pytest.mark.parametrize("filler", [" ", "é" * 300])
@pytest.mark.parametrize("run", [0, 3, 20, 500])
def test_counts_of_a_short_text_with_many_patterns(run, filler):
    """The longer runs have too many matches to list, first for counts and then for count too."""
    nest = ["a" * length for length in range(10, 0, -1)]
    matcher = Matcher([*map(str, range(1000)), *nest, "a"])
    text = filler + "a" * run + "7"
    expected = {"7": 1} | {word: run - len(word) + 1 for word in nest if len(word) <= run}
    if run:
        expected["a"] *= 2
    assert list(matcher.counts(text).items()) == list(expected.items())
    assert matcher.count(text) == sum(expected.values())


def test_a_matcher_without_patterns_takes_both_kinds():
    matcher = Matcher([])
    assert matcher.find("é") == matcher.find(b"\xff") == []
    assert (matcher.mask("é"), matcher.replace(b"\xff")) == ("é", b"\xff")
    assert (len(matcher), matcher.count("a"), matcher.counts("a")) == (0, 0, {})


@pytest.mark.parametrize(
    ("options", "pattern", "text", "found"),
    [
        ({"ignore_case": True}, "strasse", "İ Straße", ["Straße"]),
        ({"ignore_ascii_case": True}, "café", "CAFÉ CAFé", ["CAFé"]),
        ({"normalize": True}, "fix", "a ﬁx", ["ﬁx"]),
        ({"ignore_accents": True}, "cafe", "😀 café cafe\u0301", ["café", "cafe\u0301"]),
        ({"ignore_noise": True}, "苹果", "吃苹#@果!", ["苹#@果"]),
        ({"whole_words": True}, "ck", "Stück ck", ["ck"]),
        ({"ignore": "-·"}, "abc", "a-b·c a.bc", ["a-b·c"]),
        ({"ignore": "-", "max_ignored": 2}, "ab", "a--b a---b", ["a--b"]),
        ({"allow": ["青苹果"]}, "苹果", "青苹果和苹果", ["苹果"]),
        ({"char_map": {"0": "o", "蘋": "苹"}}, "苹o", "\udc80蘋0", ["蘋0"]),
    ],
)
def test_each_text_option_is_a_keyword(options, pattern, text, found):
    def spans(matcher):
        return [text[match.start : match.end] for match in matcher.find(text)]

    assert spans(Matcher([pattern], **options)) == found
    assert spans(Matcher([pattern])) != found


@given(pattern_lists(), texts())
def test_the_patterns_are_a_dictionary(patterns, key):
    key = key[:2]
    matcher = Matcher(patterns)
    ordered = sorted(range(len(patterns)), key=patterns.__getitem__)
    assert matcher.lookup(key) == [i for i in ordered if patterns[i] == key]
    assert matcher.prefixes(key) == [i for i in ordered if key.startswith(patterns[i])]
    assert matcher.extensions(key) == [i for i in ordered if patterns[i].startswith(key)]
    assert [matcher.pattern(i) for i in range(len(matcher))] == patterns


def test_keys_are_folded_like_patterns():
    matcher = Matcher({"Straße": 7}, ignore_case=True)
    assert matcher.fold("Maße") == "Maße".casefold()
    assert [matcher.label(index) for index in matcher.lookup("STRASSE")] == [7]


def test_info_describes_the_automaton():
    info = Matcher(["he", "she", "his", "hers"]).info()
    assert (info["patterns"], info["states"]) == (4, 10)
    assert info["memory"] > 0
    assert info["kernel"] in {"portable", "avx2", "avx512", "neon"}


@pytest.mark.parametrize(
    ("options", "text", "without", "masked"),
    [
        ({"loose_spaces": True}, "a\n\t bad", "a\n\t ***", "*******"),
        ({"ignore_repeats": True}, "baaad", "baaad", "*****"),
        ({"lookalikes": True}, "bаd", "bаd", "***"),
        ({"whole_words": True, "word_chars": "-"}, "x-bad bad", "x-*** ***", "x-bad ***"),
    ],
)
def test_an_option_against_evasion_reaches_the_library(options, text, without, masked):
    assert Matcher(["bad", "a bad"]).mask(text) == without
    matcher = Matcher(["bad", "a bad"], **options)
    assert matcher.mask(text) == pickle.loads(pickle.dumps(matcher)).mask(text) == masked


def test_keep_case_gives_the_replacement_the_case_of_the_match():
    matcher, text = Matcher({"cat": "élan"}, ignore_case=True), "cat Cat CAT"
    stream = matcher.replace_stream(lambda match: match.label, keep_case=True)
    column = columns.replace(matcher, pyarrow.array([text]), "élan", keep_case=True)
    assert matcher.replace(text, keep_case=True) == "élan Élan ÉLAN"
    assert stream.feed(text) + stream.finish() == column[0].as_py() == "élan Élan ÉLAN"


def test_extensions_stop_at_a_limit():
    assert Matcher(["hers", "he", "his"]).extensions("h", limit=2) == [1, 0]
