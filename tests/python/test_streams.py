"""Streams give what one search gives, wherever the text is cut."""

import copy
import itertools
import os
import random
import runpy
from pathlib import Path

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


def test_a_copy_goes_on_by_itself():
    stream = Matcher(["cat", "中国"]).mask_stream()
    assert stream.feed("a ca") == "a "
    twin = copy.copy(stream)
    assert ["".join(outputs(stream, ["t"])), "".join(outputs(twin, ["r中", "国"]))] == [
        "***",
        "car**",
    ]


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


@pytest.mark.parametrize("options", [{}, {"ignore_case": True, "ignore_noise": True}])
def test_a_hundred_thousand_streams_are_open_at_once_in_little_memory(options):
    matcher, before = Matcher(["secret", "秘密"], **options), resident_bytes()
    streams = [matcher.mask_stream() for _ in range(100_000)]
    assert {stream.feed("a sec" if i % 2 else "a 秘") for i, stream in enumerate(streams)} == {"a "}
    assert resident_bytes() - before < 500 * len(streams)
    rests = ["".join(outputs(stream, ["ret"])) for stream in streams]
    assert rests == ["秘ret", "******"] * 50_000


STOP_EXAMPLE = str(Path(__file__).parents[2] / "examples/stop_sequences.py")
until_stop = runpy.run_path(STOP_EXAMPLE)["until_stop"]


@given(pattern_lists(), chunk_lists)
def test_the_example_passes_on_all_before_the_first_stop_and_no_more(stops, tokens):
    text = "".join(tokens)
    end = min((start for start, _, _ in reference.find(stops, text)), default=len(text))
    assert "".join(until_stop(tokens, Matcher(stops))) == text[:end]


def test_the_example_holds_back_no_more_than_it_must_and_reads_no_further(capsys):
    tokens = iter(["a <|e", "x <|en", "d|>b", "unread"])
    assert list(until_stop(tokens, Matcher(["<|end|>"]))) == ["a ", "<|ex "]
    assert list(tokens) == ["unread"]
    runpy.run_path(STOP_EXAMPLE, run_name="__main__")
    assert capsys.readouterr().out == "['It is 4', '2.', '\\nUse it well.']\n"


@pytest.mark.parametrize("mode", ["all", "longest", "first", "earliest"])
def test_short_chunks_of_mostly_ascii_count_characters(mode):
    """Such chunks take a short way, which the stream leaves for each match and each `é`."""
    rng = random.Random(7)
    patterns = ["needle", "needles", "edle", "café au lait", "a needle in a haystack of hay"]
    matcher = Matcher(patterns)
    words = [*patterns, "a needle in a", "é", "日本", "\ud800", *["straw and more "] * 12]
    stream = matcher.find_stream(mode=mode)
    for longest in (1, 5, 40, 200):
        text = "".join(rng.choices(words, k=400))
        found, at = [], 0
        while at < len(text):
            size = rng.randint(0, longest)
            found += stream.feed(text[at : at + size])
            at += size
        found += stream.finish()
        assert len(found) > 50
        assert found == list(matcher.find(text, mode=mode))
