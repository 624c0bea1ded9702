"""Files and pickles."""

import os
import pickle
import shutil
import subprocess
from pathlib import Path

import pytest
from hayrake import Match, Matcher

LABELS = {"café": "drink", "苹果": "", "\ud800x": None}
OPTIONS = {"ignore_case": True, "ignore": "-", "allow": ["青苹果"], "char_map": {"4": "a"}}
TEXT = "C4-FÉ 青苹果 苹果 \ud800X"
FOUND = [Match(0, 5, 0, "café", "drink"), Match(10, 12, 1, "苹果", ""), Match(13, 15, 2, "\ud800x")]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "words.hrk"


@pytest.fixture
def command():
    found = os.environ.get("HAYRAKE") or shutil.which("hayrake")
    if not found:
        pytest.skip("set HAYRAKE to the path of the command")
    return lambda *arguments, text="": subprocess.check_output(
        [found, *arguments], input=text, encoding="utf-8"
    )


@pytest.mark.parametrize("trusted", [False, True])
def test_a_file_keeps_options_and_labels_and_is_mapped(path, trusted):
    Matcher(LABELS, **OPTIONS).save(path)
    loaded = Matcher.load(str(path), trusted=trusted)
    assert loaded.find(TEXT) == FOUND
    assert str(path) in Path("/proc/self/maps").read_text()
    del loaded
    assert str(path) not in Path("/proc/self/maps").read_text()


def test_a_loaded_matcher_outlives_the_saving_of_another_in_its_place(path):
    Matcher(["cat"]).save(path)
    loaded = Matcher.load(path)
    Matcher(["dog"]).save(path)
    assert loaded.counts("cat dog") == {"cat": 1}


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_keeps_options_and_labels(protocol):
    assert pickle.loads(pickle.dumps(Matcher(LABELS, **OPTIONS), protocol)).find(TEXT) == FOUND


def test_a_pickle_keeps_bytes_and_labels_of_any_type():
    copy = pickle.loads(pickle.dumps(Matcher({b"\xff": {"id": 1}})))
    assert copy.find(b"a\xff") == [Match(1, 2, 0, b"\xff", {"id": 1})]


def test_a_file_refuses_labels_that_it_would_lose(path):
    with pytest.raises(TypeError, match="not strings; a file cannot hold them, but a pickle can"):
        Matcher({"a": 1}).save(path)
    assert not path.exists()


@pytest.mark.parametrize(("pattern", "label"), [(b"\xa9", b"x"), (b"x", b"\xa9")])
def test_a_file_that_is_not_utf8_loads_only_as_binary(path, pattern, label):
    Matcher({b"a": None, pattern: label}).save(path)
    with pytest.raises(ValueError, match=r"pattern 1 .* not UTF-8; load it with binary=True"):
        Matcher.load(path)
    assert Matcher.load(path, binary=True).find(pattern) == [Match(0, 1, 1, pattern, label)]


def test_system_errors_name_the_file(path):
    with pytest.raises(FileNotFoundError) as raised:
        Matcher.load(path)
    assert raised.value.filename == path
    with pytest.raises(FileNotFoundError):
        Matcher(["a"]).save(path / "below")


@pytest.mark.parametrize(
    "damage", [lambda _: b"cat\n", lambda _: b"", lambda image: image[:-9], bytes.swapcase]
)
def test_a_damaged_file_is_refused(path, damage):
    Matcher(["cat"]).save(path)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(ValueError, match=r"words\.hrk"):
        Matcher.load(path)


def test_a_file_of_the_command_loads(path, tmp_path, command):
    (tmp_path / "list").write_text("café\tdrink\n", encoding="utf-8")
    command("compile", "-i", "-f", tmp_path / "list", "-o", path)
    assert Matcher.load(path).find("😀 CAFÉ") == [Match(2, 6, 0, "café", "drink")]


def test_the_command_reads_a_saved_file(path, command):
    Matcher({"café": "drink"}, ignore_case=True).save(path)
    assert command("find", "-f", path, text="CAFÉ") == "0\t5\tcafé\tdrink\n"
