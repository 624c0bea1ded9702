"""Installs from source, into a new environment outside the checkout. `make wheel` tries its own."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import hayrake

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["cli", "cmake", "docs", "include", "lists", "python", "src", "CMakeLists.txt", "LICENSE"]

# These builds are about the packaging, so they skip the optimiser. Only a C compiler may be used.
BUILD_ENVIRONMENT = {"SKBUILD_CMAKE_BUILD_TYPE": "None", "CFLAGS": "-O0", "CXX": "false"}
NO_LIBRARIES = "-Ccmake.define.HAYRAKE_WITHOUT=ZLIB;ISAL;ZSTD;LZMA;BZ2;ARCHIVE;ICONV"


def run(*command, cwd):
    environment = os.environ | BUILD_ENVIRONMENT
    environment.pop("PYTHONPATH", None)
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_install(folder, libraries, *requirement):
    venv.create(folder / "venv", symlinks=True)
    python = folder / "venv/bin/python"
    pip = [sys.executable, "-m", "pip", "--python", python, "--disable-pip-version-check"]
    run(*pip, "install", "--no-compile", *requirement, cwd=folder)
    run(python, "-I", Path(__file__).with_name("check_installed.py"), libraries, cwd=folder)


def test_an_sdist_installs_without_any_optional_library(tmp_path):
    run(sys.executable, "-m", "build", "-n", "--sdist", "-o", tmp_path, ROOT, cwd=tmp_path)
    check_install(tmp_path, "none", NO_LIBRARIES, f"hayrake-{hayrake.__version__}.tar.gz")


def test_a_git_url_installs(tmp_path):
    # A new repository of the files as they are now, which may not be committed or in Git at all.
    repository = tmp_path / "repository"
    repository.mkdir()
    for name in [*SOURCES, "pyproject.toml", ".gitignore"]:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, repository / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for step in [["init"], ["add", "."], ["commit", "-m", "Test"]]:
        run(*git, *step, cwd=repository)
    check_install(tmp_path, "system", f"git+{repository.as_uri()}")


def test_the_extension_exports_only_its_entry_point(tmp_path):
    symbols = run("nm", "-D", "--defined-only", hayrake._core.__file__, cwd=tmp_path)
    assert [line.split()[-1] for line in symbols.splitlines()] == ["PyInit__core"]
