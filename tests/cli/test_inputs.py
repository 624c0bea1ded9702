"""Folders, compressed files, pipes, and inputs and outputs that fail."""

import gzip
import os
import random
import signal
import subprocess

import pytest
from terminal import read_some

COMPRESSORS = ["gzip", "zstd", "xz", "bzip2"]


def compress(program, content):
    return subprocess.run([program, "-1c"], input=content, capture_output=True, check=True).stdout


def searched(hayrake, *arguments):
    return hayrake("grep", "-L", "absent", *arguments, status=1).stdout.decode().split()


def test_folders_go_in_byte_order_past_links_and_pipes(hayrake):
    for name in ["top/b", "top/a/z", "top/B", "top/.hidden", "top/c/d/e"]:
        hayrake.write(name, "")
    (hayrake.folder / "top/a/loop").symlink_to("..")
    (hayrake.folder / "top/dangling").symlink_to("nowhere")
    (hayrake.folder / "named").symlink_to("top/a")
    os.mkfifo(hayrake.folder / "top/pipe")
    expected = ["top/.hidden", "top/B", "top/a/z", "top/b", "top/c/d/e", "named/z"]
    assert searched(hayrake, "top", "named") == expected


@pytest.mark.parametrize(
    ("globs", "expected"),
    [
        ("*.c", "a.c lib/b.c lib/old/c.c"),
        ("*.c *.h !b.*", "a.c lib/old/c.c old.h"),
        ("!old*", "a.c lib/b.c"),
        ("!old*/", "a.c lib/b.c old.h"),
        ("!*.c b.c", "lib/b.c"),
        ("lib/*.c", "lib/b.c"),
        ("top/lib/*.c", "lib/b.c"),
        ("/*.c", "a.c"),
        ("lib/**", "lib/b.c lib/old/c.c"),
        ("**/[ac].c", "a.c lib/old/c.c"),
        ("*.{h,txt} {a,{c,d}}.c", "a.c lib/old/c.c old.h"),
    ],
)
def test_globs(hayrake, globs, expected):
    for name in ["a.c", "lib/b.c", "lib/old/c.c", "old.h"]:
        hayrake.write(f"top/{name}", "")
    hayrake.write("named", "")
    found = searched(hayrake, *(f"--glob={glob}" for glob in globs.split()), "top", "named")
    assert found == [*(f"top/{name}" for name in expected.split()), "named"]


def test_output_keeps_the_order_of_many_inputs(hayrake):
    rng = random.Random(4)
    sizes = [600_000 if number % 700 == 1 else rng.randrange(5) for number in range(1500)]
    names = [f"a-folder-with-a-name-to-fill-the-buffers/{number:04}" for number in range(1500)]
    for name, size in zip(names, sizes):
        hayrake.write(name, "x" * size)
    arguments = ["find", "-e", "x", names[0][:-5]]
    alone = hayrake(*arguments, "-j1").stdout
    assert alone.count(b"\n") == sum(sizes)
    same = hayrake(*arguments, "-j5").stdout == alone
    assert same


def test_a_large_file_among_others_keeps_its_place(hayrake):
    hayrake.write("small", "x")
    os.truncate(hayrake.write("large", "-x"), 70 << 20)
    done = hayrake("find", "-j3", "-e", "x", "small", "large", "large", "small")
    assert done.stdout.split()[::4] == [b"small", b"large", b"large", b"small"]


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


@pytest.mark.parametrize(
    ("command", "lines"),
    [
        ("find", [b"0\t3\tcat\n", b"4\t7\tcat\n"]),
        ("grep -n", [b"1:cat\n", b"2:cat\n"]),
    ],
)
def test_a_match_from_a_pipe_is_printed_at_once(hayrake, command, lines):
    with hayrake.start(*command.split(), "-e", "cat") as process:
        for line in lines:
            process.stdin.write(b"cat\n")
            assert read_some(process.stdout.fileno()) == line


def test_grep_leaves_an_endless_pipe_once_it_has_its_answer(hayrake):
    for flag in ["-q", "-l", "-m1"]:
        with hayrake.start("grep", flag, "cat") as process:
            process.stdin.write(b"cat\n")
            assert process.wait(60) == 0


def test_a_file_that_shrinks_is_reported(hayrake):
    path = hayrake.write("a", "x" * 1_000_000)
    with hayrake.start("find", "-e", "x", "a") as process:
        process.stdout.read(1)  # the command now waits for room in the pipe
        os.truncate(path, 10)
        _, errors = process.communicate()
    assert (process.returncode, errors) == (
        2,
        b"hayrake: a: the file shrank while it was being read\n",
    )


@pytest.mark.parametrize("signal_is_default", [True, False])
def test_a_closed_pipe_ends_the_command_quietly(hayrake, signal_is_default):
    hayrake.write("a", "x" * 1_000_000)
    with hayrake.start("find", "-e", "x", "a", "a", restore_signals=signal_is_default) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == -signal.SIGPIPE


@pytest.mark.parametrize("command", ["find", "count", "grep"])
def test_a_full_disk_is_an_error(hayrake, command):
    hayrake.write("a", "x\n" * 100_000)
    with open("/dev/full", "wb") as full:
        done = hayrake(command, "-e", "x", "a", "a", stdout=full, status=2)
    assert done.stderr == b"hayrake: cannot write the output: No space left on device\n"


def test_the_output_file_is_not_searched(hayrake):
    hayrake.write("a", "x\n")
    path = hayrake.write("out", "")
    with path.open("wb") as out:
        assert b"also the output" in hayrake("grep", "x", ".", stdout=out, status=2).stderr
    assert path.read_text() == "./a:x\n"


@pytest.mark.parametrize(
    ("command", "expected"), [("grep -l", "./text\n"), ("count --total", "1\n")]
)
def test_a_summary_may_go_into_the_folder_that_is_searched(hayrake, command, expected):
    hayrake.write("text", "cat")
    path = hayrake.write("summary", "")
    with path.open("wb") as output:
        hayrake(*command.split(), "-e", "cat", ".", stdout=output)
    assert path.read_text() == expected


@pytest.mark.parametrize("command", ["find", "count", "grep", "mask", "dna", "scan"])
def test_standard_input_is_not_both_the_list_and_the_text(hayrake, command):
    done = hayrake(command, "-f", "-", text="a=acca\n" if command == "scan" else "acca\n", status=2)
    assert b"already read as a list" in done.stderr
    assert done.stdout == b""


def test_a_pipe_that_does_not_block_is_waited_for(hayrake):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    with hayrake.start("find", "-e", "ab", stdin=reader) as process:
        os.close(reader)
        with open(writer, "wb", buffering=0) as pipe:
            for line in (b"0\t2\tab\n", b"3\t5\tab\n"):
                pipe.write(b"ab\n")
                assert process.stdout.readline() == line
    assert process.returncode == 0
