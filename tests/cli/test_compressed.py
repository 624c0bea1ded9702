"""Compressed inputs: whole, cut, damaged, and arriving slowly."""

import bz2
import fcntl
import gzip
import lzma
import os
import random
import struct
import subprocess
import termios
import zlib

import pytest
from harness import cases
from terminal import read_some

COMPRESSORS = ["gzip", "zstd", "xz", "bzip2"]


def compress(program, content):
    return subprocess.run([program, "-1c"], input=content, capture_output=True, check=True).stdout


def unpacked(hayrake, *arguments, **options):
    """The text as the command reads it: `mask` copies what does not match."""
    return hayrake("mask", "-e", "absent", *arguments, **options).stdout


def some_text(size):
    rng = random.Random(size)
    words = [rng.randbytes(3).hex() for _ in range(500)]
    return " ".join(rng.choices(words, k=size // 7)).encode()


@cases("compressed")
def test_cases(hayrake, case):
    hayrake.check(case)


@pytest.mark.parametrize("program", COMPRESSORS)
def test_compression_is_told_by_content(hayrake, program):
    packed = compress(program, b"." * 300_000 + b"ca") + compress(program, b"t")
    hayrake.write("a.txt", packed)
    hayrake.write("empty", compress(program, b""))
    assert hayrake("find", "-e", "cat", "a.txt").stdout == b"300000\t300003\tcat\n"
    assert hayrake("find", "-e", "cat", text=packed).stdout == b"300000\t300003\tcat\n"
    assert hayrake("find", "-e", "cat", "empty", status=1).stderr == b""


@pytest.mark.parametrize("program", COMPRESSORS)
def test_every_truncation_is_reported_and_the_rest_searched(hayrake, program):
    packed = compress(program, b"some text to compress\n" * 20)
    cuts = [cut for cut in range(10, 2 * len(packed)) if cut != len(packed)]
    for cut in cuts:
        hayrake.write(f"cut/{cut}", (packed * 2)[:cut])
    hayrake.write("whole", "cat")
    done = hayrake("find", "-e", "cat", "cut", "whole", status=2)
    assert done.stdout == b"whole\t0\t3\tcat\n"
    assert done.stderr.count(f"truncated or damaged {program}".encode()) == len(cuts)


@pytest.mark.parametrize("program", COMPRESSORS)
def test_a_changed_byte_is_reported(hayrake, program):
    packed = bytearray(compress(program, random.Random(5).randbytes(5000)))
    packed[2500] ^= 1
    assert b"damaged" in hayrake("find", "-e", "cat", text=bytes(packed), status=2).stderr


@pytest.mark.parametrize("program", ["gzip", "xz", "bzip2"])
def test_padding_after_compressed_data_is_harmless(hayrake, program):
    padded = compress(program, b"cat") + bytes(512)
    assert hayrake("find", "-e", "cat", text=padded).stdout == b"0\t3\tcat\n"


@pytest.mark.parametrize("member", range(3))
@pytest.mark.parametrize("from_end", [8, 4], ids=["checksum", "length"])
def test_every_gzip_member_is_checked(hayrake, member, from_end):
    members = [bytearray(gzip.compress(b"cat" * size)) for size in (1, 100_000, 2)]
    members[member][-from_end] ^= 1
    done = hayrake("count", "-e", "cat", text=b"".join(members), status=2)
    assert b"damaged gzip" in done.stderr


def test_a_gzip_member_after_padding_is_not_passed_over_in_silence(hayrake):
    packed = gzip.compress(b"dog") + bytes(100_000) + gzip.compress(b"cat")
    assert b"stray bytes" in hayrake("find", "-e", "cat", text=packed, status=2).stderr


def test_text_that_begins_like_a_compressed_file_is_text(hayrake):
    for text in ["B", "BZh9 cat", "P*M", "\x1f"]:
        assert hayrake("count", "--total", "-e", text, text=text).stdout == b"1\n"


def test_compressed_utf16_is_decoded(hayrake):
    packed = compress("gzip", ("é" * 100_000 + "cat").encode("utf-16"))
    assert hayrake("find", "-e", "cat", text=packed).stdout == b"200000\t200003\tcat\n"


@pytest.mark.parametrize("kind", range(16))
def test_zstd_may_begin_with_any_skippable_frame(hayrake, kind):
    skippable = struct.pack("<II", 0x184D2A50 + kind, 3) + b"dog"
    assert (
        unpacked(hayrake, text=(skippable + compress("zstd", b"cat")) * 2 + skippable) == b"catcat"
    )
    assert unpacked(hayrake, text=skippable) == b""
    assert unpacked(hayrake, text=skippable[:-1], status=2) == b""


def test_zstd_may_have_a_long_window(hayrake):
    packed = subprocess.check_output(["zstd", "--long=28", "-c"], input=b"cat")
    assert unpacked(hayrake, text=packed) == b"cat"


def test_xz_may_be_padded_between_streams(hayrake):
    assert unpacked(hayrake, text=(compress("xz", b"cat") + bytes(8)) * 2) == b"catcat"


def decodable(program, packed):
    """What an independent reader gets out of a file that is cut."""
    if program == "zstd":
        return subprocess.run(["zstd", "-dc"], input=packed, capture_output=True).stdout
    if program == "gzip":
        return zlib.decompressobj(31).decompress(packed)
    reader = lzma.LZMADecompressor() if program == "xz" else bz2.BZ2Decompressor()
    return reader.decompress(packed) + b"".join(iter(lambda: reader.decompress(b""), b""))


@pytest.mark.parametrize("program", COMPRESSORS)
@pytest.mark.parametrize("size", [200, 400_000])
def test_what_precedes_a_cut_stands(hayrake, program, size):
    text = some_text(size)
    packed = compress(program, text)
    assert unpacked(hayrake, text=packed[:-1], status=2) == text
    held_back = 2 if program == "gzip" else 0  # ISA-L decodes up to three symbols as one
    for cut in random.Random(6).sample(range(10, len(packed)), 12):
        read = unpacked(hayrake, text=packed[:cut], status=2)
        assert text.startswith(read)
        assert len(read) >= len(decodable(program, packed[:cut])) - held_back


def gzip_with_every_header_field(content):
    header = b"\x1f\x8b\x08\x1e" + bytes(6) + b"\x06\0BC\x02\0\0\0" + b"name\0comment\0"
    header += struct.pack("<H", zlib.crc32(header) & 0xFFFF)
    return header + gzip.compress(content)[10:]


@pytest.mark.parametrize("program", [*COMPRESSORS, "fields"])
def test_a_read_may_end_after_any_byte(hayrake, program):
    text = some_text(300)
    packed = gzip_with_every_header_field(text) if program == "fields" else compress(program, text)
    with hayrake.start("mask", "-e", "absent") as process:
        for byte in packed * 2:
            process.stdin.write(bytes([byte]))
            while process.poll() is None and any(
                fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4))
            ):
                os.sched_yield()
        assert process.communicate() == (text * 2, b"")


def test_a_gzip_stream_that_is_flushed_is_searched_at_once(hayrake):
    packer = zlib.compressobj(wbits=31)
    with hayrake.start("grep", "cat") as process:
        for line in [b"a cat\n", b"another cat\n"]:
            process.stdin.write(packer.compress(line) + packer.flush(zlib.Z_SYNC_FLUSH))
            assert read_some(process.stdout.fileno()) == line


@pytest.mark.parametrize("size", [1_000_000, 9 << 20])
def test_decompressing_on_another_thread_changes_nothing(hayrake, size):
    text = b"first\n" + random.Random(7).randbytes(size // 2).hex().encode()[6:]
    packed = gzip.compress(text, 1)
    hayrake.write("whole", packed)
    hayrake.write("cut", packed[:-5])
    same = unpacked(hayrake, "-j2", "whole") == unpacked(hayrake, "-j2", "cut", status=2) == text
    assert same
    assert hayrake("grep", "-j2", "-m1", "first", "cut").stdout == b"first\n"
