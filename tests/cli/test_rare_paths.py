"""Slips in the arguments, and outputs and inputs that are no regular files."""

import os
import subprocess

import pytest


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["find"], "no patterns"),
        (["dna"], "no motifs"),
        (["scan"], "no signatures"),
        (["dna", "-e", ""], "the motif is empty"),
        (["dna", "-e", "GAATTC", "--pam", ""], "--pam"),
        (["find", "-e", "a", "--zzzzzzzz"], "unknown option --zzzzzzzz"),
        (["find", "-e", "a", "--kmers"], "option of dna"),
        (["find", "-e", "a", "--ignore", b"\xff"], "UTF-8"),
        (["scan", "-e", "S;Target:0;0&1;6162"], "lacks"),
        (["mask", "-e", "a", "--in-place", "/dev/null"], "not a regular file"),
    ],
)
def test_a_slip_is_named(hayrake, arguments, says):
    done = hayrake(*arguments, status=2)
    assert done.stdout == b""
    assert says in done.stderr.decode(errors="replace")


def test_a_matcher_is_saved_into_a_named_pipe(hayrake):
    os.mkfifo(hayrake.folder / "pipe")
    with subprocess.Popen(["cat", "pipe"], cwd=hayrake.folder, stdout=subprocess.PIPE) as reader:
        try:
            hayrake("compile", "-e", "hay", "-o", "pipe")
            hayrake.write("a.hrk", reader.communicate(timeout=60)[0])
        finally:
            reader.kill()
    assert hayrake("find", "-f", "a.hrk", text="a hay").stdout == b"2\t5\thay\n"


def test_the_counts_of_all_threads_are_added(hayrake):
    for number in range(64):
        hayrake.write(f"folder/{number}", "hay rake hay " * 20_000)
    done = hayrake("count", "-j8", "-e", "hay", "-e", "rake", "folder")
    assert done.stdout == b"%d\thay\n%d\trake\n" % (64 * 40_000, 64 * 20_000)


def test_a_quality_that_is_none_is_named(hayrake):
    done = hayrake("dna", "-e", "GAATTC", text=b"@r\nGAATTC\n+\nIII\x01II\n", status=2)
    assert b"byte 0x01 is not a quality" in done.stderr


def test_scan_is_not_ok_with_a_damaged_header_of_a_compressed_file(hayrake):
    done = hayrake("scan", "-e", "6162", text=b"\x04\x22\x4d\x18" + b"\xff" * 100, status=2)
    assert b"not fully scanned" in done.stderr
