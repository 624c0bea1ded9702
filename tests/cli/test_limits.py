"""The worst inputs, in limited memory. A search that is not linear runs into the timeout."""

import os

import pytest
from harness import limited

pytestmark = pytest.mark.skipif(
    "HAYRAKE_SANITIZED" in os.environ, reason="sanitizers need terabytes of address space"
)

LENGTH = 50_000_000
DEPTH = 2000


@pytest.fixture(scope="module")
def run_of_a(tmp_path_factory):
    path = tmp_path_factory.mktemp("run") / "text"
    path.write_bytes(b"a" * LENGTH)
    yield path
    path.unlink()


@pytest.fixture(params=["-j0", "-j64"], ids=["every core", "64 threads"])
def threads(request):
    return request.param


@pytest.fixture
def nested(hayrake):
    return hayrake.write("nested", "".join("a" * size + "\n" for size in range(1, DEPTH + 1)))


def test_nested_patterns_are_counted_without_listing_them(hayrake, nested, run_of_a, threads):
    rows = hayrake("count", "-f", nested, threads, run_of_a, **limited()).stdout.splitlines()
    assert [int(row.split()[0]) for row in rows] == [LENGTH - extra for extra in range(DEPTH)]


def test_longest_passes_over_nested_patterns(hayrake, nested, run_of_a, threads):
    rows = hayrake("find", "--mode", "longest", "-f", nested, threads, run_of_a, **limited()).stdout
    assert [int(row.split()[0]) for row in rows.splitlines()] == list(range(0, LENGTH, DEPTH))


def test_mask_passes_over_nested_patterns(hayrake, nested, run_of_a, threads):
    masked = hayrake("mask", "-f", nested, threads, run_of_a, **limited()).stdout
    assert masked.count(b"*") == len(masked) == LENGTH


def test_longest_does_not_rescan_a_long_pattern_that_keeps_failing(hayrake, run_of_a, threads):
    patterns = hayrake.write("patterns", "a\n" + "a" * 100_000 + "b\n")
    done = hayrake("count", "--mode", "longest", "-f", patterns, threads, run_of_a, **limited())
    assert done.stdout == b"%d\ta\n" % LENGTH


def test_an_endless_run_of_ignored_characters_is_not_held(hayrake):
    text = b"x" + b"-" * LENGTH + b"y x--y"
    small = limited(LENGTH * 3)
    done = hayrake("find", "-j1", "--ignore-noise", "-e", "xy", text=text, **small)
    assert done.stdout == b"%d\t%d\txy\n" % (LENGTH + 3, LENGTH + 7)
    masked = hayrake("mask", "-j1", "--ignore-noise", "-e", "xy", text=text, **small).stdout
    assert (len(masked), masked[-7:]) == (len(text), b"-y ****")


def test_threads_share_an_endless_run_of_ignored_characters(hayrake, run_of_a, threads):
    arguments = ["--ignore", "a", "-e", "xy", threads, run_of_a]
    assert hayrake("count", "--total", *arguments, status=1, **limited()).stdout == b"0\n"


@pytest.mark.parametrize("mebibytes", [256, 2048])
@pytest.mark.parametrize("command", ["find", "grep", "mask"])
def test_many_threads_on_many_files_fit_the_limit(hayrake, command, mebibytes):
    for number in range(300):
        hayrake.write(f"folder/{number}", "." * 200_000 + "\ncat\n")
    done = hayrake(command, "-j256", "-e", "cat", "folder", **limited(mebibytes << 20))
    assert done.stdout.count(b"***\n" if command == "mask" else b"cat\n") == 300


def test_a_line_too_long_for_grep_to_hold_is_named(hayrake):
    done = hayrake("grep", "-a", "cat", "/dev/zero", status=2, **limited(128 << 20))
    assert b"out of memory while searching; ulimit -v allows 128 MiB" in done.stderr


def test_a_list_past_the_limit_is_refused_unread(hayrake):
    os.truncate(hayrake.write("list", ""), 5 << 30)
    assert b"limit of 4 GiB" in hayrake("find", "-f", "list", status=2, **limited()).stderr


def test_a_pattern_past_the_limit_is_refused_with_its_line_and_the_limit(hayrake):
    hayrake.write("list", "short\n" + "a" * ((16 << 20) + 1) + "\n")
    said = hayrake("find", "-f", "list", status=2, **limited()).stderr
    assert b"list:2" in said
    assert b"16 MiB" in said


def test_an_endless_name_of_a_read_is_refused(hayrake):
    done = hayrake("dna", "-e", "GAATTC", text=b">" + b"x" * LENGTH, status=2, **limited(128 << 20))
    assert b"limit of 1 MiB" in done.stderr


def test_a_table_of_motifs_with_too_many_columns_is_refused(hayrake):
    hayrake.write("list.csv", ",".join(["GAATTC"] * 1_000_000) + "\n")
    done = hayrake("dna", "-f", "list.csv", status=2, **limited(256 << 20))
    assert b"1000000 columns, and the limit is 256" in done.stderr


def test_too_many_kmers_are_refused_before_they_are_made(hayrake):
    hayrake.write("genome.fa", ">g\n" + "ACGT" * 13_000_000 + "\n")
    done = hayrake("dna", "--kmers", "21", "-f", "genome.fa", status=2, **limited(512 << 20))
    assert b"past the limit of 100 million" in done.stderr


@pytest.mark.parametrize("mebibytes", [96, 128, 192, 256])
def test_running_out_of_memory_is_named(hayrake, mebibytes):
    hayrake.write("list", "".join(f"{n}" + "x" * 10_000_000 + "\n" for n in range(12)))
    done = hayrake("count", "-f", "list", status=2, **limited(mebibytes << 20))
    assert b"memory" in done.stderr
    assert done.stdout == b""
