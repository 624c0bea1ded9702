"""Search every row of a column of strings, with no Python object for each row.

A column is anything with the Arrow PyCapsule interface. A pyarrow array, a Polars Series or a
pandas Series gives a result of the same library, and anything else a `Column`. A null row gives a
null. Patterns of str need a column of strings, and patterns of bytes a binary one.
"""

import sys
from typing import Any, AnyStr, Protocol

from ._core import Column, Matcher, search_column
from ._typing import Mode

__all__ = ["Column", "contains", "count", "find", "mask"]


class _ArrowArray(Protocol):
    def __arrow_c_array__(self) -> object: ...


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


_Strings = _ArrowArray | _ArrowStream


def contains(matcher: Matcher[Any], column: _Strings, *, threads: int = 1) -> Any:
    """Return a column of booleans: whether anything matches in each row."""
    return _like(column, search_column(matcher, column, "contains", None, threads))


def count(matcher: Matcher[Any], column: _Strings, mode: Mode = "all", *, threads: int = 1) -> Any:
    """Return a column of integers: the number of matches in each row."""
    return _like(column, search_column(matcher, column, "count", mode, threads))


def find(matcher: Matcher[Any], column: _Strings, mode: Mode = "all", *, threads: int = 1) -> Any:
    """Return a column of lists: the matches in each row.

    A match is a struct of start, end, index and pattern, and of label if the matcher's labels are
    strings. Offsets count characters in a column of strings, and bytes in a binary one.
    """
    return _like(column, search_column(matcher, column, "find", mode, threads))


def mask(
    matcher: Matcher[AnyStr], column: _Strings, mask: AnyStr | None = None, *, threads: int = 1
) -> Any:
    """Return the column with `mask`, or '*', in place of each character that a match covers."""
    return _like(column, search_column(matcher, column, "mask", mask, threads), same_type=True)


def _is_a(column: object, library: str, name: str) -> bool:
    # A library that has not been imported cannot have made the column.
    return isinstance(column, getattr(sys.modules.get(library), name, ()))


def _like(column: Any, result: Column, *, same_type: bool = False) -> Any:
    """Hand `result` to the library that `column` came from."""
    if _is_a(column, "polars", "Series"):
        return sys.modules["polars"].Series(result).alias(column.name)
    if _is_a(column, "pandas", "Series"):
        pandas = sys.modules["pandas"]
        # pandas has imported pyarrow to export the column.
        values = pandas.arrays.ArrowExtensionArray(sys.modules["pyarrow"].array(result))
        series = pandas.Series(values, index=column.index, name=column.name)
        return series.astype(column.dtype) if same_type and column.dtype != object else series
    chunked = _is_a(column, "pyarrow", "ChunkedArray")
    if chunked or _is_a(column, "pyarrow", "Array"):
        pyarrow = sys.modules["pyarrow"]
        array = pyarrow.array(result)
        if same_type:
            array = _cast(array, column.type)
        return pyarrow.chunked_array([array]) if chunked else array
    return result


def _cast(array: Any, wanted: Any) -> Any:
    """`array` as type `wanted`, unless that cannot hold it."""
    pyarrow = sys.modules["pyarrow"]
    too_large = array.nbytes >= 1 << 31
    return array if too_large or pyarrow.types.is_null(wanted) else array.cast(wanted)
