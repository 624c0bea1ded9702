"""grep against GNU grep."""

import os
import random
import subprocess

import pytest
from harness import PROGRAM, cases
from terminal import on_terminal, read_some

FLAGS = [
    *["-c", "-n", "-b", "-o", "-v", "-x", "-w", "-i", "-l", "-L", "-q", "-H", "-h", "-a"],
    *["-m0", "-m1", "-m3", "-A0", "-A2", "-B1", "-B3", "-C0", "-C1", "--color=always"],
    *["-Z", "-s", "-I", "-2", "-1n", "--line-buffered", "--label=in", "-U", "--colour=always"],
    *[
        "--group-separator=~",
        "--group-separator=",
        "--no-group-separator",
        "--no-ignore-case",
        "--null",
        "--silent",
    ],
]
WORDS = ["cat", "Cat", "cats", "at", "dog", "cat dog", "_cat", "a", "-", "bird", "fish", "", "\r"]


def some_lines(rng, count):
    lines = (" ".join(rng.choices(WORDS, k=rng.choice([0, 1, 1, 2, 4]))) for _ in range(count))
    return "\n".join(lines) + rng.choice(["", "\n"])


def agree(hayrake, *arguments, text=b"", ours=(), in_any_order=False):
    theirs = subprocess.run(
        ["grep", "-F", *arguments],
        input=text,
        capture_output=True,
        cwd=hayrake.folder,
        env={"PATH": os.environ["PATH"], "LC_ALL": "C"},
        check=False,
    )
    done = hayrake("grep", *ours, *arguments, text=text, status=None)
    if in_any_order:  # GNU grep takes a folder's files as the system lists them
        done.stdout, theirs.stdout = (sorted(run.stdout.splitlines()) for run in (done, theirs))
    assert (done.returncode, done.stdout) == (theirs.returncode, theirs.stdout), arguments
    assert done.stderr.count(b"binary") == theirs.stderr.count(b"binary"), arguments
    assert bool(done.stderr) == bool(theirs.stderr) or b"warning" in done.stderr, arguments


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
        null_data = rng.random() < 0.3
        for path in paths:
            text = some_lines(rng, rng.choice([0, 1, 8, 30]))
            hayrake.write(path, text.replace("\n", "\0").replace("-", "\n") if null_data else text)
        words = rng.sample(WORDS[:-1], rng.randint(1, 3))
        patterns = [part for word in words for part in ("-e", word)]
        flags = rng.sample(FLAGS, rng.randint(1, 6)) + ["-z"] * null_data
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
@pytest.mark.parametrize(
    "binary",
    ["", "-I", "-z", "-Iz", "-a -I", "-I --binary-files=text", "-a --binary-files binary", "-s"],
)
def test_binary_files(hayrake, flags, binary):
    hayrake.write("early", b"cat\0cat\nno\n\0")
    hayrake.write("late", b"cat\nlast\0line")
    hayrake.write("none", b"dog\0")
    agree(hayrake, flags, *binary.split(), "cat", "early", "late", "none")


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


@cases("grep")
def test_cases(hayrake, case):
    hayrake.check(case)


@pytest.mark.parametrize("flags", ["-12", "-1 -2", "-1n2", "-n10 -A1", "-A1 -3", "-C3 -0", "-01"])
def test_digits_are_lines_of_context(hayrake, flags):
    agree(hayrake, *flags.split(), "15", text="\n".join(map(str, range(40))).encode())


def test_nul_ends_lines_across_blocks(hayrake):
    hayrake.write("big", "a\ncat\0b\0" * 400_000 + "x" * 600_000 + "\0last cat")
    for flags in ["-zc", "-zvc", "-znb -B2 -m300000", "-zo"]:
        agree(hayrake, *flags.split(), "cat", "big", ours=["-j3"])


def test_where_a_file_turns_binary_does_not_depend_on_the_threads(hayrake):
    hayrake.write("big", "cat\n" * 100_000 + "\0" + "dog\n" * 600_000)
    alone, shared = (hayrake("grep", threads, "cat", "big").stdout for threads in ["-j1", "-j3"])
    assert len(alone) == len(shared)


@pytest.fixture
def tree(hayrake):
    for name in ["a.c", "b.h", "[x].c", "top/a.c", "top/.c", "top/old/a.h", "top/new/old", "out/z"]:
        hayrake.write(name, "cat\n")
    hayrake.write("globs", "*.h \r\n\r\n.c")
    (hayrake.folder / "top/link.c").symlink_to("../b.h")
    (hayrake.folder / "top/outside").symlink_to("../out")
    return hayrake


