"""Match and Matches as values, and the labels that they carry."""

import collections.abc
import enum
import pickle
import types

import pytest
from hayrake import Match, Matcher, Matches


@pytest.fixture
def found():
    return Matcher({"a": "x", "ab": None}).find("abab")


def test_matches_are_a_sequence(found):
    listed = [Match(0, 1, 0, "a", "x"), Match(0, 2, 1, "ab")]
    listed += [Match(2, 3, 0, "a", "x"), Match(2, 4, 1, "ab")]
    assert isinstance(found, Matches)
    assert isinstance(found, collections.abc.Sequence)
    assert (len(found), list(found), list(reversed(found))) == (4, listed, listed[::-1])
    assert (found[1], found[-1], found[1:], found[::-2]) == (
        listed[1],
        listed[-1],
        listed[1:],
        listed[::-2],
    )
    assert listed[2] in found
    assert (found.index(listed[2]), found.count(listed[2])) == (2, 1)
    assert found == listed
    assert found != listed[:3]
    assert found != listed[::-1]
    assert repr(found) == repr(listed)
    with pytest.raises(ValueError, match="not among"):
        found.index(listed[2], 0, -2)
    for index in (4, -5, 2**70):
        with pytest.raises(IndexError):
            found[index]


def test_no_matches_are_false():
    assert not Matcher(["a"]).find("b")


def test_many_matches_have_a_short_repr():
    assert repr(Matcher(["a"]).find("a" * 1000)).endswith("label=None)] and 980 more>")


def test_a_match_is_an_immutable_ordered_value(found):
    assert repr(found[0]) == "Match(start=0, end=1, index=0, pattern='a', label='x')"
    assert found[0] < found[1] < found[2]
    assert len({*found, *found}) == 4
    assert found[0] != Match(0, 1, 0, "a", "y")
    with pytest.raises(AttributeError):
        found[0].start = 1


def test_matches_can_be_pickled(found):
    assert pickle.loads(pickle.dumps(found)) == list(found)


class Colour(enum.StrEnum):
    RED = "red"


@pytest.mark.parametrize("label", [[], 0, b"bytes", Colour.RED, len, None])
def test_a_label_may_be_any_object(label):
    matcher = Matcher(types.MappingProxyType({"a": label, "b": "text"}))
    assert matcher.find("a")[0].label is matcher.label(0) is label
    assert matcher.label(1) == "text"


def test_an_empty_label_is_not_a_missing_one():
    assert [match.label for match in Matcher({"a": "", "b": None}).find("ab")] == ["", None]


@pytest.mark.parametrize("collect", [tuple, iter, set, dict.fromkeys])
def test_patterns_come_from_any_iterable(collect):
    assert Matcher(collect(["cat"])).find("a cat") == [Match(2, 5, 0, "cat")]


def test_the_matcher_keeps_its_own_copy_of_the_patterns():
    pattern = bytearray(b"cat")
    matcher = Matcher([pattern, memoryview(b"dog")])
    pattern[:] = b"x"
    assert matcher.counts(b"cat dog") == {b"cat": 1, b"dog": 1}
    assert matcher.binary
    assert repr(matcher) == "<hayrake.Matcher of 2 bytes patterns>"


def test_a_match_has_a_span_and_unpacks(found):
    assert [(start, end, index) for start, end, index in found][1:3] == [(0, 2, 1), (2, 3, 0)]
    assert found[3].span() == (2, 4)
    first, second = iter(found[1]), iter(found[2])
    assert list(zip(first, second, strict=True)) == [(0, 2), (2, 3), (1, 0)]
    assert next(iter(found[3])) == 2
    assert (list(first), tuple(found[1])) == ([], (0, 2, 1))


@pytest.mark.parametrize("method", ["find", "finditer"])
@pytest.mark.parametrize("step", [1, 2, 3, 7])
def test_the_matches_that_a_loop_keeps_do_not_change(method, step):
    matcher, text = Matcher({"a": "x", "ab": [], "b" * 16: None}), "aab" * 200 + "b" * 40
    kept = [match for i, match in enumerate(getattr(matcher, method)(text)) if i % step == 0]
    assert kept == matcher.find(text)[::step]
