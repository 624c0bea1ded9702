"""The benchmark says what the machine lacks before it builds or fetches anything."""

import subprocess
import sys
from pathlib import Path

RUN = Path(__file__).resolve().parents[2] / "bench/run.py"


def refusal(folder, *arguments, **versions):
    """The message on a machine whose only programs print these versions."""
    for name, version in versions.items():
        (folder / name).write_text(f"#!/bin/sh\necho {name} {version}\n")
        (folder / name).chmod(0o755)
    command = [sys.executable, "-B", RUN, "--work", folder / "work", *arguments]
    done = subprocess.run(command, env={"PATH": folder}, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert not (folder / "work").exists()
    return done.stderr


def test_all_that_is_missing_is_named_at_once(tmp_path):
    message = refusal(tmp_path)
    for need in ["apt-get update", "cargo 1.85", "Node 20.19", "java (for dna_reads)", "history"]:
        assert need in message


def test_a_program_that_is_too_old_counts_as_missing(tmp_path):
    message = refusal(tmp_path, cargo="1.90.0", node="v20.9.0", npm="10.0.0")
    assert "cargo 1.91" in message
    assert "Node 20.19" in message
    assert "cargo 1.85" not in message


def test_only_the_sections_that_run_have_needs(tmp_path):
    assert "cargo" not in refusal(tmp_path, "-s", "grep")
    assert "Node" not in refusal(tmp_path, "--quick")
