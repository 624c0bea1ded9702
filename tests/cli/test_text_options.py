"""The flags for human text, and texts in other encodings than UTF-8."""

import codecs
import time

import pytest
from harness import cases


@cases("text")
def test_case(hayrake, case):
    hayrake.check(case)


@cases("human")
def test_options_together(hayrake, case):
    hayrake.check(case)


@pytest.mark.parametrize("encoding", ["utf-8", "latin1", "utf-16-le"])
def test_replace_keeps_the_case_in_any_encoding(hayrake, encoding):
    text = ("summer, Summer à SUMMER; " * 20000).encode(encoding)
    options = ("-i", "--keep-case", "--text-encoding", encoding.replace("-le", "le"))
    done = hayrake("replace", *options, "--with", "été", "-e", "summer", text=text)
    assert done.stdout == ("été, Été à ÉTÉ; " * 20000).encode(encoding)


def test_a_compiled_matcher_keeps_the_newer_options(hayrake):
    options = ("--spaces", "--repeats", "--lookalikes", "-w", "--word-chars", "+")
    hayrake("compile", "-o", "m.hrk", *options, "-e", "bad cat")
    done = hayrake("mask", "-f", "m.hrk", text="bааad\n cat, bad cat+")
    assert done.stdout == b"**********, bad cat+"
    assert b"--spaces --repeats --lookalikes" in hayrake("info", "-f", "m.hrk").stdout
    refused = hayrake("find", "-f", "m.hrk", "--word-chars", "#", status=2)
    assert b"--word-chars contradicts" in refused.stderr


def test_many_lost_signs_are_counted(hayrake):
    hayrake.write("tags", "".join(f"tag{number}+\n" for number in range(25)))
    message = hayrake("find", "--ignore-noise", "-f", "tags", status=1).stderr
    assert b"tags:1: " in message
    assert b"15 more" in message


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
    ],
)
def test_marked_text_has_the_offsets_of_its_utf8_form(hayrake, mark, encoding):
    text = "a😀北京 " * 30000
    patterns = ("-e", "😀北", "-e", "京 a")
    expected = hayrake("find", *patterns, text=text).stdout
    assert hayrake("find", *patterns, text=mark + text.encode(encoding)).stdout == expected


@pytest.mark.parametrize("encoding", ["gb18030", "big5", "euc-jp", "iso-2022-jp", "utf-7"])
def test_text_encoding_decodes_across_reads(hayrake, encoding):
    text = ("x北京" * 40000).encode(encoding)
    done = hayrake("count", "--text-encoding", encoding, "-e", "京x北", text=text)
    assert done.stdout.decode() == "39999\t京x北\n"


def test_what_is_invalid_in_an_encoding_hides_nothing_after_it(hayrake):
    done = hayrake("find", "--text-encoding", "gbk", "-e", "北", text=b"\xff\x81 \xb1\xb1\xb1")
    assert done.stdout.decode() == "7\t10\t北\n"


@pytest.mark.parametrize(
    ("command", "expected"), [("find", b"1\t2\tb\n"), ("mask", "a*".encode("utf-16"))]
)
def test_a_pipe_may_cut_the_mark(hayrake, command, expected):
    with hayrake.start(command, "-e", "b") as process:
        for byte in "ab".encode("utf-16"):
            process.stdin.write(bytes([byte]))
            time.sleep(0.02)
        assert process.communicate()[0] == expected


def test_binary_patterns_are_searched_in_the_bytes_of_a_marked_file(hayrake):
    text = "a".encode("utf-16")
    assert hayrake("find", "--hex", "-e", "6100", text=text).stdout == b"2\t4\t6100\n"
    assert hayrake("find", "--text-encoding", "none", "-e", "a", text=text).stdout == b"2\t3\ta\n"


@pytest.mark.parametrize(("encoding", "named"), [("gbk", b"gb18030"), ("utf-16-le", b"utf-16le")])
def test_a_text_that_needs_decoding_gets_one_warning(hayrake, encoding, named):
    for name in "abc":
        hayrake.write(name, "我们在北京工作\n", encoding)
    message = hayrake("find", "-e", "北京", "a", "b", "c", status=1).stderr
    assert message.count(b"\n") == 1
    assert b"--text-encoding " + named in message


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        ("cat", "我们在北京工作\n".encode("gbk")),
        ("上海", "我们在北京工作".encode() + b"\xff\n"),
        ("上海", bytes(range(256))),
        ("上海", b"a line with NULs\0\nand another"),
        ("上海", bytes(range(1, 255)) + b"\n\0"),
    ],
    ids=["ascii patterns", "one bad byte", "binary", "stray nul", "binary with a wide line end"],
)
def test_no_warning_where_decoding_would_not_help(hayrake, pattern, text):
    assert hayrake("find", "-e", pattern, text=text, status=1).stderr == b""


@pytest.mark.parametrize("command", ["find", "count", "grep", "mask"])
def test_the_warning_comes_after_any_amount_of_ascii(hayrake, command):
    hayrake.write("text", "plain\n" * 300_000 + "我们在北京工作\n", "gbk")
    done = hayrake(command, "-j1", "-e", "北京", "text", status=None)
    assert b"--text-encoding gb18030" in done.stderr


@pytest.mark.parametrize("cut", [1, 2, 3])
def test_a_read_that_cuts_the_first_character_brings_no_warning(hayrake, cut):
    face = "😀".encode()
    with hayrake.start("find", "-e", "a", "-e", "é") as process:
        process.stdin.write(b"a" + face[:cut])
        assert process.stdout.readline() == b"0\t1\ta\n"
        assert process.communicate(face[cut:] + b" and more") == (b"6\t7\ta\n", b"")


def test_unmarked_utf16_gets_the_warning_for_ascii_patterns_too(hayrake):
    done = hayrake("mask", "-e", "cat", text="a cat and a dog".encode("utf-16-be"))
    assert b"--text-encoding utf-16be" in done.stderr
