"""What differs between systems, for the command that $HAYRAKE names on the port $HAYRAKE_PORT."""

import gzip
import os
import pty
import subprocess
from pathlib import Path

import pytest

PROGRAM = Path(os.environ["HAYRAKE"]).resolve()
PORT = os.environ.get("HAYRAKE_PORT", "native")
TIMEOUT = 120

only_windows = pytest.mark.skipif(PORT != "windows", reason="only Windows does this")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def hayrake(*arguments, text=b"", status=0):
    """Give standard output, or standard error if the status is that of an error."""
    done = subprocess.run([PROGRAM, *arguments], input=text, capture_output=True, timeout=TIMEOUT)
    assert done.returncode == status, done.stderr
    return done.stderr if status == 2 else done.stdout


def test_arguments_and_paths_are_unicode():
    write("词表.txt", "干草\n")
    write("农场 😀/é.txt", 'a 干草 "😀\\')
    found = hayrake("find", "-f", "词表.txt", "-e", '"😀\\', "农场 😀").decode()
    assert found == '农场 😀/é.txt\t2\t8\t干草\n农场 😀/é.txt\t9\t15\t"😀\\\\\n'
    assert "无.txt: No such file".encode() in hayrake("find", "-e", "a", "无.txt", status=2)


def test_a_path_may_be_longer_than_260_characters():
    deep = "/".join(["d" * 100] * 4)
    write(f"{deep}/a.txt", "hay")
    hayrake("mask", "-e", "hay", "--in-place", "d" * 100)
    assert Path(deep, "a.txt").read_text() == "***"


def test_the_standard_streams_carry_every_byte():
    text = b"\r\n\n\x1a" + bytes(range(256)) * 1000
    assert hayrake("mask", "-e", "hay", text=text + b"hay") == text + b"***"
    matcher = hayrake("compile", "-e", "hay", "-o", "-")
    write("a.txt", "hay")
    assert hayrake("find", "-f", "-", "a.txt", text=matcher) == b"0\t3\thay\n"


def test_a_closed_pipe_ends_the_command_quietly():
    write("a.txt", "hay " * 500_000)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([PROGRAM, "find", "-e", "hay", "a.txt"], **pipes) as process:
        assert process.stdout.readline() == b"0\t3\thay\n"
        process.stdout.close()
        assert process.wait(TIMEOUT) in (-13, 141)
        assert process.stderr.read() == b""


def test_a_terminal_shows_the_match_in_colour():
    write("a.txt", "é hay\n")
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""}
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], terminal)
    command = [PROGRAM, "grep", "hay", "a.txt"]
    subprocess.run(command, env=environment, timeout=TIMEOUT, check=True, **streams)
    shown = b""
    while b"hay" not in shown:
        shown += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    before = shown[: shown.index(b"hay")]
    assert b"31m" in before[before.index("é".encode()) :]


@pytest.mark.parametrize(
    ("name", "codec", "word"),
    [
        ("utf-16le", "utf-16-le", "干😀"),
        ("utf-16be", "utf-16-be", "干😀"),
        ("utf-32le", "utf-32-le", "干😀"),
        ("utf-32be", "utf-32-be", "干😀"),
        ("gbk", "gbk", "干草"),
        ("big5", "cp950", "乾草"),
        ("shift_jis", "cp932", "干し草ｱ"),
        ("euc-jp", "euc_jp", "干し草ｱ"),
        ("euc-kr", "cp949", "건초"),
        ("windows-1251", "cp1251", "сено"),
        ("koi8-r", "koi8_r", "сено"),
        ("latin1", "cp1252", "fœné"),
        ("iso-8859-2", "iso8859_2", "źdźbło"),
        ("tis-620", "cp874", "ฟาง"),
        ("cp850", "cp850", "Heué"),
    ],
)
def test_lists_and_texts_are_read_and_written_in_their_encoding(name, codec, word):
    write("list.txt", f"{word}\n".encode(codec))
    options = ["-f", "list.txt", "--encoding", name, "--text-encoding", name]
    masked = hayrake("mask", *options, text=f"{word[0]} {word}.".encode(codec))
    assert masked.decode(codec) == f"{word[0]} {'*' * len(word)}."

    def replace(replacement, status=0):
        return hayrake(
            "replace", *options, "--with", replacement, text=word.encode(codec), status=status
        )

    if PORT == "musl" and name in ("gbk", "big5", "euc-kr"):
        assert b"cannot be written" in replace(word[::-1], status=2)
    else:
        assert replace(word[::-1]).decode(codec) == word[::-1]
    if not name.startswith(("utf", "gbk")):
        assert b"cannot be written" in replace("א", status=2)


@pytest.mark.skipif(PORT == "windows", reason="Wine has only the two-byte part")
def test_the_four_byte_characters_of_gb18030_are_read():
    word = "ß건\U00010000😀𠮷\U0010fffd"
    found = hayrake(
        "find", "--text-encoding", "gb18030", "--chars", "-e", word, text=word.encode("gb18030")
    )
    assert found.decode() == f"0\t6\t{word}\n"


def test_an_unknown_encoding_is_refused():
    assert b"unknown encoding" in hayrake("find", "-e", "a", "--text-encoding", "cp1", status=2)


