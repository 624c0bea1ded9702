"""A Python program written for release 1.0 runs unchanged."""

import subprocess
import sys
from pathlib import Path


def test_the_program_runs():
    subprocess.run([sys.executable, Path(__file__).parent / "release-1.0/program.py"], check=True)
