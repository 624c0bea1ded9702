"""Repeated calls leave behind no Python object, no reference and no memory of the C heap."""

import contextlib
import ctypes
import gc
import io
import pickle
import sys
import warnings
import weakref

import pyarrow
import pytest
from hayrake import Match, Matcher, Pattern, Wildcards, columns, read_list
from hayrake.compat import ahocorasick, flashtext

from test_errors import MISTAKES

REPEATS = 300

WORD, LABEL, OBJECT = "".join(["ca", "t"]), "".join(["pe", "t"]), object()
SHORT, LONG, BYTES = "é cat \udc80", "é cat " * 100, bytearray(b"a cat")
MATCHER, BINARY = Matcher({WORD: LABEL}), Matcher([b"cat"])
TAGGED = Matcher({WORD: OBJECT})
MOTIFS = Wildcards({WORD: OBJECT}, "motifs")
ROWS = ["é cat", None, "a cat that needs a buffer"]
WATCHED = [WORD, LABEL, OBJECT, SHORT, LONG, BYTES, MATCHER, BINARY, TAGGED, MOTIFS, Match, Matcher]


class HeapInfo(ctypes.Structure):
    _fields_ = [(f"field{index}", ctypes.c_size_t) for index in range(10)]


def heap_in_use():
    """From glibc's mallinfo2: the bytes in mapped blocks and in ordinary ones."""
    mallinfo2 = ctypes.CDLL(None).mallinfo2
    mallinfo2.restype = HeapInfo
    info = mallinfo2()
    return info.field4 + info.field7


def usage():
    gc.collect()
    references = sum(map(sys.getrefcount, [*WATCHED, None, True, False]))
    return (
        sys.getallocatedblocks(),
        references,
        heap_in_use() // 16,
        pyarrow.total_allocated_bytes(),
    )


