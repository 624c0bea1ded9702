"""One line of more than 4 GiB, through a file and through a pipe, in 512 MiB of address space."""

import subprocess

import pytest

LENGTH = (4 << 30) + 1000
STARTS = [7, (2 << 30) - 3, (4 << 30) - 3, LENGTH - 6]
SOURCES = {"file": '"$HAYRAKE" {} line', "pipe": 'cat line | "$HAYRAKE" {}'}


def write_sparse(path, word):
    with path.open("wb") as file:
        for start in STARTS:
            file.seek(start)
            file.write(word)


@pytest.fixture(params=SOURCES)
def shell(request, tmp_path):
    """Runs the command on the line, and then the rest of a pipeline."""
    write_sparse(tmp_path / "line", b"needle")

    def run(arguments, then=""):
        script = f"set -o pipefail; ulimit -v {512 << 10}; "
        script += SOURCES[request.param].format(f"{arguments} -j2 -e needle") + then
        return subprocess.check_output(["bash", "-c", script], cwd=tmp_path, text=True)

    return run


@pytest.mark.parametrize("options", ["", "--chars", "--mode longest -i -w"])
def test_find_gives_the_right_offsets(shell, options):
    assert shell(f"find {options}") == "".join(f"{at}\t{at + 6}\tneedle\n" for at in STARTS)


def test_count_sees_every_match(shell):
    assert shell("count") == f"{len(STARTS)}\tneedle\n"


@pytest.mark.parametrize(
    ("command", "word"), [("mask", b"******"), ("replace --with thread", b"thread")]
)
def test_rewriting_changes_the_matches_and_nothing_else(shell, tmp_path, command, word):
    write_sparse(tmp_path / "expected", word)
    assert shell(command, " | cmp - expected && echo same") == "same\n"
