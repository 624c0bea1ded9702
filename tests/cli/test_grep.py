"""grep against GNU grep."""

import os
import random
import subprocess

import pytest
from terminal import on_terminal

FLAGS = [
    *["-c", "-n", "-b", "-o", "-v", "-x", "-w", "-i", "-l", "-L", "-q", "-H", "-h", "-a"],
    *["-m0", "-m1", "-m3", "-A0", "-A2", "-B1", "-B3", "-C0", "-C1", "--color=always"],
]
WORDS = ["cat", "Cat", "cats", "at", "dog", "cat dog", "_cat", "a", "-", "bird", "fish", "", "\r"]


def some_lines(rng, count):
    lines = (" ".join(rng.choices(WORDS, k=rng.choice([0, 1, 1, 2, 4]))) for _ in range(count))
    return "\n".join(lines) + rng.choice(["", "\n"])


def agree(hayrake, *arguments, text=b"", ours=()):
    theirs = subprocess.run(
        ["grep", "-F", *arguments],
        input=text,
        capture_output=True,
        cwd=hayrake.folder,
        env={"PATH": os.environ["PATH"], "LC_ALL": "C"},
        check=False,
    )
    done = hayrake("grep", *ours, *arguments, text=text, status=None)
    assert (done.returncode, done.stdout) == (theirs.returncode, theirs.stdout), arguments
    assert done.stderr.count(b"binary") == theirs.stderr.count(b"binary"), arguments


@pytest.mark.parametrize("flag", FLAGS)
def test_each_flag(hayrake, flag):
    rng = random.Random(2)
    hayrake.write("a", some_lines(rng, 60))
    hayrake.write("b", "nothing\n")
    agree(hayrake, flag, "-e", "cat", "-e", "cat dog", "a")
    agree(hayrake, flag, "cat", "a", "b", "-", text=b"a\ncat")


@pytest.mark.parametrize("seed", range(4))
def test_random_combinations(hayrake, seed):
    rng = random.Random(seed)
    for _ in range(int(os.environ.get("HAYRAKE_GREP_ROUNDS", "50"))):
        paths = ["a", "b", "c"][: rng.randint(1, 3)]
        for path in paths:
            hayrake.write(path, some_lines(rng, rng.choice([0, 1, 8, 30])))
        words = rng.sample(WORDS[:-1], rng.randint(1, 3))
        patterns = [part for word in words for part in ("-e", word)]
        flags = rng.sample(FLAGS, rng.randint(1, 5))
        if "-x" in flags and "-w" in flags and len(words) == 1:
            flags.remove("-w")  # GNU grep 3.8 then takes the line feed into the match
        agree(hayrake, *flags, *patterns, *paths)


@pytest.mark.parametrize("threads", ["1", "3"])
def test_context_and_numbers_across_blocks(hayrake, threads):
    rng = random.Random(3)
    lines = [rng.choice(["cat", "dog", "x", "y", "z"]) * rng.randrange(90) for _ in range(30_000)]
    lines[7] = lines[21_000] = "needle"
    lines[15_000] = "long " * 250_000 + "needle"
    hayrake.write("big", "\n".join(lines))
    for flags in ["-c", "-vc", "-nb -C2", "-vn -A1 -B4", "-ob -m9000"]:
        agree(hayrake, *flags.split(), "-e", "cat", "-e", "dogdog", "big", ours=["-j", threads])
    for flags in ["-nb -B5500", "-n -m1 -A12000", "-l"]:
        agree(hayrake, *flags.split(), "needle", "big", ours=["-j", threads])


@pytest.mark.parametrize("flags", ["-n", "-c", "-vc", "-xc", "-l", "-L", "-a", "-ao", "-q", "-v"])
def test_binary_files(hayrake, flags):
    hayrake.write("early", b"cat\0cat\nno\n\0")
    hayrake.write("late", b"cat\nlast\0line")
    hayrake.write("none", b"dog\0")
    agree(hayrake, flags, "cat", "early", "late", "none")


@pytest.mark.parametrize("content", ["", "\n", "cat\n\n", "dog\n cat\na\tb"])
@pytest.mark.parametrize("flags", ["-c", "-vc", "-xn", "-L"])
def test_lists_are_verbatim(hayrake, content, flags):
    hayrake.write("list", content)
    agree(hayrake, flags, "-f", "list", text=b"cat\n\na cat\na\tb\na\n")


def test_recursion_and_errors(hayrake):
    hayrake.write("top/inner/a", "cat\n")
    for operands in [[], ["."], ["top"], ["top/"], ["top/inner/a"], ["missing", "top"]]:
        agree(hayrake, "-r", "cat", *operands)
    agree(hayrake, "-q", "cat", "missing", "top/inner/a")
    agree(hayrake, "-c", "cat\ndog", "missing", "top/inner/a")


def test_a_pattern_with_a_line_feed_hides_no_other(hayrake):
    done = hayrake("grep", "--hex", "-n", "-e", "610a62", "-e", "62", text="a\nb\n")
    assert done.stdout == b"2:b\n"


def test_a_pattern_with_nul_is_found_in_a_binary_file(hayrake):
    assert hayrake("grep", "-c", "--hex", "-e", "610062", text="a\0b\n").stdout == b"1\n"


def test_case_and_words_are_those_of_unicode(hayrake):
    done = hayrake("grep", "-iwo", "-e", "strasse", "-e", "ck", text="Straße\nStück\n")
    assert done.stdout.decode() == "Straße\n"


def test_a_terminal_gets_no_control_bytes(hayrake):
    hayrake.write("a", b"cat\t\x1b[2J\xff\r\n")
    assert on_terminal(hayrake, "grep", "cat", "a") == "cat\t\\x1b[2J\\xff\n"
