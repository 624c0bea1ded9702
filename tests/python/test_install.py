"""The three ways to install, each into a new environment outside the checkout."""

import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import hayrake
import pytest

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["cmake", "docs", "include", "python", "src", "CMakeLists.txt", "LICENSE"]

# These builds are about the packaging, so they skip the optimiser. Only a C compiler may be used.
BUILD_ENVIRONMENT = {"SKBUILD_CMAKE_BUILD_TYPE": "None", "CFLAGS": "-O0", "CXX": "false"}

USE = """
import importlib.metadata, importlib.resources, sys
import hayrake

assert hayrake.__file__.startswith(sys.prefix)
assert [package.name for package in importlib.metadata.distributions()] == ["hayrake"]
assert hayrake.__version__ == importlib.metadata.version("hayrake")
files = importlib.resources.files("hayrake")
assert all((files / name).is_file() for name in ["py.typed", "_core.pyi", "_core.abi3.so"])
print(hayrake.Matcher(["she"], ignore_case=True).mask("uSHErs"))
try:
    import hayrake.spark
except ImportError as error:
    print("hayrake[spark]" in str(error))
"""


def run(*command, cwd):
    environment = os.environ | BUILD_ENVIRONMENT
    environment.pop("PYTHONPATH", None)
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_install(requirement, folder):
    venv.create(folder / "venv", symlinks=True)
    python = folder / "venv/bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python, "--disable-pip-version-check"]
    run(*pip, "install", "--no-compile", requirement, cwd=folder)
    assert run(python, "-c", USE, cwd=folder) == "u***rs\nTrue\n"


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "-n", "--sdist", "--wheel", "-o", folder, ROOT, cwd=folder)
    return folder


def test_a_wheel_installs(dist, tmp_path):
    (wheel,) = dist.glob(f"hayrake-{hayrake.__version__}-cp311-abi3-*.whl")
    with zipfile.ZipFile(wheel) as archive:
        folders = {name.split("/")[0] for name in archive.namelist()}
    assert folders == {"hayrake", f"hayrake-{hayrake.__version__}.dist-info"}
    check_install(wheel, tmp_path)


def test_an_sdist_installs(dist, tmp_path):
    check_install(dist / f"hayrake-{hayrake.__version__}.tar.gz", tmp_path)


def test_a_git_url_installs(tmp_path):
    # A new repository of the files as they are now, which may not be committed or in Git at all.
    repository = tmp_path / "repository"
    repository.mkdir()
    for name in [*SOURCES, "pyproject.toml", ".gitignore"]:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, repository / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for step in [["init"], ["add", "."], ["commit", "-m", "Test"]]:
        run(*git, *step, cwd=repository)
    check_install(f"git+{repository.as_uri()}", tmp_path)


def test_the_extension_exports_only_its_entry_point(tmp_path):
    symbols = run("nm", "-D", "--defined-only", hayrake._core.__file__, cwd=tmp_path)
    assert [line.split()[-1] for line in symbols.splitlines()] == ["PyInit__core"]
