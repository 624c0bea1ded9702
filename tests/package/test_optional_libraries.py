"""The command as a C compiler alone builds it."""

import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LIBRARIES = "ZLIB;ISAL;ZSTD;LZMA;BZ2;ARCHIVE;ICONV"


@pytest.fixture(scope="module")
def hayrake(tmp_path_factory):
    build = tmp_path_factory.mktemp("bare")
    options = ["-DCMAKE_BUILD_TYPE=None", "-DHAYRAKE_BUILD_TESTS=OFF", "-DHAYRAKE_WERROR=ON"]
    subprocess.check_call(
        ["cmake", "-S", ROOT, "-B", build, "-GNinja", *options, f"-DHAYRAKE_WITHOUT={LIBRARIES}"]
    )
    subprocess.check_call(["cmake", "--build", build, "--target", "hayrake_command"])
    return lambda *arguments, text=b"": subprocess.run(
        [build / "hayrake", *arguments], input=text, capture_output=True
    )


def test_it_says_so_and_searches_plain_text(hayrake):
    assert hayrake("--version").stdout.endswith(b"\nbuilt with: no optional library\n")
    assert hayrake("find", "-e", "cat", text=b"a cat").stdout == b"2\t5\tcat\n"
    assert hayrake("find", "-e", "cat", text="a cat".encode("utf-16")).stdout == b"2\t5\tcat\n"


@pytest.mark.parametrize(
    ("program", "library"),
    [("gzip", b"zlib"), ("zstd", b"libzstd"), ("xz", b"liblzma"), ("bzip2", b"libbz2")],
)
@pytest.mark.parametrize("command", ["find -e cat", "grep -as cat", "mask -e dog", "info -f -"])
def test_a_compressed_file_is_refused_by_its_library(hayrake, program, library, command):
    done = hayrake(*command.split(), text=subprocess.check_output([program, "-c"], input=b"cat"))
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"built without " + library in done.stderr


@pytest.mark.parametrize("form", ["zip", "7zip", "pax", "v7tar", "newc", "bin", "iso9660"])
def test_an_archive_is_never_ok(hayrake, form):
    archive = subprocess.check_output(["bsdtar", "--format", form, "-cf-", "LICENSE"], cwd=ROOT)
    done = hayrake("scan", "-e", "a1a2a3a4a5", text=archive)
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"built without libarchive" in done.stderr


def test_a_legacy_encoding_is_refused_by_its_library(hayrake):
    done = hayrake("find", "--text-encoding", "gbk", "-e", "北京", text="北京".encode("gbk"))
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"iconv" in done.stderr
