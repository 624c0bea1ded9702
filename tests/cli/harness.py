"""Runs the command, alone or against a table of cases."""

import os
import re
import resource
import shlex
import subprocess
from pathlib import Path

import pytest
import tomllib

PROGRAM = str(Path(os.environ["HAYRAKE"]).resolve())
TIMEOUT = 120
CASE_KEYS = {
    *("name", "run", "hex", "text", "text_encoding", "files", "encoding"),
    *("out", "status", "says", "silent", "writes"),
}


def as_bytes(content, encoding="utf-8"):
    return content.encode(encoding) if isinstance(content, str) else content


def limited(size=2 << 30):
    """The options of a run under `ulimit -v`, with a minute of the processor."""

    def cap():
        # Sanitizers need terabytes of address space.
        if "HAYRAKE_SANITIZED" not in os.environ:
            resource.setrlimit(resource.RLIMIT_AS, (size, size))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    return {"preexec_fn": cap}


class Command:
    """Runs hayrake in `folder`. Output is bytes."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content, encoding="utf-8"):
        """Make a file, and the folders above it, and return its path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content, encoding))
        return path

    def __call__(self, *arguments, text=b"", status=0, env=None, **options):
        """Run with `text` as standard input, and expect `status` unless that is None."""
        options.setdefault("stdout", subprocess.PIPE)
        if "stdin" not in options:
            options["input"] = as_bytes(text)
        done = subprocess.run(
            [PROGRAM, *arguments],
            stderr=subprocess.PIPE,
            cwd=self.folder,
            env={**os.environ, **(env or {})},
            timeout=TIMEOUT,
            check=False,
            **options,
        )
        if os.environ.get("HAYRAKE_PORT") and re.search(b"built without|build cannot", done.stderr):
            pytest.skip("this port lacks a library")
        assert status in (None, done.returncode), (done.returncode, done.stderr)
        return done

    def start(self, *arguments, **options):
        """Start the command with unbuffered pipes on all three streams."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(
            [PROGRAM, *arguments], cwd=self.folder, bufsize=0, **pipes | options
        )

    def check(self, case):
        """Run one row of a table of cases."""
        assert set(case) <= CASE_KEYS, "a misspelled key would check nothing"
        for name, content in case.get("files", {}).items():
            self.write(name, content, case.get("encoding", "utf-8"))
        text = bytes.fromhex(case.get("hex", ""))
        text += as_bytes(case.get("text", ""), case.get("text_encoding", "utf-8"))
        done = self(*shlex.split(case["run"]), text=text, status=case.get("status", 0))
        assert done.stdout == as_bytes(case.get("out", ""))
        assert case.get("says", "").lower() in done.stderr.decode().lower()
        if case.get("silent"):
            assert done.stderr == b""
        for name, content in case.get("writes", {}).items():
            assert (self.folder / name).read_bytes() == as_bytes(content)


def cases(name):
    """Parametrize a test's `case` with the [[case]] rows of cases/NAME.toml.

    A row has `name`, `run` (the arguments) and, where they apply:
    - given: `hex` and `text` (standard input; the text in `text_encoding`), `files` (in `encoding`)
    - expected: `out`, `status`, `says` (part of standard error) or `silent`, `writes` (files made)
    """
    path = Path(__file__).parent / "cases" / f"{name}.toml"
    rows = tomllib.loads(path.read_text(encoding="utf-8"))["case"]
    return pytest.mark.parametrize("case", rows, ids=[row["name"] for row in rows])
