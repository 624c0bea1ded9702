"""Folders, pipes, and inputs and outputs that fail."""

import os
import random
import signal

import pytest
from terminal import read_some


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


def test_a_backslash_makes_a_sign_plain_inside_braces(hayrake):
    for name in ["a,b", "b", "c}d", "d"]:
        hayrake.write(f"top/{name}", "")
    assert searched(hayrake, r"--glob={a\,b,c\}d}", "top") == ["top/a,b", "top/c}d"]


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


@pytest.mark.parametrize("command", ["find", "grep", "mask"])
def test_a_compiled_matcher_may_be_copied_over_while_it_is_in_use(hayrake, command):
    hayrake.write("list", "".join(f"word{number}x\n" for number in range(20_000)))
    hayrake("compile", "-f", "list", "-o", "used.hrk")
    other = hayrake("compile", "-e", "other", "-o", "-").stdout
    expected = hayrake(command, "-f", "used.hrk", text="word1x\nother word19999x\n").stdout
    with hayrake.start(command, "-f", "used.hrk") as process:
        process.stdin.write(b"word1x\n")
        first = read_some(process.stdout.fileno())
        hayrake.write("used.hrk", other)
        rest, _ = process.communicate(b"other word19999x\n")
    assert (process.returncode, first + rest) == (0, expected)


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