def leaks(call):
    """Caches fill up, whereas a leak goes on: so all of three rounds must grow."""
    for _ in range(3):
        before = usage()
        for _ in range(REPEATS):
            call()
        if all(after - first < REPEATS // 2 for first, after in zip(before, usage(), strict=True)):
            return False
    return True


@pytest.fixture(autouse=True, scope="module")
def quick_collections():
    gc.freeze()
    yield
    gc.unfreeze()


def test_the_check_sees_a_leak_of_each_kind():
    assert leaks(lambda: ctypes.pythonapi.Py_IncRef(ctypes.py_object(object())))
    assert leaks(lambda: ctypes.pythonapi.Py_IncRef(ctypes.py_object(WORD)))
    assert leaks(lambda: ctypes.CDLL(None).malloc(1))


def build():
    Matcher({WORD: LABEL, LONG: None}, allow=[SHORT], ignore="-", char_map={"0": WORD}).find(LONG)[
        0
    ]
    Matcher({WORD: OBJECT}).find(WORD)[0]


def search():
    for matcher, text in [(MATCHER, SHORT), (MATCHER, LONG), (TAGGED, SHORT), (BINARY, BYTES)]:
        found = matcher.find(text)
        list(found), found[:2], repr(found[0]), hash(found[0]), found == found[::-1]
        [(match.span(), *match) for match in found], next(iter(found[0]))
        list(matcher.finditer(text)), next(matcher.finditer(text)), matcher.find_one(text)
        matcher.contains(text), matcher.count(text), matcher.counts(text), matcher.mask(text, text)
        matcher.replace(text, text), matcher.replace(text, lambda match: match.pattern)
        matcher.lookup(text), matcher.extensions(text[:0]), matcher.fold(text), matcher.info()
    MATCHER.find(LONG, threads=2)


def stream():
    for made in [MATCHER.find_stream(), MATCHER.mask_stream(WORD), MATCHER.replace_stream(repr)]:
        made.feed(LONG), made.finish(), made.feed(SHORT), made.reset(), made.feed(SHORT)


def find_sites():
    Wildcards({WORD: OBJECT}, "motifs").find(BYTES)
    MOTIFS.find(SHORT), MOTIFS.find(BYTES, threads=2)
    made = MOTIFS.find_stream()
    made.feed(SHORT), made.finish(), made.feed(BYTES), made.reset(), made.feed(SHORT)


def edit():
    grouped = Matcher([Pattern(WORD, OBJECT, "word", LABEL)], stars=True)
    edited = grouped.edit([Pattern(LABEL, WORD, ["case"], WORD)], [Pattern(WORD, OBJECT)])
    edited.mask(SHORT, groups=[LABEL, None]), edited.find_stream(groups=[WORD]).copy().feed(SHORT)
    TAGGED.edit({LABEL: OBJECT}, [WORD]), repr(Pattern(WORD)), Pattern(WORD) == Pattern(LABEL)


def read_files():
    content = "cat\tpet\n🖕\nC++\n".encode("utf-16")
    with warnings.catch_warnings(action="ignore"):
        read_list(io.BytesIO(content), comments=True)
        Matcher.from_file(io.BytesIO(content), ignore_noise=True, allow=[WORD])
        Matcher(["C++", "é"], ignore="+").find("e\u0301")
    with warnings.catch_warnings(action="error"), contextlib.suppress(Warning):
        Matcher.from_file(io.BytesIO(content), ignore_noise=True)


def stand_in():
    automaton, processor = ahocorasick.Automaton(), flashtext.KeywordProcessor()
    automaton.add_word(WORD, OBJECT), automaton.make_automaton(), processor.add_keyword(WORD, LABEL)
    found = automaton.iter(LONG)
    list(found), found.set(SHORT), next(found), list(automaton.iter_long(SHORT))
    processor.extract_keywords(SHORT), processor.replace_keywords(SHORT)


def copy():
    pickle.loads(pickle.dumps([MATCHER, TAGGED, MOTIFS, MATCHER.find(SHORT)]))


def search_columns():
    for column in [pyarrow.array(ROWS, pyarrow.string_view()), pyarrow.chunked_array([ROWS, ROWS])]:
        for operation in [columns.contains, columns.count, columns.find, columns.mask]:
            operation(MATCHER, column)
        with contextlib.suppress(TypeError):
            columns.find(BINARY, column)
        with contextlib.suppress(ValueError):
            columns.mask(MATCHER, column, "\udc80")


def make_mistakes():
    for mistake, exception, message in MISTAKES:
        if message != "16":  # which copies 16 MiB
            with contextlib.suppress(exception):
                mistake()


@pytest.mark.parametrize(
    "call",
    [
        build,
        search,
        stream,
        find_sites,
        edit,
        read_files,
        stand_in,
        copy,
        search_columns,
        make_mistakes,
    ],
)
def test_repeated_calls_leak_nothing(call):
    assert not leaks(call)


@pytest.mark.parametrize("call", [build, search, stream, find_sites, edit])
def test_each_failed_allocation_of_python_is_a_memory_error_and_leaks_no_reference(call):
    hooks = pytest.importorskip("_testcapi")

    def fails_at(allocation):
        hooks.set_nomemory(allocation, allocation + 1)
        try:
            call()
        except MemoryError:
            return True
        finally:
            hooks.remove_mem_hooks()
        return False

    call()
    gc.collect()
    before = list(map(sys.getrefcount, WATCHED))
    # Python gets over some failures, so one success is not yet the end.
    failures = [True]
    while any(failures[-50:]):
        failures.append(fails_at(len(failures) - 1))
    gc.collect()
    assert sum(failures) > 20
    assert list(map(sys.getrefcount, WATCHED)) == before


def test_loading_leaks_nothing(tmp_path):
    MATCHER.save(tmp_path / "saved")
    assert not leaks(lambda: Matcher.load(tmp_path / "saved").find(SHORT)[0])


@pytest.mark.parametrize(
    "refer",
    [
        lambda matcher: matcher,
        lambda matcher: matcher.find("a"),
        lambda matcher: matcher.find("a")[0],
        lambda matcher: iter(matcher.find("a")),
        lambda matcher: matcher.finditer("a"),
        lambda matcher: (found := iter(matcher.find("aaaa")), next(found).end, next(found).end),
        lambda matcher: matcher.find_stream(),
        lambda matcher: matcher.edit([Pattern("b", matcher)]),
        lambda matcher: Wildcards({"A": matcher}, "motifs").find("A"),
        lambda matcher: Wildcards({"A": matcher}, "motifs").find_stream(),
    ],
)
def test_a_cycle_through_a_label_is_collected(refer):
    class Label:
        pass

    label = Label()
    label.back = refer(Matcher({"a": label}))
    watcher = weakref.ref(label)
    del label
    gc.collect()
    assert watcher() is None


def test_a_cycle_through_a_value_of_an_automaton_is_collected():
    class Value:
        pass

    value, automaton = Value(), ahocorasick.Automaton()
    automaton.add_word("a", 1), automaton.add_word("b", value), automaton.make_automaton()
    value.back = automaton.iter("ab")
    assert next(value.back)[1] == 1
    assert next(value.back)[1] is value
    watcher = weakref.ref(value)
    del value, automaton
    gc.collect()
    assert watcher() is None
