"""compile, compiled matchers under -f, and info."""

import fcntl
import json
import os
import resource
import signal

import pytest

OPTIONS = ["-i", "--no-accents", "--ignore", "-_", "--map", "map", "--allow", "allowed"]
TEXT = "C-AFÉ d0g hotdog"
FOUND = "0\t6\tcafe\tplace\n7\t10\tdog\tpet\n"


@pytest.fixture
def compiled(hayrake):
    """The command, in a folder that has words.hrk."""
    hayrake.write("words", "cafe\tplace\ndog\tpet\n")
    hayrake.write("map", "0\to\n1\tl\n")
    hayrake.write("allowed", "hotdog\n")
    done = hayrake("compile", *OPTIONS, "-f", "words", "-o", "words.hrk")
    assert done.stdout + done.stderr == b""
    return hayrake


def test_a_compiled_matcher_keeps_its_options_and_labels(compiled):
    (compiled.folder / "words.hrk").rename(compiled.folder / "any.csv")
    assert compiled("find", "-f", "any.csv", text=TEXT).stdout.decode() == FOUND
    assert compiled("replace", "-f", "any.csv", text=TEXT).stdout == b"place pet hotdog"


def test_a_compiled_matcher_can_go_through_pipes(compiled):
    image = compiled("compile", *OPTIONS, "-f", "words", "-o", "-").stdout
    assert image == (compiled.folder / "words.hrk").read_bytes()
    compiled.write("text", TEXT)
    assert compiled("find", "-f", "-", "text", text=image).stdout.decode() == FOUND


@pytest.mark.parametrize(
    "options", [OPTIONS, ["--normalize"], ["--ignore", "_", "--ignore", "-"], ["--max-ignored=32"]]
)
def test_options_that_agree_may_be_repeated(compiled, options):
    assert compiled("find", *options, "-f", "words.hrk", text=TEXT).stdout.decode() == FOUND


@pytest.mark.parametrize(
    "options",
    [
        ["--words"],
        ["--ascii-case"],
        ["--ignore-noise"],
        ["--ignore", "-+"],
        ["--max-ignored", "3"],
        ["--map", "other"],
        ["--allow", "other"],
    ],
)
def test_an_option_that_contradicts_the_saved_ones_is_refused(compiled, options):
    compiled.write("other", "0\tq\n1\tl\n")
    done = compiled("find", *options, "-f", "words.hrk", text=TEXT, status=2)
    assert f"words.hrk: {options[0]} contradicts" in done.stderr.decode()


def test_more_patterns_join_a_compiled_matcher_under_its_options(compiled):
    done = compiled("find", "-e", "H0T", "-f", "words.hrk", "-f", "words", text=TEXT + " hot")
    assert done.stdout.decode() == FOUND + "18\t21\tH0T\n"


def test_matchers_with_different_options_do_not_join(compiled):
    compiled("compile", "-e", "cat", "-o", "plain.hrk")
    for first, second in (("words.hrk", "plain.hrk"), ("plain.hrk", "words.hrk")):
        assert b"different options" in compiled("find", "-f", first, "-f", second, status=2).stderr


def test_hex_shows_compiled_patterns_in_hexadecimal(hayrake):
    hayrake("compile", "--hex", "-e", "00FF", "-o", "m")
    assert hayrake("count", "--hex", "-f", "m", text=b"\0\xff").stdout == b"1\t00ff\n"


def test_replace_refuses_a_compiled_pattern_without_a_label(hayrake):
    hayrake("compile", "-e", "cat", "-o", "m")
    assert b'm: "cat" has no label' in hayrake("replace", "-f", "m", status=2).stderr


@pytest.mark.parametrize(
    "damage",
    [
        lambda image: image[:-9],
        lambda image: image[:-1] + bytes([image[-1] ^ 1]),
        lambda image: image.replace(b"\r\n", b"\n"),
    ],
    ids=["cut", "flipped", "line ends"],
)
def test_a_damaged_matcher_is_not_read_as_a_list(compiled, damage):
    compiled.write("bad", damage((compiled.folder / "words.hrk").read_bytes()))
    message = compiled("find", "--verbatim", "-f", "bad", status=2).stderr
    assert message.count(b"bad") == 1


def test_compile_needs_an_output_that_is_not_its_list(compiled):
    assert b"-o" in compiled("compile", "-f", "words", status=2).stderr
    assert b"overwrite" in compiled("compile", "-f", "words", "-o", "./words", status=2).stderr
    assert (compiled.folder / "words").read_text() == "cafe\tplace\ndog\tpet\n"
    message = compiled("compile", "-f", "words", "-o", "nowhere/m", status=2).stderr
    assert message.count(b"nowhere/m") == 1


def test_a_compile_that_is_killed_midway_leaves_the_old_matcher(compiled):
    with compiled.start("compile", "-f", "-", "-o", "words.hrk") as process:
        # The kernel sends the signal itself, at the first write to a file in the folder.
        folder = os.open(compiled.folder, os.O_RDONLY)
        try:
            fcntl.fcntl(folder, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(folder, fcntl.F_NOTIFY, fcntl.DN_MODIFY)
            fcntl.fcntl(folder, fcntl.F_SETOWN, process.pid)
            process.communicate("\n".join(map(str, range(5000))).encode())
        finally:
            os.close(folder)
    assert process.returncode == -signal.SIGKILL
    assert compiled("find", "-f", "words.hrk", text=TEXT).stdout.decode() == FOUND


def test_a_compile_that_cannot_write_it_all_leaves_the_old_matcher(compiled):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    compiled.write("many", "\n".join(map(str, range(5000))))
    arguments = ("compile", "-f", "many", "-o", "words.hrk")
    assert b"words.hrk" in compiled(*arguments, status=2, preexec_fn=limit_file_size).stderr
    assert compiled("find", "-f", "words.hrk", text=TEXT).stdout.decode() == FOUND


def test_info_tells_what_was_built_and_what_the_reader_did(hayrake):
    hayrake.write("list", "#c\r\n he,\r\nshe\tx,\r\n\r\nhis,\r\nhers,\r\nhe,\r\n--,\r\n", "utf-16")
    arguments = ("info", "--comments", "-w", "--ignore", "-", "-f", "list")
    info = json.loads(hayrake(*arguments, "--json").stdout)
    assert [info[key] for key in ("patterns", "labels", "states", "longest")] == [4, 1, 10, 4]
    assert (info["options"], info["ignored"]) == (["--words"], 1)
    assert 2 * info["memory"]["total"] == sum(info["memory"].values())
    changes = {"trimmed": 1, "commas": 6, "merged": 1, "blank": 1, "comments": 1, "folded": 1}
    source = {"path": "list", "format": "lines", "encoding": "UTF-16LE", "patterns": 4}
    assert info["files"] == [source | changes | {"headings": 0}]

    report = hayrake(*arguments).stdout.decode()
    for line in ("states: 10", "repeats merged: 1", "rows trimmed: 1", f"why: {info['reason']}"):
        assert line + "\n" in report


def test_info_shows_the_saved_options_and_a_forced_kernel(compiled):
    report = compiled("info", "-f", "words.hrk", env={"HAYRAKE_CPU": "portable"}).stdout.decode()
    for part in ("--ignore-case", "characters mapped: 2", "load time", "kernel: portable"):
        assert part in report
