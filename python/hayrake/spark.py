"""Search a column of a Spark DataFrame. Install `hayrake[spark]` on the driver and the executors.

Each function gives a Column for `select`, `where` or `withColumn`, with the values that its
namesake in `hayrake.columns` gives. The matcher is saved once, Spark copies the file once to each
executor, and the Python workers there map it, so that they share its memory.
"""

import functools
import hashlib
import tempfile
import threading
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any, AnyStr

try:
    import pandas
    import pyarrow
    from pyspark.sql import Column, SparkSession, functions
    from pyspark.sql.pandas.types import from_arrow_type
    from pyspark.sql.types import ArrayType, DataType
except ImportError as error:
    raise ImportError(
        "hayrake.spark needs PySpark 3.5 or later, pandas and pyarrow: pip install 'hayrake[spark]'"
    ) from error

from . import columns
from ._core import Match, Matcher
from ._typing import DisjointMode, Groups, Mode

__all__ = ["contains", "count", "find", "mask", "replace"]

_lock = threading.Lock()
_saved: weakref.WeakKeyDictionary[Matcher[Any], Path] = weakref.WeakKeyDictionary()
_shipped: weakref.WeakKeyDictionary[SparkSession, set[Path]] = weakref.WeakKeyDictionary()


def contains(matcher: Matcher[Any], column: Column | str, *, groups: Groups = None) -> Column:
    """Return a column of booleans: whether anything matches in each row."""
    return _apply(columns.contains, matcher, column, groups=groups)


def count(
    matcher: Matcher[Any], column: Column | str, mode: Mode = "all", *, groups: Groups = None
) -> Column:
    """Return a column of integers: the number of matches in each row."""
    return _apply(columns.count, matcher, column, mode, groups=groups)


def find(
    matcher: Matcher[Any], column: Column | str, mode: Mode = "all", *, groups: Groups = None
) -> Column:
    """Return a column of arrays: the matches in each row, as `hayrake.columns.find` gives them.

    Offsets count from 0, whereas Spark's `substring` counts from 1.
    """
    return _apply(columns.find, matcher, column, mode, groups=groups)


def mask(
    matcher: Matcher[AnyStr],
    column: Column | str,
    mask: AnyStr | None = None,
    *,
    groups: Groups = None,
) -> Column:
    """Return the column with `mask`, or '*', in place of each character that a match covers."""
    return _apply(columns.mask, matcher, column, mask, groups=groups)


def replace(
    matcher: Matcher[AnyStr],
    column: Column | str,
    replacement: AnyStr | Callable[[Match[AnyStr]], AnyStr] | None = None,
    mode: DisjointMode = "longest",
    *,
    groups: Groups = None,
    keep_case: bool = False,
) -> Column:
    """Return the column with each match replaced, as `Matcher.replace` does it."""
    return _apply(
        columns.replace, matcher, column, replacement, mode, groups=groups, keep_case=keep_case
    )


def _apply(
    operation: Callable[..., Any],
    matcher: Matcher[Any],
    column: Column | str,
    *arguments: object,
    groups: Groups,
    **keywords: object,
) -> Column:
    # A search of no rows checks the arguments here, and not in a task, and gives the result's type.
    result_type = operation(matcher, pyarrow.nulls(0), *arguments).type
    if groups is not None:  # the file has numbers in place of names
        keywords["groups"] = list(memoryview(matcher._group_numbers(groups)).cast("I"))
    name, binary = _ship(matcher), matcher.binary

    # Spark pickles this with every task, so it refers to the file and not to the matcher.
    def search(batch: pyarrow.Array) -> pyarrow.Array:
        return operation(_mapped(name, binary), batch, *arguments, **keywords)

    return _udf(search, operation.__name__, _spark_type(result_type))(column)


def _spark_type(arrow_type: pyarrow.DataType) -> DataType:
    if pyarrow.types.is_large_list(arrow_type):  # which Spark 3.5 does not know
        return ArrayType(from_arrow_type(arrow_type.value_type))
    return from_arrow_type(arrow_type)


def _udf(
    search: Callable[[pyarrow.Array], pyarrow.Array], name: str, result_type: DataType
) -> Callable[[Column | str], Column]:
    """Before 4.1, Spark hands a function its batches only through pandas."""

    def search_series(batch: pandas.Series) -> pandas.Series:
        return search(pyarrow.array(batch)).to_pandas(integer_object_nulls=True)

    search.__name__ = search_series.__name__ = name  # which Spark names the column by
    makers: dict[str, Callable[..., Callable[[Column | str], Column]]] = vars(functions)
    if "arrow_udf" in makers:
        return makers["arrow_udf"](search, result_type)
    return makers["pandas_udf"](search_series, result_type)


@functools.cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    """Lasts as long as the driver, which serves the files to executors that join later."""
    return tempfile.TemporaryDirectory(prefix="hayrake-")


def _save(matcher: Matcher[Any]) -> Path:
    """Name the file by its content, so that an equal matcher is not shipped again."""
    unnamed = Path(_folder().name, "unnamed")
    matcher._save_numbered(unnamed)
    with unnamed.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    return unnamed.replace(unnamed.with_name(f"hayrake-{digest}.hrk"))


def _ship(matcher: Matcher[Any]) -> str:
    """Give the name by which the executors of the active session know the matcher's file."""
    session = SparkSession.active()
    with _lock:
        if matcher not in _saved:
            _saved[matcher] = _save(matcher)
        path = _saved[matcher]
        shipped = _shipped.setdefault(session, set())
        if path not in shipped:
            _add_file(session, str(path))
            shipped.add(path)
    return path.name


def _add_file(session: SparkSession, path: str) -> None:
    if isinstance(session, SparkSession):
        session.sparkContext.addFile(path)
    else:  # a session of Spark Connect, which has no context
        session.addArtifacts(path, file=True)


@functools.lru_cache(maxsize=64)
def _mapped(name: str, binary: bool) -> Matcher[Any]:
    """Runs in a worker, which Spark reuses from task to task."""
    from pyspark import SparkFiles

    return Matcher.load(SparkFiles.get(name), binary=binary)
