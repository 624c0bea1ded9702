"""What find and count print."""

import json
import random
from collections import Counter

import pytest
from harness import cases


@cases("core")
def test_case(hayrake, case):
    hayrake.check(case)


@cases("output")
def test_output_case(hayrake, case):
    hayrake.check(case)


def occurrences(patterns, text):
    found = []
    for pattern in patterns:
        start = text.find(pattern)
        while start >= 0:
            found.append((start, start + len(pattern), pattern))
            start = text.find(pattern, start + 1)
    return sorted(found)


@pytest.mark.parametrize("threads", ["1", "3"])
def test_a_large_file_gives_the_matches_of_a_plain_search(hayrake, threads):
    rng = random.Random(1)
    text = rng.randbytes(7_000_000).translate(b"acgt" * 64)
    starts = [rng.randrange(len(text) - 100) for _ in range(6)]
    starts += [(1 << 20) * 3 - 2, (120 << 10) - 2]  # across the ends of chunks
    patterns = [text[at : at + size] for at, size in zip(starts, [5, 6, 7, 58, 59, 80, 8, 9])]
    hayrake.write("text", text)
    hayrake.write("list", b"\n".join(patterns))
    expected = occurrences(patterns, text)
    counts = Counter(pattern for _, _, pattern in expected)

    found = hayrake("find", "-j", threads, "-f", "list", "text").stdout
    assert found == b"".join(b"%d\t%d\t%s\n" % match for match in expected)
    counted = hayrake("count", "-j", threads, "-f", "list", "text").stdout
    assert counted == b"".join(b"%d\t%s\n" % (counts[pattern], pattern) for pattern in patterns)


def test_every_pattern_of_a_long_list_is_printed_as_itself(hayrake):
    words = [b"<%d>" % number for number in range(140_000)]
    picked = [words[5], words[5 + (1 << 17)]] * 2
    hayrake.write("list", b"\n".join(words))
    found = hayrake("find", "-f", "list", text=b"".join(picked)).stdout
    assert [line.split(b"\t")[2] for line in found.splitlines()] == picked


def test_offsets_of_every_length_are_printed_right(hayrake):
    starts = [0, *(10**power + step for power in range(1, 9) for step in (-1, 0))]
    with hayrake.write("sparse", b"").open("wb") as file:
        for start in starts:
            file.seek(start)
            file.write(b"x")
    found = hayrake("find", "-e", "x", "sparse").stdout
    assert found == b"".join(b"%d\t%d\tx\n" % (start, start + 1) for start in starts)


def test_any_bytes_survive_both_formats(hayrake):
    patterns = [bytes([byte]) + b"!" for byte in range(256) if byte not in b"\n\r"]
    patterns += [b"\xc2\x9b", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xe0\x80\x80", "é😀".encode()]
    hayrake.write("list", b"\n".join(patterns))
    arguments = ["count", "--zeros", "--verbatim", "-f", "list"]

    lines = hayrake(*arguments, status=1).stdout.decode().split("\n")[:-1]
    fields = [line.removeprefix("0\t") for line in lines]
    assert all(field.isprintable() for field in fields)
    assert [f.encode().decode("unicode_escape").encode("latin-1") for f in fields] == patterns

    rows = map(json.loads, hayrake(*arguments, "--json", status=1).stdout.splitlines())
    assert [
        bytes.fromhex(row["pattern_hex"]) if "pattern_hex" in row else row["pattern"].encode()
        for row in rows
    ] == patterns


def test_a_path_stays_one_field(hayrake):
    hayrake.write('a\tb\n"c', "x")
    assert hayrake("find", "-e", "x", ".").stdout == b'./a\\tb\\n"c\t0\t1\tx\n'
    assert json.loads(hayrake("find", "--json", "-e", "x", ".").stdout)["path"] == './a\tb\n"c'
