"""scripts/install-packages.sh, on a pretended machine that has only the package `present`."""

import os
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/install-packages.sh"


@pytest.fixture
def install(tmp_path):
    """Gives what the script says and what it runs, in order."""

    def run(names, user=0):
        log = tmp_path / "log"
        tools = {
            "dpkg-query": 'case "$*" in *present) echo installed;; *) exit 1;; esac',
            "apt-get": f'echo "apt-get $*" >> {log}',
            "sudo": f'echo sudo >> {log}; "$@"',
            "id": f"echo {user}",
        }
        for name, body in tools.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
            (tmp_path / name).chmod(0o755)
        (tmp_path / "list.txt").write_text(names)
        environment = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
        with log.open("a") as output:
            subprocess.run(
                [SCRIPT, tmp_path / "list.txt"], stdout=output, env=environment, check=True
            )
        return log.read_text().splitlines()

    return run


def test_only_what_is_missing_is_installed_and_that_is_said_first(install):
    said, update, installed = install("# why\npresent\n\nabsent # a note\n")
    assert said == "Installing Debian packages with apt-get: absent"
    assert update.startswith("apt-get update")
    assert installed.startswith("apt-get install")
    assert installed.endswith("--no-install-recommends absent")


def test_a_machine_that_has_everything_is_left_alone(install):
    assert install("present\n") == []


def test_a_user_who_is_not_root_goes_through_sudo(install):
    assert install("absent\n", user=1000).count("sudo") == 2
