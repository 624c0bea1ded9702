"""Today's build against the library of release 1.0, built from the repository's history."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

RELEASE = "593b765"
PROGRAM = Path(os.environ["HAYRAKE"]).resolve()
FROZEN = Path(__file__).resolve().parent / "release-1.0"
ROOT = FROZEN.parents[2]


def run(*command, library=None, **options):
    """Run a command, with the shared library that lies in the folder `library`."""
    environment = os.environ | ({"LD_LIBRARY_PATH": str(library)} if library else {})
    done = subprocess.run(command, env=environment, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    """A folder with 1.0's shared library, and the frozen programs linked against it."""
    folder = tmp_path_factory.mktemp("release")
    archive = ["git", "archive", "-o", folder / "source.tar", RELEASE, "include", "src"]
    if not shutil.which("git") or subprocess.run(archive, cwd=ROOT, capture_output=True).returncode:
        pytest.skip("this copy has no history")
    run("tar", "xf", "source.tar", cwd=folder)
    flags = "-shared -fPIC -pthread -Iinclude -Isrc -Wl,-soname,libhayrake.so.1 -o libhayrake.so.1"
    run("gcc", *flags.split(), *folder.glob("src/**/*.c"), cwd=folder)
    for name in ["calls", "saved"]:
        run("gcc", FROZEN / f"{name}.c", "libhayrake.so.1", "-o", name, cwd=folder)
    return folder


def test_the_kept_header_is_the_released_one(old):
    assert (FROZEN / "hayrake.h").read_bytes() == (old / "include/hayrake.h").read_bytes()


@pytest.mark.parametrize("today", [False, True], ids=["its own library", "today's library"])
def test_a_program_linked_against_1_0_runs_without_being_built_again(old, today):
    library = PROGRAM.parent if today else old
    assert f"{library}/libhayrake.so.1" in run("ldd", old / "calls", library=library)
    run(old / "calls", library=library)
    run(old / "saved", "check", FROZEN / "saved", library=library)


def test_matchers_saved_today_with_the_options_of_1_0_open_there(old, tmp_path):
    saved = shutil.copytree(FROZEN / "saved", tmp_path / "saved")
    before = {path: path.stat().st_ino for path in saved.glob("*.hrk")}
    run(old / "saved", "write", saved, library=PROGRAM.parent)
    assert all(path.stat().st_ino != inode for path, inode in before.items())
    run(old / "saved", "check", saved, library=old)


@pytest.mark.parametrize(
    "options",
    [
        "-e hay --spaces",
        "-e hay --repeats",
        "-e hay --lookalikes",
        "-e hay -w --word-chars=-",
        "-f ruled.csv --column word --rule-column rule",
        "-e hay* --stars",
        "-f old.hrk --remove hay.txt",
    ],
)
def test_a_matcher_with_a_new_option_is_refused_by_1_0_with_the_reason(old, tmp_path, options):
    (tmp_path / "ruled.csv").write_text("word,rule\nhay,word-start\n")
    (tmp_path / "hay.txt").write_text("hay\n")
    shutil.copy(FROZEN / "saved/all.hrk", tmp_path / "old.hrk")
    run(PROGRAM, "compile", *options.split(), "-o", "new.hrk", cwd=tmp_path)
    message = run(old / "saved", "open", tmp_path / "new.hrk", library=old)
    assert "format 2" in message
    assert "newer" in message