def test_gzip_is_read_or_refused_by_name():
    packed = gzip.compress(b"hay")
    if PORT == "musl":
        assert b"gzip" in hayrake("find", "-e", "hay", text=packed, status=2)
    else:
        assert hayrake("find", "-e", "hay", text=packed) == b"0\t3\thay\n"


@pytest.mark.parametrize(
    ("glob", "taken"),
    [
        ("*.txt", "a.txt ab.txt"),
        ("?.*", "1.c [.c a.txt"),
        ("*b*t", "ab.txt"),
        ("[0-9[].c", "1.c [.c"),
        ("[!a]*", "1.c [.c"),
        ("[[:digit:]]*", "1.c"),
        ("[.c", "[.c"),
        ("\\[.?", "[.c"),
    ],
)
def test_a_glob_means_what_it_does_in_a_posix_shell(glob, taken):
    for name in ["a.txt", "ab.txt", "1.c", "[.c"]:
        write(f"in/{name}", "hay")
    listed = hayrake("grep", "-l", "hay", "-g", glob, "in").decode()
    assert listed.split() == [f"in/{name}" for name in taken.split()]


@only_windows
def test_wildcards_in_an_operand_are_expanded():
    for name in ["b.txt", "a.txt", "c.log", "in/d.txt"]:
        write(name, "hay\n")
    assert hayrake("grep", "hay", "*.txt") == b"a.txt:hay\nb.txt:hay\n"
    assert hayrake("grep", "-l", "hay", "in\\?.txt", "-g", "d*") == b"in\\d.txt\n"
    assert hayrake("grep", "-l", "hay", "in\\", "-g", "d*") == b"in\\d.txt\n"
    assert b"*.md: No such file" in hayrake("grep", "hay", "*.md", status=2)


@only_windows
def test_a_picture_is_made_by_the_dot_on_the_path(monkeypatch):
    source = "#include <stdio.h>\nint main(int n, char **a) { printf(a[2]); putchar(getchar()); }"
    write("bin/dot.c", source)
    subprocess.run(["x86_64-w64-mingw32-gcc", "bin/dot.c", "-o", "bin/dot.exe"], check=True)
    assert b"install Graphviz" in hayrake("draw", "-e", "he", "-o", "a.svg", status=2)
    assert os.listdir() == ["bin"]
    monkeypatch.setenv("WINEPATH", f"Z:{Path('bin').resolve()}")
    hayrake("draw", "-e", "he", "-o", "a.svg")
    assert Path("a.svg").read_bytes() == b"svg" + hayrake("draw", "-e", "he")[:1]


def test_files_that_are_open_or_mapped_are_replaced():
    hayrake("compile", "-e", "hay", "-o", "a.hrk")
    hayrake("compile", "-f", "a.hrk", "-o", "a.hrk")
    write("a.txt", "a hay\r\n")
    hayrake("replace", "-f", "a.hrk", "--with", "hay hay", "--in-place", "a.txt", "./a.txt")
    assert Path("a.txt").read_bytes() == b"a hay hay\r\n"
    assert sorted(os.listdir()) == ["a.hrk", "a.txt"]


def test_threads_rewrite_each_file_once_however_it_is_named():
    names = [f"in/{number:02}" for number in range(40)]
    for name in names:
        write(name, "hay")
    twice = [path for name in names for path in (name, "in", f"./{name}")]
    hayrake("replace", "-j", "8", "-e", "hay", "--with", "hay hay", "--in-place", *twice)
    assert sorted(f"in/{name}" for name in os.listdir("in")) == names
    assert {Path(name).read_bytes() for name in names} == {b"hay hay"}


def test_threads_keep_the_order_of_files_and_of_lines():
    for number in range(40):
        write(f"in/{number:02}", f"hay {number}\n")
    listed = hayrake("grep", "-h", "-j", "8", "hay", "in").decode()
    assert listed.splitlines() == [f"hay {number}" for number in range(40)]
    write("long", ("." * 996 + "HÄY") * 5000)
    found = hayrake("find", "-j", "8", "-i", "-w", "-e", "häy", "long").decode()
    assert [int(line.split()[0]) for line in found.splitlines()] == [*range(996, 5_000_000, 1000)]


def test_a_file_may_be_longer_than_4_gib():
    write("sparse", "hay\n")
    os.truncate("sparse", 2**32 + 1)
    assert hayrake("grep", "-l", "-j", "1", "hay", "sparse") == b"sparse\n"


@pytest.mark.skipif(PORT != "i686", reason="only there have `long` and `size_t` both 32 bits")
def test_offsets_past_4_gib_keep_64_bits():
    start, pattern = 2**32 + 5, "a needle in the hay"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([PROGRAM, "find", "-j", "1", "-e", pattern], **pipes) as process:
        zeros = bytes(2**20)
        for _ in range(start // len(zeros)):
            process.stdin.write(zeros)
        found, _ = process.communicate(zeros[: start % len(zeros)] + pattern.encode(), TIMEOUT)
    assert found.decode() == f"{start}\t{start + len(pattern)}\t{pattern}\n"
