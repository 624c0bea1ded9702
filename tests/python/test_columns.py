"""Columns of pyarrow, Polars and pandas."""

import array
import struct
import sys
import tracemalloc

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hayrake import Matcher, columns
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference import CHARACTERS, modes, pattern_lists, texts

STRING_TYPES = [pa.string(), pa.large_string(), pa.string_view()]
BINARY_TYPES = [pa.binary(), pa.large_binary(), pa.binary_view()]
MATCHER = Matcher({"cat": "pet", "中": None})
ROWS = ["😀 cat", None, "", "a long row of 中 and cat", "dog"]

row_lists = st.lists(st.none() | texts(CHARACTERS), max_size=20)


def listed(result):
    result.validate(full=True)
    return result.to_pylist()


def check_operations(patterns, column, rows, mode="all", as_list=listed, **options):
    def each_row(function):
        return [None if row is None else function(row) for row in rows]

    def found(row):
        return [
            {"start": start, "end": end, "index": index, "pattern": patterns[index]}
            for start, end, index in reference.find(patterns, row, mode)
        ]

    matcher = Matcher(patterns)
    assert as_list(columns.find(matcher, column, mode, **options)) == each_row(found)
    assert as_list(columns.count(matcher, column, mode, **options)) == each_row(
        lambda row: len(found(row))
    )
    assert as_list(columns.contains(matcher, column, **options)) == each_row(
        lambda row: bool(found(row))
    )
    assert as_list(columns.mask(matcher, column, "█", **options)) == each_row(
        lambda row: reference.mask(patterns, row, "█")
    )
    if mode == "all":
        mode = "longest"
    assert as_list(columns.replace(matcher, column, "", mode, **options)) == each_row(
        lambda row: reference.replace(patterns, row, lambda *_: "", mode)
    )
    spans = columns.replace(matcher, column, lambda match: str(match.span()), mode, **options)
    assert as_list(spans) == each_row(
        lambda row: reference.replace(patterns, row, lambda start, end, _: str((start, end)), mode)
    )


@given(
    pattern_lists(CHARACTERS),
    st.lists(st.tuples(row_lists, st.integers(0, 9)), max_size=3),
    st.sampled_from(STRING_TYPES),
    modes,
)
def test_chunks_of_sliced_arrays_follow_the_definition(patterns, parts, arrow_type, mode):
    chunks = [pa.array(rows, arrow_type)[skipped:-1] for rows, skipped in parts]
    rows = [row for rows, skipped in parts for row in rows[skipped:-1]]
    check_operations(patterns, pa.chunked_array(chunks, arrow_type), rows, mode)
    if chunks:
        check_operations(patterns, chunks[0], rows[: len(chunks[0])], mode)


@given(pattern_lists(CHARACTERS), row_lists, row_lists, modes)
def test_polars_series_follow_the_definition(patterns, first, second, mode):
    parts = [pl.Series(rows, dtype=pl.String) for rows in (first, second)]
    series = pl.concat(parts, rechunk=False)[1:]
    check_operations(patterns, series, (first + second)[1:], mode, pl.Series.to_list)


@pytest.mark.parametrize(
    "dtype", [object, "str", "string[python]", "string[pyarrow]", pd.ArrowDtype(pa.string())]
)
def test_pandas_series_follow_the_definition(dtype):
    if dtype == "str" and pd.__version__ < "3":
        pytest.skip("pandas has no such type yet")
    series = pd.Series(ROWS, dtype=dtype)[1:]
    check_operations(["cat", "中"], series, ROWS[1:], as_list=lambda s: pa.array(s).to_pylist())


@pytest.mark.parametrize("arrow_type", STRING_TYPES)
@pytest.mark.parametrize("threads", [1, 2])
def test_a_column_of_many_batches(arrow_type, threads):
    rows = [*ROWS * 15_001, "." * 3_000_000 + "cat", *ROWS]
    column = pa.array(rows, arrow_type)[3:]

    def each_row(function):
        return [None if row is None else function(row) for row in rows[3:]]

    starts = pl.Series(columns.find(MATCHER, column, threads=threads)).list.eval(
        pl.element().struct.field("start")
    )
    assert starts.to_list() == each_row(lambda row: [match.start for match in MATCHER.find(row)])
    for name in ["contains", "count", "mask"]:
        result = getattr(columns, name)(MATCHER, column, threads=threads)
        assert listed(result) == each_row(getattr(MATCHER, name))


@pytest.mark.parametrize("arrow_type", BINARY_TYPES)
def test_binary_columns_have_byte_offsets(arrow_type):
    matcher = Matcher({b"\xff": b"\xfe"})
    column = pa.array(["😀".encode() * 4 + b"\xff", None], arrow_type)
    match = {"start": 16, "end": 17, "index": 0, "pattern": b"\xff", "label": b"\xfe"}
    assert listed(columns.find(matcher, column)) == [[match], None]
    assert listed(columns.mask(matcher, column)) == ["😀😀😀😀*".encode(), None]


def test_find_gives_labels_that_are_strings():
    found = listed(columns.find(MATCHER, pa.array(["中cat"])))
    assert [match["label"] for match in found[0]] == [None, "pet"]
    assert "label" not in listed(columns.find(Matcher({"a": 1}), pa.array(["a"])))[0][0]


def test_replace_writes_labels_and_passes_on_what_a_function_raises():
    column = pa.array(["a cat", None, "dog"])
    assert listed(columns.replace(Matcher({"cat": "猫"}), column)) == ["a 猫", None, "dog"]
    with pytest.raises(ValueError, match="not every pattern has a label"):
        columns.replace(MATCHER, column)
    with pytest.raises(ZeroDivisionError):
        columns.replace(MATCHER, column, lambda _: 1 / 0)


