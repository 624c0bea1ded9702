"""mask and replace."""

import codecs
import gzip
import os
import random
import re
import resource
import signal
import time
from pathlib import Path

import pytest

LABELS = {"北京": "京城", "京a": "", "aa": "北", "a": "b"}


def masked(text, patterns):
    letters = list(text)
    for pattern in patterns:
        for match in re.finditer(f"(?={pattern})", text):
            letters[match.start() : match.start() + len(pattern)] = "*" * len(pattern)
    return "".join(letters)


def replaced(text, labels):
    longest_first = "|".join(sorted(labels, key=len, reverse=True))
    return re.sub(longest_first, lambda match: labels[match[0]], text)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["mask", "--with", "█"], "████ ██"),
        (["mask", "--with", ""], " "),
        (["replace", "--with", "<>"], "<> <>"),
        (["replace", "--with", ""], " "),
        (["replace", "--with", "<>", "--mode", "first"], "<>ld <>"),
    ],
)
def test_with_gives_the_new_text(hayrake, arguments, expected):
    done = hayrake(*arguments, "-e", "go", "-e", "gold", "-e", "北京", text="gold 北京")
    assert done.stdout.decode() == expected


def test_text_without_a_match_is_copied_with_status_0(hayrake):
    text = b"\xef\xbb\xbf" + bytes(range(256)) + b"\r\n"
    assert hayrake("mask", "-e", "cat", text=text).stdout == text
    assert hayrake("replace", "--with", "x", "-e", "cat", text=b"").stdout == b""


def test_replace_refuses_a_row_without_a_label(hayrake):
    hayrake.write("list", "cat\tdog\n\nbird\n")
    done = hayrake("replace", "-f", "list", text="cat", status=2)
    assert done.stdout == b""
    assert b'list:3: "bird" has no label' in done.stderr
    assert b"--with" in hayrake("replace", "-e", "cat", status=2).stderr


def test_replace_warns_of_two_labels_for_one_pattern(hayrake):
    hayrake.write("list", "cat\tdog\ncat\tbird\n")
    done = hayrake("replace", "-f", "list", text="cat")
    assert done.stdout == b"dog"
    assert b"list:2:" in done.stderr


def test_replace_refuses_overlapping_matches(hayrake):
    assert b"overlap" in hayrake("replace", "--mode=all", "--with=x", "-e", "a", status=2).stderr


@pytest.mark.parametrize(
    ("mark", "encoding", "invalid", "options"),
    [
        (b"", "utf-8", b"\xe5\x8c \xff", []),
        (codecs.BOM_UTF16_LE, "utf-16-le", b"\x00\xd8 \x00\x00\xdc", []),
        (codecs.BOM_UTF16_BE, "utf-16-be", b"\xd8\x00\x00 \xdc\x00", []),
        (b"", "utf-16-le", b"\x00\xdc", ["--text-encoding", "utf-16"]),
        (b"", "gb18030", b"\xff\x81 ", ["--text-encoding", "gb18030"]),
        # Two codes of one character, which encoding it again would make one.
        (b"", "cp932", b"\x87\x90\x81\xe0\x81 ", ["--text-encoding", "cp932"]),
    ],
)
def test_every_byte_outside_a_match_stays(hayrake, mark, encoding, invalid, options):
    rng = random.Random(2)
    letters = "北京a \n" + ("" if encoding == "cp932" else "😀")
    pieces = ["".join(rng.choices(letters, k=rng.randrange(3000))) for _ in range(70)]

    def saved(change):
        return mark + invalid.join(change(piece).encode(encoding) for piece in pieces) + b"\x81"

    hayrake.write("text", saved(str))
    hayrake.write("list.json", repr(LABELS).replace("'", '"'))
    arguments = (*options, "-f", "list.json", "text")
    assert hayrake("mask", *arguments).stdout == saved(lambda piece: masked(piece, LABELS))
    assert hayrake("replace", *arguments).stdout == saved(lambda piece: replaced(piece, LABELS))


@pytest.mark.parametrize("command", ["mask", "replace"])
def test_a_large_utf16_file_on_threads_comes_out_as_its_utf8_form_does(hayrake, command):
    text = "".join(random.Random(3).choices("北京Ａａﬁß-e\u0301 😀", k=20011)) * 52
    hayrake.write("narrow", text)
    hayrake.write("wide", text, "utf-16")
    arguments = ("--with=<>", "-i", "--no-accents", "--ignore=-", "-e北京", "-eafi", "-esse")
    expected = hayrake(command, "-j1", *arguments, "narrow").stdout.decode()
    assert "<>" in expected
    assert hayrake(command, "-j2", *arguments, "wide").stdout == expected.encode("utf-16")


def test_a_letter_that_could_take_an_accent_keeps_its_place(hayrake):
    done = hayrake("mask", "--text-encoding", "cp1258", "-e", "b", text=b"a\xecabe\xec")
    assert done.stdout == b"a\xeca*e\xec"


def test_an_encoding_with_shift_states_is_refused(hayrake):
    done = hayrake("mask", "--text-encoding", "iso-2022-jp", "-e", "a", text="a", status=2)
    assert b"shift states" in done.stderr


