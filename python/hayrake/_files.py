"""What the reader of lists needs from Python: the keywords, files and decompression."""

import importlib
import io
import operator
import os
import re
from collections.abc import Callable
from typing import Any, BinaryIO

_PIECE = 1 << 24

# By the first bytes of a file: the format's name, and the module that reads it.
_COMPRESSED = {
    rb"\x1f\x8b": ("gzip", "gzip"),
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": ("bzip2", "bz2"),
    rb"\xfd7zXZ\0": ("xz", "lzma"),
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": ("zstd", "compression.zstd"),
}


def take_settings(keywords: dict[str, Any]) -> tuple[Any, ...]:
    """Take the keywords for lists out of `keywords`, in the order that list_file.c reads."""

    def text(name: str, *, or_number: bool = False) -> str | None:
        value = keywords.pop(name, None)
        if or_number and hasattr(value, "__index__"):
            return str(operator.index(value))
        if value is not None and not isinstance(value, str):
            wanted = "a name, or a number from 1" if or_number else "a str"
            raise TypeError(f"{name} must be {wanted}, not {type(value).__name__}")
        return value

    header = keywords.pop("header", None)
    if header is not None and (not isinstance(header, int) or not 0 <= header < 2**32):
        raise ValueError(f"header must be the number of a line, or 0 for none, not {header!r}")
    if isinstance(keywords.get("comments"), str):  # as pandas and NumPy take it
        keywords["comment_prefix"] = keywords["comments"]
    return (
        text("format") or "auto",
        text("encoding"),
        *(
            text(name, or_number=True)
            for name in ("column", "label_column", "rule_column", "sheet")
        ),
        *map(text, ("separator", "split", "split_label", "comment_prefix")),
        -1 if header is None else header,
        *(keywords.pop(name, False) for name in ("hex", "verbatim", "comments", "stars", "binary")),
    )


def read(
    source: Any, most: int, decompress_zstd: Callable[[bytes, int], bytes] | None
) -> tuple[str, bytes]:
    """Give the name and the decompressed bytes of a path or of an open file."""
    if isinstance(source, str | bytes | os.PathLike):
        with open(source, "rb") as file:
            return read(file, most, decompress_zstd)
    if not hasattr(source, "read"):
        raise TypeError(
            f"a path or an open binary file is needed, not {type(source).__name__}; "
            "for patterns that you already have, call Matcher(patterns)"
        )
    name = getattr(source, "name", None)
    name = os.fsdecode(name) if name and isinstance(name, str | bytes | os.PathLike) else "<file>"
    if isinstance(source.read(0), str):
        raise TypeError(f"{name} is open as text; open it with mode 'rb'")
    data = _read_at_most(source, most)
    for start, (kind, module) in _COMPRESSED.items():
        if re.match(start, data):
            try:
                if kind == "zstd" and decompress_zstd:
                    data = decompress_zstd(data, most)
                else:
                    data = _read_at_most(
                        importlib.import_module(module).open(io.BytesIO(data)), most
                    )
            except ImportError as error:
                library = "libzstd" if kind == "zstd" else f"Python's module {module}"
                raise ValueError(
                    f"{name}: this {kind} file needs {library}, which was absent at build time; "
                    "decompress it first"
                ) from error
            except MemoryError:
                raise
            except Exception as error:  # each module has its own
                raise ValueError(f"{name}: a damaged {kind} file: {error}") from error
            break
    if len(data) > most:
        raise ValueError(f"{name}: a list may have at most {most} bytes")
    return name, data


def _read_at_most(file: BinaryIO, most: int) -> bytes:
    """Stops a little past `most`. It reads in pieces, since read(n) sets aside n bytes."""
    pieces, length = [], 0
    while length <= most and (piece := file.read(_PIECE)):
        pieces.append(piece)
        length += len(piece)
    return b"".join(pieces)


def inflate(source: bytes, length: int) -> bytes | None:
    """Unpack raw deflate data, but no more than a byte past `length`."""
    import zlib

    try:
        return zlib.decompressobj(-zlib.MAX_WBITS).decompress(source, length + 1)
    except zlib.error:
        return None
