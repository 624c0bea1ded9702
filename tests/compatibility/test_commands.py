"""Command lines written for release 1.0 run unchanged."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
import tomllib

PROGRAM = Path(os.environ["HAYRAKE"]).resolve()
FROZEN = Path(__file__).resolve().parent / "release-1.0"
TABLE = tomllib.loads((FROZEN / "commands.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", TABLE["case"], ids=lambda case: case["run"])
def test_a_command_line_gives_what_it_gave(case, tmp_path):
    shutil.copytree(FROZEN / "saved", tmp_path / "saved")
    for group, encoding in [("files", "utf-8"), ("latin1_files", "latin-1")]:
        for name, content in TABLE[group].items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content.encode(encoding))
    story = TABLE["files"]["story.txt"]

    done = subprocess.run(
        [PROGRAM, *case["run"].split()], cwd=tmp_path, input=story.encode(), capture_output=True
    )

    assert done.returncode == case.get("status", 0), done.stderr
    if "out" in case:
        assert done.stdout.decode() == case["out"]
    assert (tmp_path / "story.txt").read_bytes().decode() == case.get("story", story)