@pytest.mark.parametrize("operation", [columns.find, columns.mask, columns.replace])
def test_a_pattern_that_cuts_a_character_is_an_error(operation, tmp_path):
    Matcher({b"\xa9": b"x"}).save(tmp_path / "saved")
    with pytest.raises(ValueError, match=r"not UTF-8.*binary=True"):
        operation(Matcher.load(tmp_path / "saved", trusted=True), pa.array(["café"]))


# The first and last bytes of each range that UTF-8 tells apart.
EDGES = bytes.fromhex("00 7f 80 8f 90 9f a0 bf c0 c1 c2 df e0 e1 ec ed ee ef f0 f1 f3 f4 f5 ff")


def test_a_label_is_written_only_if_it_is_utf8():
    labels = [bytes([lead, second]) for lead in EDGES for second in EDGES]
    labels += [start + end for start in labels for end in (b"\x80", b"\xbf\xbf", b"\x80\xc0")]
    restore, (image, *_) = Matcher({b"<%d>" % i: x for i, x in enumerate(labels)}).__reduce__()
    unchecked = restore(image, False, None)
    for index, label in enumerate(labels):
        column = pa.array([f"<{index}>"])
        if label.decode(errors="ignore").encode() == label:
            assert listed(columns.replace(unchecked, column)) == [label.decode()]
        else:
            with pytest.raises(ValueError, match="not UTF-8"):
                columns.replace(unchecked, column)


def test_text_options_apply_to_each_row_alone():
    matcher = Matcher(["cat"], ignore_case=True, whole_words=True, ignore_noise=True)
    column = pa.array(["x", "C.A.T", "s", "ca", "t", "cats"])
    assert listed(columns.mask(matcher, column)) == ["x", "*****", "s", "ca", "t", "cats"]


def test_what_lies_under_a_null_is_not_read():
    validity = pa.py_buffer(b"\x02")
    offsets = pa.py_buffer(array.array("i", [0, 3, 6]))
    hidden = pa.Array.from_buffers(pa.string(), 2, [validity, offsets, pa.py_buffer(b"catcat")])
    views = struct.pack("<4i", 99, 0, 99, 99) + struct.pack("<i12s", 3, b"cat")
    dangling = pa.Array.from_buffers(pa.string_view(), 2, [validity, pa.py_buffer(views)])
    for column in (hidden, dangling):
        check_operations(["cat"], column, [None, "cat"])
        assert len(columns.find(MATCHER, column).values) == 1


def test_a_column_of_nothing_but_nulls():
    check_operations(["cat"], pa.array([None, None]), [None, None])
    check_operations(["cat"], pl.Series([None]), [None], as_list=pl.Series.to_list)
    assert columns.contains(MATCHER, pd.Series([], dtype=object)).empty


def test_the_result_is_of_the_library_of_the_column():
    casts_to_views = int(pa.__version__.split(".")[0]) >= 18
    for arrow_type in STRING_TYPES if casts_to_views else STRING_TYPES[:2]:
        column = pa.array(["cat"], arrow_type)
        assert columns.mask(MATCHER, column) == pa.array(["***"], arrow_type)
    assert columns.count(MATCHER, pa.chunked_array([["cat"]])) == pa.chunked_array([[1]])

    counted = columns.count(MATCHER, pl.Series("text", ["cat"]))
    assert (counted.name, counted.dtype) == ("text", pl.Int64)

    frame = pd.DataFrame({"text": ROWS}, dtype="string", index=list("vwxyz"))
    assert list(frame[columns.contains(MATCHER, frame["text"])].index) == ["v", "y"]
    masked = columns.mask(MATCHER, frame["text"])
    assert (masked.name, masked.dtype, masked["v"]) == ("text", frame["text"].dtype, "😀 ***")


class Foreign:
    def __init__(self, capsules):
        self.capsules = capsules

    def __arrow_c_array__(self, requested_schema=None):
        return self.capsules


def test_any_other_producer_gets_a_column_that_can_be_read_many_times():
    result = columns.find(MATCHER, Foreign(pa.array(ROWS).__arrow_c_array__()))
    assert isinstance(result, columns.Column)
    assert len(result) == len(ROWS)
    result.__arrow_c_array__()  # which nobody consumes
    first, second = pa.array(result), pl.Series(result)
    del result
    assert listed(first) == second.to_list() == listed(columns.find(MATCHER, pa.array(ROWS)))


def test_no_python_object_is_made_for_a_row():
    column = pa.array(ROWS * 20_000)
    tracemalloc.start()
    try:
        for operation in [columns.contains, columns.count, columns.find, columns.mask]:
            operation(MATCHER, column)
        assert tracemalloc.get_traced_memory()[1] < sys.getsizeof(ROWS * 2_000)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (["cat"], "Arrow PyCapsule interface.*not list"),
        (pa.array([1]), "must hold strings or binary"),
        (pa.array([b"cat"]), "cannot mix str and bytes"),
        (pl.Series(["cat"], dtype=pl.Categorical), "categorical; cast it"),
        (pd.DataFrame({"text": ["cat"]}), "pass one of its columns"),
        (Foreign(None), "two capsules"),
    ],
)
def test_other_columns_are_refused(column, message):
    with pytest.raises(TypeError, match=message):
        columns.contains(MATCHER, column)


def test_other_mistakes_are_named():
    column = pa.array(["cat"])
    with pytest.raises(TypeError, match="first argument must be a Matcher"):
        columns.contains(column, MATCHER)
    with pytest.raises(ValueError, match="lone surrogate"):
        columns.mask(MATCHER, column, "\udc80")
    once = Foreign(column.__arrow_c_array__())
    columns.contains(MATCHER, once)
    with pytest.raises(ValueError, match="already been consumed"):
        columns.contains(MATCHER, once)