def test_in_place_keeps_permissions_links_and_untouched_files(hayrake):
    script = hayrake.write("folder/script", "a cat\n", "utf-16")
    script.chmod(0o751)
    plain = hayrake.write("folder/plain", "a dog\n")
    os.utime(plain, (1, 1))
    target = hayrake.write("target", "cat")
    (hayrake.folder / "link").symlink_to("target")

    assert hayrake("mask", "--in-place", "-e", "cat", "folder", "link").stdout == b""
    assert script.read_bytes() == "a ***\n".encode("utf-16")
    assert script.stat().st_mode & 0o7777 == 0o751
    assert plain.stat().st_mtime == 1
    assert (hayrake.folder / "link").is_symlink()
    assert target.read_text() == "***"
    assert sorted(os.listdir(script.parent)) == ["plain", "script"]


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_in_place_keeps_the_owner(hayrake):
    path = hayrake.write("text", "cat")
    os.chown(path, 12, 34)
    hayrake("mask", "--in-place", "-e", "cat", "text")
    assert (path.read_text(), path.stat().st_uid, path.stat().st_gid) == ("***", 12, 34)


def test_in_place_keeps_extended_attributes(hayrake):
    path = hayrake.write("text", "cat")
    attributes = {"user.origin": b"a\0b", "user.empty": b""}
    try:
        for name, value in attributes.items():
            os.setxattr(path, name, value)
    except OSError as error:
        pytest.skip(f"the file system takes no attributes: {error}")
    hayrake("mask", "--in-place", "-e", "cat", "text")
    assert path.read_text() == "***"
    assert {name: os.getxattr(path, name) for name in attributes} == attributes


def test_in_place_warns_of_other_hard_links(hayrake):
    os.link(hayrake.write("text", "cat"), hayrake.folder / "other")
    assert b"hard links" in hayrake("mask", "--in-place", "-e", "cat", "text").stderr


def test_in_place_rewrites_a_file_once_however_often_it_is_named(hayrake):
    path = hayrake.write("folder/text", "a")
    hayrake("replace", "--in-place", "-e", "a", "--with", "aa", "folder", "folder/text", "folder")
    assert path.read_text() == "aa"


def test_in_place_leaves_standard_input_alone_when_a_folder_is_empty(hayrake):
    (hayrake.folder / "empty").mkdir()
    done = hayrake("mask", "--in-place", "-e", "cat", "empty", text="cat")
    assert (done.stdout, done.stderr) == (b"", b"")


def test_in_place_refuses_what_it_cannot_write_back_and_goes_on(hayrake):
    assert b"standard input" in hayrake("mask", "--in-place", "-e", "a", status=2).stderr
    packed = gzip.compress(b"cat")
    paths = hayrake.write("packed", packed), hayrake.write("plain", "cat")
    done = hayrake("mask", "--in-place", "-e", "cat", "packed", "missing", "plain", status=2)
    assert b"packed: compressed" in done.stderr
    assert [path.read_bytes() for path in paths] == [packed, b"***"]


def test_a_label_that_the_encoding_lacks_leaves_the_file_whole(hayrake):
    path = hayrake.write("text", b"caf\xe9 cat")
    arguments = ("--in-place", "--text-encoding=cp1252", "--with", "猫", "-e", "cat", "text")
    for command in ("mask", "replace"):
        assert b"cannot be written in cp1252" in hayrake(command, *arguments, status=2).stderr
        assert path.read_bytes() == b"caf\xe9 cat"


def test_a_failed_write_leaves_the_file_whole(hayrake):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000))

    text = b"cat " * 100000
    path = hayrake.write("text", text)
    done = hayrake("mask", "--in-place", "-e", "cat", "text", status=2, preexec_fn=limit_file_size)
    assert b"it is unchanged" in done.stderr
    assert path.read_bytes() == text
    assert os.listdir(hayrake.folder) == ["text"]


def stop_while_writing(process):
    """Let the process run in short bursts until it has written something, and leave it stopped."""
    while True:
        process.send_signal(signal.SIGSTOP)
        assert os.waitid(os.P_PID, process.pid, os.WSTOPPED | os.WEXITED).si_code == os.CLD_STOPPED
        counters = Path(f"/proc/{process.pid}/io").read_text()
        if int(re.search(r"wchar: (\d+)", counters)[1]) > 50000:
            return
        process.send_signal(signal.SIGCONT)
        time.sleep(0.001)


@pytest.fixture
def stopped_midway(hayrake):
    """A rewrite with far to go, stopped; and its file, which holds "a " * 5,000,000."""
    path = hayrake.write("text", b"a " * 5_000_000)
    with hayrake.start("replace", "--in-place", "-e", "a", "--with", "bbbb", "text") as process:
        try:
            stop_while_writing(process)
            yield process, path
        finally:
            process.kill()


def test_a_kill_midway_leaves_the_file_whole(stopped_midway):
    process, path = stopped_midway
    process.kill()
    assert process.wait() == -signal.SIGKILL
    assert path.read_bytes() == b"a " * 5_000_000


def test_what_is_appended_meanwhile_is_not_lost(stopped_midway):
    process, path = stopped_midway
    with path.open("ab") as log:
        log.write(b"more")
    process.send_signal(signal.SIGCONT)
    assert b"meanwhile" in process.communicate()[1]
    assert path.read_bytes() == b"a " * 5_000_000 + b"more"


@pytest.mark.skipif("HAYRAKE_SANITIZED" in os.environ, reason="sanitizers hold on to memory")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
@pytest.mark.parametrize("command", ["mask", "replace"])
def test_an_endless_line_needs_bounded_memory(hayrake, command, encoding):
    arguments = (command, "-j1", "--with=x", "--text-encoding", encoding, "-e", "cat")
    block = ("dog" * 200000).encode(encoding)
    with open(os.devnull, "wb") as sink, hayrake.start(*arguments, stdout=sink) as process:
        for _ in range(48_000_000 // len(block)):
            process.stdin.write(block)
        status = Path(f"/proc/{process.pid}/status").read_text()
        process.stdin.close()
        assert process.wait() == 0
    assert int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) < 24_000
