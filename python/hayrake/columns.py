"""Search every row of a column of strings, with no Python object for each row.

A column is anything with the Arrow PyCapsule interface. A pyarrow array, a Polars Series or a
pandas Series gives a result of the same library, and anything else a `Column`. A null row gives a
null. Patterns of str need a column of strings, and patterns of bytes a binary one.
"""

import sys
from collections.abc import Callable
from typing import Any, AnyStr, Protocol

from ._core import Column, Match, Matcher, search_column
from ._typing import DisjointMode, Groups, Mode

__all__ = ["Column", "contains", "count", "find", "mask", "replace"]


class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> object: ...


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


_Strings = _ArrowArray | _ArrowStream


def contains(
    matcher: Matcher[Any], column: _Strings, *, threads: int = 1, groups: Groups = None
) -> Any:
    """Return a column of booleans: whether anything matches in each row."""
    return _search("contains", matcher, column, threads=threads, groups=groups)


def count(
    matcher: Matcher[Any],
    column: _Strings,
    mode: Mode = "all",
    *,
    threads: int = 1,
    groups: Groups = None,
) -> Any:
    """Return a column of integers: the number of matches in each row."""
    return _search("count", matcher, column, mode, threads=threads, groups=groups)


def find(
    matcher: Matcher[Any],
    column: _Strings,
    mode: Mode = "all",
    *,
    threads: int = 1,
    groups: Groups = None,
) -> Any:
    """Return a column of lists: the matches in each row.

    A match is a struct of start, end, index and pattern, and of label if the matcher's labels are
    strings. Offsets count characters in a column of strings, and bytes in a binary one.
    """
    return _search("find", matcher, column, mode, threads=threads, groups=groups)


def mask(
    matcher: Matcher[AnyStr],
    column: _Strings,
    mask: AnyStr | None = None,
    *,
    threads: int = 1,
    groups: Groups = None,
) -> Any:
    """Return the column with `mask`, or '*', in place of each character that a match covers."""
    return _search("mask", matcher, column, mask, threads=threads, groups=groups)


def replace(
    matcher: Matcher[AnyStr],
    column: _Strings,
    replacement: AnyStr | Callable[[Match[AnyStr]], AnyStr] | None = None,
    mode: DisjointMode = "longest",
    *,
    threads: int = 1,
    groups: Groups = None,
    keep_case: bool = False,
) -> Any:
    """Return the column with each match replaced, as `Matcher.replace` does it."""
    return _search(
        "replace",
        matcher,
        column,
        replacement,
        mode,
        threads=threads,
        groups=groups,
        keep_case=keep_case,
    )


def _search(
    operation: str, matcher: Matcher[Any], column: Any, *arguments: object, **keywords: object
) -> Any:
    rows = column
    if _is_a(column, "pandas", "Series"):  # which has the interface only from pandas 3
        rows = _pyarrow().array(column)
    result = search_column(operation, matcher, rows, *arguments, **keywords)
    return _like(column, result, same_type=operation in ("mask", "replace"))


def _pyarrow() -> Any:
    try:
        import pyarrow
    except ImportError as error:
        raise ImportError("a pandas column needs pyarrow: pip install pyarrow") from error
    return pyarrow


def _is_a(column: object, library: str, name: str) -> bool:
    # A library that has not been imported cannot have made the column.
    return isinstance(column, getattr(sys.modules.get(library), name, ()))


def _like(column: Any, result: Column, *, same_type: bool) -> Any:
    """Hand `result` to the library that `column` came from."""
    if _is_a(column, "polars", "Series"):
        return sys.modules["polars"].Series(result).alias(column.name)
    if _is_a(column, "pandas", "Series"):
        pandas = sys.modules["pandas"]
        values = pandas.arrays.ArrowExtensionArray(_pyarrow().array(result))
        series = pandas.Series(values, index=column.index, name=column.name)
        return series.astype(column.dtype) if same_type and column.dtype != object else series
    chunked = _is_a(column, "pyarrow", "ChunkedArray")
    if chunked or _is_a(column, "pyarrow", "Array"):
        pyarrow = _pyarrow()
        array = pyarrow.array(result)
        if same_type:
            array = _cast(array, column.type)
        return pyarrow.chunked_array([array]) if chunked else array
    return result


def _cast(array: Any, wanted: Any) -> Any:
    """`array` as type `wanted`, unless that cannot hold it."""
    pyarrow = _pyarrow()
    if array.nbytes >= 1 << 31 or pyarrow.types.is_null(wanted):
        return array
    try:
        return array.cast(wanted)
    except pyarrow.ArrowNotImplementedError:  # to a view, before pyarrow 18
        return array
