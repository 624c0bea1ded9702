"""The stubs and the docstrings describe what is there."""

import doctest
import inspect
import subprocess
import sys

import hayrake
import pytest

# With --strict, an ignore that is not needed is an error too.
PROGRAM = """
import mmap
from typing import assert_type
from hayrake import Match, Matcher, Matches, Pattern, read_list

words = Matcher({"cat": 1}, ignore_case=True)
assert_type(words.find("cat"), Matches[str])
assert_type(words.find_stream().feed("cat")[0], Match[str])
assert_type(words.replace("cat", lambda match: match.pattern.upper()), str)
assert_type(Matcher([b"cat"]).mask(mmap.mmap(-1, 1)), bytes)
assert_type(Matcher.load("file", binary=True).counts(memoryview(b"")), dict[bytes, int])
assert_type(Matcher.from_file("words.csv", column=1, lookalikes=True), Matcher[str])
assert_type(Matcher([Pattern("b", group=1)]).edit(["a", *read_list("more")]), Matcher[str])
Matcher[str](["a", Pattern("b")])
Matcher.from_file("words.csv", colum=1)  # type: ignore
words.find(b"cat")  # type: ignore
words.find("cat", "shortest")  # type: ignore
words.replace("cat", mode="all")  # type: ignore
"""


def run_module(*arguments, cwd):
    done = subprocess.run([sys.executable, "-m", *arguments], cwd=cwd, capture_output=True)
    assert done.returncode == 0, done.stdout.decode()


def test_the_stubs_agree_with_the_extension(tmp_path):
    (tmp_path / "mypy.ini").write_text("[mypy]\n[mypy-hayrake.spark]\nfollow_imports = skip\n")
    run_module("mypy.stubtest", "--mypy-config-file", "mypy.ini", "hayrake._core", cwd=tmp_path)


def test_a_type_checker_tells_str_from_bytes(tmp_path):
    run_module("mypy", "--strict", "-c", PROGRAM, cwd=tmp_path)


@pytest.mark.parametrize("owner_name", sorted(set(hayrake.__all__) - {"Mode", "__version__"}))
def test_everything_public_has_a_docstring(owner_name):
    owner = getattr(hayrake, owner_name)
    names = getattr(
        owner, "__all__", [name for name in getattr(owner, "__dict__", ()) if name[0] != "_"]
    )
    assert inspect.getdoc(owner)
    assert [name for name in names if not getattr(owner, name).__doc__] == []


def test_the_example_of_the_package_holds():
    assert doctest.testmod(hayrake) == (0, 3)


def test_annotations_can_be_evaluated():
    assert hayrake.Matcher[str].__origin__ is hayrake.Matcher
