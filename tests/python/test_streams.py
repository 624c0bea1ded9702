"""Streams give what one search gives, wherever the text is cut."""

import itertools

import pytest
from hayrake import Matcher
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference import modes, pattern_lists, texts, triples

chunk_lists = st.lists(texts().map(lambda text: text[:5]), max_size=10)


def outputs(stream, chunks):
    return [*map(stream.feed, chunks), stream.finish()]


def matches(stream, chunks):
    return triples(itertools.chain.from_iterable(outputs(stream, chunks)))


@given(pattern_lists(), chunk_lists, modes)
def test_a_stream_finds_in_one_text_after_another(patterns, chunks, mode):
    stream = Matcher(patterns).find_stream(mode)
    expected = reference.find(patterns, "".join(chunks), mode)
    assert matches(stream, chunks) == expected
    assert matches(stream, chunks) == expected


@given(pattern_lists(), chunk_lists)
def test_a_stream_masks_and_replaces(patterns, chunks):
    matcher, text = Matcher(patterns), "".join(chunks)
    assert "".join(outputs(matcher.mask_stream("█"), chunks)) == reference.mask(patterns, text, "█")
    stream = matcher.replace_stream(lambda match: f"<{match.start}>")
    expected = reference.replace(patterns, text, lambda start, *_: f"<{start}>")
    assert "".join(outputs(stream, chunks)) == expected


def test_bytes_may_be_cut_inside_a_character():
    matcher = Matcher({"straße".encode(): b"road"}, ignore_case=True)
    chunks = [bytes([byte]) for byte in "é STRAẞE".encode()]
    assert matches(matcher.find_stream(), chunks) == [(3, 11, 0)]
    assert b"".join(outputs(matcher.replace_stream(), chunks)) == "é road".encode()


def test_a_match_comes_as_soon_as_it_is_certain():
    stream = Matcher(["cat", "cattle"]).find_stream("longest")
    assert stream.feed("a cat") == []
    assert triples(stream.feed("s ")) == [(2, 5, 0)]


def test_reset_abandons_the_text():
    stream = Matcher(["cat"]).mask_stream()
    stream.feed("a ca")
    stream.reset()
    assert "".join(outputs(stream, ["t cat"])) == "t ***"


def test_an_exception_in_the_function_abandons_the_text():
    stream = Matcher(["ok", "bad"]).replace_stream(lambda match: {"ok": "OK"}[match.pattern])
    with pytest.raises(KeyError):
        stream.feed("ok bad ... o")
    assert "".join(outputs(stream, ["k ok"])) == "k OK"


def test_a_stream_cannot_be_entered_twice():
    stream = Matcher(["a"]).replace_stream(lambda _: stream.feed("a"))
    with pytest.raises(RuntimeError, match="already running"):
        outputs(stream, ["a"])


def test_a_stream_without_patterns_copies_either_kind():
    assert b"".join(outputs(Matcher([]).mask_stream(), [b"\xff"])) == b"\xff"
    assert "".join(outputs(Matcher([]).mask_stream(), ["é"])) == "é"