CHOICES = [
    *["--include=*.c", "--include=a.?", "--include=top/*", "--include=[ab].h", "--include=old"],
    *["--exclude=*.c", "--exclude=*", "--exclude=old/a.h", "--exclude=\\[x].c", "--exclude=link*"],
    *["--exclude-dir=old", "--exclude-dir=o*/", "--exclude-dir=top", "--exclude-dir=.*"],
    "--exclude-from=globs",
    *["--exclude-dir=top/old", "-r", "-R", "-dskip", "-drecurse", "-dread", "-Dskip", "-s"],
]
OPERANDS = ["a.c", "./b.h", "[x].c", "top", "top/", "./top/old", "top/old/a.h", "gone.c", "-", "."]


@pytest.mark.parametrize("seed", range(3))
def test_random_choices_of_files(tree, seed):
    rng = random.Random(seed)
    for _ in range(int(os.environ.get("HAYRAKE_GREP_ROUNDS", "50"))):
        flags = ["-r", *rng.sample(CHOICES, rng.randint(1, 4))]
        operands = rng.sample(OPERANDS, rng.randint(0, 3))
        agree(tree, *flags, "cat", *operands, text=b"cat\n", in_any_order=True)


@pytest.mark.parametrize("flags", ["-r", "-R", "-Rs"])
def test_links_that_lead_nowhere_or_back(tree, flags):
    (tree.folder / "top/old/back").symlink_to("..")
    agree(tree, flags, "cat", "top", in_any_order=True)
    (tree.folder / "top/dangling").symlink_to("nowhere")
    agree(tree, flags, "cat", "top", in_any_order=True)


@pytest.mark.parametrize(
    ("arguments", "read"),
    [
        ("top/pipe", True),
        ("-D skip top/pipe", False),
        ("-r top", False),
        ("-r -D read top", True),
        ("-R top", True),
        ("-R -D skip top", False),
        ("-r -D read links", False),
    ],
)
def test_which_named_pipes_are_read(hayrake, arguments, read):
    os.mkfifo(hayrake.write("top/a", "").with_name("pipe"))
    hayrake.write("links/a", "").with_name("link").symlink_to("../top/pipe")
    pipe = os.open(hayrake.folder / "top/pipe", os.O_RDWR)
    for program in (["grep"], [PROGRAM, "grep"]):
        os.write(pipe, b"cat\n")
        command = [*program, "-q", "cat", *arguments.split()]
        assert subprocess.run(command, cwd=hayrake.folder, timeout=60).returncode == (not read)
    os.close(pipe)


def test_quiet_reports_an_earlier_error_that_waits_behind_a_slow_file(hayrake):
    hayrake.write("slow", "no hit\n" * 3_000_000)
    hayrake.write("hit", "cat\n")
    agree(hayrake, "-q", "cat", "slow", "missing", "hit", ours=["-j3"])


def test_no_messages_does_not_hide_damage(hayrake):
    assert b"damaged" in hayrake("grep", "-s", "cat", text=b"\x1f\x8b\x08cut", status=2).stderr


def test_line_buffered_output_does_not_wait_for_the_next_input(hayrake):
    hayrake.write("a", "cat\n")
    os.mkfifo(hayrake.folder / "pipe")  # opening it waits for a writer
    with hayrake.start("grep", "--line-buffered", "cat", "a", "pipe") as process:
        try:
            assert read_some(process.stdout.fileno()) == b"a:cat\n"
        finally:
            (hayrake.folder / "pipe").write_text("")


@pytest.mark.parametrize("flag", ["-E", "-G", "-P", "-iE", "--extended-regexp", "--perl-regexp"])
def test_regular_expressions_are_refused(hayrake, flag):
    done = hayrake("grep", flag, "a|b", text="a|b\n", status=2)
    assert (done.stdout, b"only fixed strings" in done.stderr) == (b"", True)


def test_a_link_named_fgrep_is_grep(hayrake):
    link = hayrake.folder / "fgrep"
    link.symlink_to(PROGRAM)
    assert subprocess.check_output([link, "-n", "find"], input=b"a\nfind\n") == b"2:find\n"
    assert subprocess.check_output([link, "--version"]).startswith(b"hayrake ")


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
