"""Checks an installation, in an environment that has nothing else.

The argument says how it was built: with the optional libraries of the "system", with "none", or
with all of them "bundled".
"""

import gzip
import importlib.metadata
import importlib.resources
import io
import re
import subprocess
import sys
from pathlib import Path

import hayrake
from hayrake.compat import flashtext

(libraries,) = sys.argv[1:]
command = Path(sys.prefix, "bin/hayrake")
OF_EVERY_LINUX = {"libc.so.6", "libm.so.6", "libpthread.so.0", "libgcc_s.so.1", "libstdc++.so.6"}
ZSTD_OF_CAT = bytes.fromhex("28b52ffd 2004 210000 6361740a")


def run(*arguments, given=b""):
    done = subprocess.run(arguments, input=given, capture_output=True, check=False)
    return (done.stdout + done.stderr).decode()


def outcome(call):
    try:
        return call()
    except (ImportError, ValueError) as error:
        return str(error)


assert hayrake.__file__.startswith(sys.prefix)
assert [package.name for package in importlib.metadata.distributions()] == ["hayrake"]
assert hayrake.__version__ == importlib.metadata.version("hayrake")
files = importlib.resources.files("hayrake")
assert all((files / name).is_file() for name in ["py.typed", "_core.pyi", "_core.abi3.so"])
assert hayrake.Matcher.from_file(io.BytesIO(b"she\n"), ignore_case=True).mask("uSHErs") == "u***rs"
assert flashtext.KeywordProcessor().extract_keywords("she") == []
assert "hayrake[spark]" in outcome(lambda: __import__("hayrake.spark"))

version = run(command, "--version")
assert hayrake.__version__ in version
assert run(command, "mask", "-e", "she", given=b"ushers\n") == "u***rs\n"
rows = outcome(lambda: hayrake.read_list(io.BytesIO(ZSTD_OF_CAT)))
for library, compressed in [("zlib", gzip.compress(b"cat\n")), ("libzstd", ZSTD_OF_CAT)]:
    found = run(command, "find", "-e", "cat", given=compressed)
    assert (library in version) == (libraries != "none"), version
    assert library in found if libraries == "none" else found == "0\t3\tcat\n", found
assert "needs libzstd" in rows if libraries == "none" else rows == [hayrake.Pattern("cat")], rows

if libraries == "bundled":
    assert all(name in version for name in ["ISA-L", "liblzma", "libbz2", "libarchive", "iconv"]), (
        version
    )
    for binary in [command, hayrake._core.__file__]:
        needed = dict(re.findall(r"(\S+) => (.*)", run("ldd", binary)))
        outside = {name for name, place in needed.items() if not place.startswith(sys.prefix)}
        assert outside <= OF_EVERY_LINUX, needed
