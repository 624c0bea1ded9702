"""Decodes lists with Python's codecs, corrected to what browsers and the command read."""

import codecs
import contextlib
import functools
import re

# Python's CP932 reads the bytes A0 and FD to FF as these. Windows has no such characters.
_NOT_CP932 = re.compile("[\uf8f0-\uf8f3]")


def _decode_as_browsers_do(error: UnicodeError) -> tuple[str, int]:
    """Read what the WHATWG Encoding Standard has and Python's codec lacks."""
    assert isinstance(error, UnicodeDecodeError)
    codec, pair = error.encoding, error.object[error.start : error.start + 2]
    if codec == "charmap" and 0x80 <= pair[0] < 0xA0:  # a hole in a Windows code page
        return chr(pair[0]), error.start + 1
    if codec == "gb18030" and pair[0] == 0x80:
        return "€", error.start + 1
    if codec in ("euc_jp", "iso2022_jp") and len(pair) == 2 and pair[0] >> 7 == pair[1] >> 7:
        codec, pair = "cp932", _as_shift_jis(pair)
    elif codec == "cp950":
        codec = "big5hkscs"
    else:
        raise error
    with contextlib.suppress(UnicodeError):
        if pair:
            return pair.decode(codec), error.start + 2
    raise error


def _as_shift_jis(pair: bytes) -> bytes:
    """The same row and cell of JIS X 0208, or nothing if the pair is none."""
    row, cell = ((byte & 0x7F) - 0x21 for byte in pair)
    if not (0 <= row < 94 and 0 <= cell < 94):
        return b""
    lead, trail = divmod(row * 94 + cell, 188)
    return bytes([lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 0x3F else 0x41)])


_AS_BROWSERS_DO = "hayrake.as_browsers_do"
codecs.register_error(_AS_BROWSERS_DO, _decode_as_browsers_do)


@functools.cache
def _corrections(codec: str) -> dict[int, str]:
    """Where Python has another character for a pair of bytes than that standard."""
    if codec == "EUC-JP":  # six signs of the first two rows, such as the wave dash
        pairs = [bytes([lead, trail]) for lead in (0xA1, 0xA2) for trail in range(0xA1, 0xFF)]
        right = [_as_shift_jis(pair).decode("cp932", "replace") for pair in pairs]
    elif codec == "CP950":  # the rows of kana, Cyrillic and circled numbers
        pairs = [bytes([lead, trail]) for lead in (0xC6, 0xC7) for trail in range(0x40, 0xFF)]
        right = [pair.decode("big5hkscs", "replace") for pair in pairs]
    else:
        return {}
    wrong = [pair.decode(codec, "replace") for pair in pairs]
    return {
        ord(old): new
        for old, new in zip(wrong, right, strict=True)
        if old != new and "\ufffd" not in old + new
    }


def decode(source: bytes, codec: str) -> tuple[bytes, bool] | None:
    """Give the UTF-8 and whether that is all, or None if there is no such codec."""
    try:
        text = source.decode(codec, _AS_BROWSERS_DO)
        if codec == "CP932" and (fault := _NOT_CP932.search(text)):
            return text[: fault.start()].encode(), False
        corrections = _corrections(codec)
        return (text.translate(corrections) if corrections else text).encode(), True
    except UnicodeDecodeError as error:
        return source[: error.start].decode(codec, "ignore").encode(errors="ignore"), False
    except UnicodeError:
        return b"", False
    except LookupError:
        return None
