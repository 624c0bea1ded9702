"""`hayrake scan` inside archives: what it finds, and that it is never OK with what it missed."""

import bz2
import gzip
import io
import json
import lzma
import os
import random
import re
import stat
import struct
import subprocess
import tarfile
import zipfile
import zlib

import pytest
from clamav import assert_hits_of_clamscan
from harness import limited
from terminal import PLAIN, open_terminal, read_some

MARKER = b"harmless-marker"
RULE = f"M={MARKER.hex()}"
# The marker lies in no archive's own bytes once this is compressed.
MARKED = b"harmless- " * 20 + MARKER + b" -marker" * 20
NOISE = random.Random(1).randbytes(300_000)


def make_zip(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def make_tar(members, form=tarfile.PAX_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=form) as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


def pack(hayrake, *command):
    """Run a packer, whose output is the file `a`, on a marked file and a clean one."""
    hayrake.write("marked", MARKED)
    hayrake.write("noise", NOISE)
    subprocess.run([*command, "noise", "marked"], cwd=hayrake.folder, check=True)


def scan(hayrake, content, *options, status, **more):
    hayrake.write("a", content)
    return hayrake("scan", "-e", RULE, *options, "a", status=status, **more)


def assert_incomplete(done, says, out=b""):
    assert (done.returncode, done.stdout) == (2, out)
    assert re.search(f"a: not fully scanned: .*{says}", done.stderr.decode())
    assert b"1 file not fully scanned" in done.stderr


# ---- What is found ----


FORMATS = ["zip", "7zip", "ustar", "pax", "gnutar", "v7tar", "newc", "odc", "bin", "ar", "xar"]
FORMATS += ["iso9660", "zip --options=zip64"]
COMPRESSIONS = ["gzip", "bzip2", "xz", "zstd", "lz4", "lzip", "lzma", "compress"]


@pytest.mark.parametrize(
    "options", [f"--format={name}" for name in FORMATS] + [f"--{name}" for name in COMPRESSIONS]
)
def test_each_format_is_opened_in_a_file_and_in_a_pipe(hayrake, options):
    pack(hayrake, "bsdtar", *options.split(), "-cf", "a")
    assert hayrake("scan", "-e", RULE, "a", status=1).stdout == b"a!marked: M FOUND\n"
    piped = hayrake("scan", "-e", RULE, text=(hayrake.folder / "a").read_bytes(), status=1)
    assert piped.stdout == b"(standard input)!marked: M FOUND\n"
    assert hayrake("scan", "-e", b"no such marker".hex(), "a").stdout == b"a: OK\n"


def make_cab(name, content):
    data = b"CK" + zlib.compress(content, wbits=-15)
    entry = struct.pack("<II4H", len(content), 0, 0, 0, 0, 0) + name + b"\0"
    start = 44 + len(entry)
    head = struct.pack("<4s4xI4xI4xBB5H", b"MSCF", start + 8 + len(data), 44, 3, 1, 1, 1, 0, 0, 0)
    block = struct.pack("<IHH", 0, len(data), len(content)) + data
    return head + struct.pack("<IHH", start, 1, 1) + entry + block


def make_rar(name, content):
    def block(kind, flags, body):
        header = struct.pack("<BHH", kind, flags, 7 + len(body)) + body
        return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header

    fields = (len(content), len(content), 3, zlib.crc32(content), 0, 20, 0x30, len(name), 0o100644)
    entry = block(0x74, 0x8000, struct.pack("<IIBIIBBHI", *fields) + name)
    return b"Rar!\x1a\x07\0" + block(0x73, 0, bytes(6)) + entry + content + block(0x7B, 0, b"")


def make_lha(name, content):
    crc = 0
    for byte in content:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    header = struct.pack("<5sIIIBBB", b"-lh0-", len(content), len(content), 0, 32, 0, len(name))
    header += name + struct.pack("<H", crc)
    return bytes([len(header), sum(header) & 0xFF]) + header + content + b"\0"


def make_rpm(name, content):
    empty_header = b"\x8e\xad\xe8\x01" + bytes(12)
    payload = gzip.compress(make_tar({name.decode(): content}))
    return b"\xed\xab\xee\xdb\x03".ljust(96, b"\0") + empty_header * 2 + payload


@pytest.mark.parametrize("make", [make_cab, make_rar, make_lha, make_rpm])
def test_the_formats_that_bsdtar_cannot_write_are_opened(hayrake, make):
    assert scan(hayrake, make(b"x", gzip.compress(MARKED)), status=1).stdout == b"a!x: M FOUND\n"


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_each_method_of_zip_is_read(hayrake, method):
    content = make_zip({"empty": b"", "folder/": b"", "x": MARKED}, method)
    assert scan(hayrake, content, status=1).stdout == b"a!x: M FOUND\n"


def test_a_hit_names_its_member_through_every_depth(hayrake):
    inner = make_zip({"clean": NOISE, "dir/x.gz": gzip.compress(b".." + MARKED)})
    content = lzma.compress(make_tar({"in.zip.bz2": bz2.compress(inner), "y": MARKER}))
    done = scan(hayrake, content, status=1)
    assert done.stdout == b"a!in.zip.bz2!dir/x.gz: M FOUND\na!y: M FOUND\n"
    assert b"1 file scanned, 2 hits in 1 file" in done.stderr
    rows = scan(hayrake, content, "--json", status=1).stdout.splitlines()
    hit = {"path": "a", "status": "FOUND", "signature": "M"}
    assert [json.loads(row) for row in rows] == [
        hit | {"member": "in.zip.bz2!dir/x.gz", "offset": 202, "decompressed": True},
        hit | {"member": "y", "offset": 0},
    ]


def test_members_are_judged_one_by_one_as_in_clamscan(hayrake):
    lines = [
        "Both;Target:0;0&1;a1a2a3;b1b2b3",
        "Placed;Target:0;0&1;8:a1a2a3;EOF-5:a1a2a3",
        "Small;Engine:51-255,Target:12,FileSize:13-13;0;a1a2a3",
        "Archive;Target:0;0;0:504b0304",
    ]
    one, other = bytes.fromhex("cafebabe00000034 a1a2a3 0000"), bytes(40) + b"\xb1\xb2\xb3" * 30
    files = {
        "apart.zip": make_zip({"1": one, "2": other}),
        "together.zip": make_zip({"1": one + other}),
        "nested.tgz": gzip.compress(make_tar({"z": make_zip({"1": one, "2": other})})),
    }
    assert len(assert_hits_of_clamscan(hayrake, "rules.ldb", lines, files)) == 8


@pytest.mark.parametrize("make", [make_zip, make_tar])
def test_a_name_stays_text_and_is_never_written_to(hayrake, make):
    names = ["../up", f"{hayrake.folder}/absolute", "x: OK\ny\033[0m", "résumé 履歴.txt"]
    content = make(dict.fromkeys(names, MARKED))
    shown = [*names[:2], "x: OK\\ny\\x1b[0m", names[3]]
    done = scan(hayrake, content, status=1, env={"LC_ALL": "C"})
    assert done.stdout.decode() == "".join(f"a!{name}: M FOUND\n" for name in shown)
    rows = scan(hayrake, content, "--json", status=1).stdout.splitlines()
    assert [json.loads(row)["member"] for row in rows] == names
    assert os.listdir(hayrake.folder) == ["a"]
    assert not (hayrake.folder.parent / "up").exists()


def test_a_name_in_a_legacy_encoding_keeps_its_bytes(hayrake):
    content = make_zip({"cafX": MARKED}).replace(b"cafX", b"caf\x82")
    assert scan(hayrake, content, status=1).stdout == b"a!caf\\x82: M FOUND\n"


@pytest.mark.parametrize("prefix", [b"MZ" + NOISE, b"#!/bin/sh\n" + NOISE, b"GIF89a"], ids=len)
def test_a_zip_is_found_behind_other_bytes(hayrake, prefix):
    content = prefix + make_zip({"x": MARKED})
    assert scan(hayrake, content, status=1).stdout == b"a!x: M FOUND\n"
    assert scan(hayrake, make_tar({"t": content}), status=1).stdout == b"a!t!x: M FOUND\n"


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_the_target_of_a_link_in_a_zip_is_searched(hayrake, method):
    link = zipfile.ZipInfo("link")
    link.create_system, link.external_attr, link.compress_type = 3, stat.S_IFLNK << 16, method
    assert scan(hayrake, make_zip({link: MARKED}), status=1).stdout == b"a!link: M FOUND\n"
    assert scan(hayrake, make_zip({link: b"../x"}), status=0).stdout == b"a: OK\n"


def test_a_tar_goes_on_after_its_end(hayrake):
    content = make_tar({"x": b"."}) + make_tar({"y": gzip.compress(MARKED)})
    assert scan(hayrake, content, status=1).stdout == b"a!y: M FOUND\n"


def test_the_holes_of_a_sparse_member_are_zeros(hayrake):
    with hayrake.write("sparse", b"").open("r+b") as file:
        file.seek(1 << 20)
        file.write(MARKER)
        file.truncate(3 << 20)
    subprocess.run(["tar", "--sparse", "-cf", "a", "sparse"], cwd=hayrake.folder, check=True)
    rule = f"L;Target:0,FileSize:{3 << 20}-{3 << 20};0;{(1 << 20) - 1}:00{MARKER.hex()}"
    assert hayrake("scan", "-e", rule, "a", status=1).stdout == b"a!sparse: L FOUND\n"


@pytest.mark.parametrize(
    "content",
    [make_zip({}), make_tar({}), b"070701 is a date", b"\xc7\x71" + NOISE, b"]\0\0\0" + NOISE],
    ids=range(5),
)
def test_what_only_starts_like_an_archive_is_ok(hayrake, content):
    assert scan(hayrake, content, status=0).stdout == b"a: OK\n"


def test_threads_give_the_same_output(hayrake):
    for i in range(40):
        hayrake.write(f"d/{i}", make_zip({f"m{j}": MARKED * (j % 3 == i % 4) for j in range(9)}))
    hayrake.write("d/large", make_zip({"x": NOISE * 20 + MARKED}, zipfile.ZIP_STORED))
    one, four = (hayrake("scan", j, "-e", RULE, "d", status=1).stdout for j in ("-j1", "-j4"))
    assert one == four
    assert one.count(b"FOUND") == 91
    assert hayrake("scan", "-j4", "-e", RULE, "d/large", status=1).stdout == b"d/large!x: M FOUND\n"


# ---- What is not fully scanned ----


@pytest.mark.parametrize("options", ["-tzip", "-tzip -mem=AES256", "-t7z", "-t7z -mhe"])
def test_an_encrypted_archive_is_not_ok(hayrake, options):
    pack(hayrake, "7z", "a", "-psecret", *options.split(), "packed.bin")
    content = (hayrake.folder / "packed.bin").read_bytes()
    assert_incomplete(scan(hayrake, content, status=2), "it is encrypted")
    assert_incomplete(scan(hayrake, make_tar({"in": content}), status=2), "in.*it is encrypted")


def test_the_members_after_an_encrypted_one_are_scanned(hayrake):
    content = bytearray(make_zip({"locked": NOISE, "x": MARKED}))
    content[6] |= 1
    content[content.index(b"PK\1\2") + 8] |= 1
    assert_incomplete(scan(hayrake, content, status=2), "locked: it is", b"a!x: M FOUND\n")
    rows = scan(hayrake, content, "--json", status=2).stdout.splitlines()
    last = json.loads(rows[1])
    assert (last["member"], last["status"]) == ("locked", "INCOMPLETE")
    assert "encrypted" in last["reason"]
    assert scan(hayrake, content, "--json", "--infected", status=2).stdout.splitlines() == rows[:1]


@pytest.mark.parametrize(
    "options", ["--format=zip", "--format=7zip", "--format=ustar", "--format=newc", "-z", "--lz4"]
)
def test_a_cut_archive_is_not_ok(hayrake, options):
    pack(hayrake, "bsdtar", options, "-cf", "whole")
    whole = (hayrake.folder / "whole").read_bytes()
    for length in [600, 5000, 200_000]:
        assert_incomplete(scan(hayrake, whole[:length], status=2), "truncated")
        assert_incomplete(scan(hayrake, make_zip({"in": whole[:length]}), status=2), "in.*trunc")


def test_the_members_before_a_cut_are_scanned(hayrake):
    content = make_zip({"x": MARKED, "y": NOISE})
    for cut in [1, 30, 100_000]:
        assert_incomplete(scan(hayrake, content[:-cut], status=2), "zip", b"a!x: M FOUND\n")


def test_no_changed_byte_of_a_zip_hides_its_member_behind_ok(hayrake):
    whole = make_zip({"x": MARKED})
    for at in range(len(whole)):
        for bit in (0x01, 0x10, 0x40, 0xFF):
            changed = whole[:at] + bytes([whole[at] ^ bit]) + whole[at + 1 :]
            hayrake.write(f"d/{at}-{bit}", changed)
    lines = hayrake("scan", "-e", RULE, "d", status=2).stdout.splitlines()
    assert [line for line in lines if not line.endswith(b"FOUND")] == []


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (make_zip({"x": MARKED}) + make_zip({"y": b"."}), "leaves out the first"),
        (make_zip({"folderX": MARKED}).replace(b"folderX", b"folder/"), "marked as a folder"),
        (gzip.compress(NOISE + make_zip({"x": MARKED})), "ends in a zip"),
        (make_tar({"x": b"."}).replace(b"x", b"y", 1), "tar data"),
        (b"hsqs" + NOISE, "SquashFS"),
        (b"Rar!\x1a\x07\0" + NOISE, "RAR"),
        (b"MSCF\0\0\0\0" + NOISE, "CAB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_not_ok(hayrake, content, says):
    assert_incomplete(scan(hayrake, content, status=2), says)


@pytest.mark.parametrize(
    ("option", "enough", "too_few"),
    [("--max-depth", "3", "2"), ("--max-members", "3", "2"), ("--max-size", "1M", "200K")],
)
def test_a_limit_is_named_and_can_be_raised(hayrake, option, enough, too_few):
    content = gzip.compress(make_tar({"noise": NOISE, "z": make_zip({"x": MARKED})}))
    assert_incomplete(scan(hayrake, content, option, too_few, status=2), f"raise {option}")
    assert scan(hayrake, content, option, enough, status=1).stdout == b"a!z!x: M FOUND\n"


def test_limits_start_anew_for_each_file(hayrake):
    hayrake.write("b", make_zip({"x": MARKED}))
    content = make_zip({"1": b"", "2": b""})
    done = scan(hayrake, content, "-j1", "--max-members=1", "b", "a", "b", status=2)
    assert done.stdout == b"b!x: M FOUND\n" * 2


# ---- Bombs, with 512 MiB and a minute of the processor ----


CAPPED = limited(512 << 20)


def make_bomb(bottom, depth):
    for _ in range(depth):
        bottom = make_zip({str(i): bottom for i in range(16)})
    return bottom


def test_a_bomb_of_bytes_stops_at_the_limit(hayrake):
    bomb = make_bomb(bytes(1 << 20), 8)  # 4 PiB
    assert_incomplete(scan(hayrake, bomb, "--max-size=200M", status=2, **CAPPED), "max-size")


@pytest.mark.skipif("HAYRAKE_SANITIZED" in os.environ, reason="it would take a minute")
@pytest.mark.parametrize(("padding", "limit"), [(0, 1 << 30), (300_000, 4 << 30)])
def test_the_default_limit_on_bytes_is_lower_for_a_tiny_file(hayrake, padding, limit):
    def zstd(content):
        return subprocess.run(["zstd"], input=content, capture_output=True, check=True).stdout

    bomb = zstd(NOISE[:padding]) + zstd(bytes(1 << 24)) * 300
    assert_incomplete(scan(hayrake, bomb, status=2, **CAPPED), f"more than {limit} bytes")


@pytest.mark.skipif("HAYRAKE_SANITIZED" in os.environ, reason="it would take a minute")
def test_the_default_limit_on_members_is_a_million(hayrake):
    done = scan(hayrake, make_bomb(b".", 8), status=2, **CAPPED)
    assert_incomplete(done, "more than 1000000 members")


def test_a_bomb_of_members_stops_at_the_limit(hayrake):
    done = scan(hayrake, make_bomb(b".", 8), "--max-members=20000", status=2, **CAPPED)
    assert_incomplete(done, "max-members")


@pytest.mark.parametrize(
    "header",
    [
        b"070701" + b"0" * 88 + b"%08X" % (96 << 20) + b"0" * 8 + b"\0",
        b"!<arch>\n" + b"//".ljust(48) + b"%-10d`\n" % (96 << 20),
    ],
    ids=["cpio", "ar"],
)
def test_a_name_of_many_megabytes_is_not_held(hayrake, header):
    bomb = gzip.compress(header) + gzip.compress(b"a" * (1 << 20)) * 100
    assert_incomplete(scan(hayrake, bomb, status=2, **CAPPED), "header has more than 64 MiB")


def make_self_containing_gzip():
    """The construction is from Russ Cox's "Zip Files All The Way Down". It has two instructions of
    five bytes each: one prints the n bytes that follow it, and one prints the last n again."""

    def literal(n):
        return struct.pack("<BHH", 0, n, n ^ 0xFFFF)

    def repeat(n, last=False):
        code, extra, base = (7, 2, 13) if n <= 16 else (8, 3, 17)
        distance = f"{code:05b}" + f"{n - base:0{extra}b}"[::-1]
        bits = f"{last:d}10" + "".join(f"{half - 2:07b}{distance}" for half in (n // 2, n - n // 2))
        return int(bits[::-1], 2).to_bytes(5, "little")

    def build(crc, time):
        head, tail = struct.pack("<4sIH", b"\x1f\x8b\x08", time, 0), struct.pack("<II", crc, 186)
        l0, l1, l4, r4 = literal(0), literal(5), literal(20), repeat(20)
        first, middle = head + literal(15), repeat(15) + l1
        closing, last = r4 + l0 + l0 + literal(13), repeat(13, last=True) + tail
        return first * 2 + middle + (middle + l1 + l4) * 2 + (r4 + l4) * 4 + closing * 2 + last * 2

    # The checksum covers itself. It is linear in its own bits, so elimination finds it.
    for time in range(100):
        error = zlib.crc32(build(0, time))
        rows = []
        for bit in range(32):
            row = (zlib.crc32(build(1 << bit, time)) ^ error ^ 1 << bit) << 32 | 1 << bit
            for other in rows:
                row = min(row, row ^ other)
            rows.append(row)
        solution = error << 32
        for row in rows:
            solution = min(solution, solution ^ row)
        if solution >> 32 == 0:
            return build(solution, time)
    raise AssertionError("no checksum fits")


@pytest.mark.parametrize("options", [[], ["--max-depth=100"]])
def test_an_archive_that_contains_itself_stops_at_the_depth(hayrake, options):
    content = make_self_containing_gzip()
    assert gzip.decompress(content) == content
    assert_incomplete(scan(hayrake, content, *options, status=2, **CAPPED), "max-depth")


def test_the_deepest_limit_fits_the_stack_of_a_thread(hayrake):
    content = NOISE + MARKED
    for _ in range(100):
        content = make_tar({"t": content}, tarfile.USTAR_FORMAT)
    hayrake.write("b", content)
    done = scan(hayrake, content, "-j2", "--max-depth=100", "b", status=1, **CAPPED)
    assert done.stdout == b"b%s: M FOUND\na%s: M FOUND\n" % (b"!t" * 100, b"!t" * 100)


def test_unpacking_shows_progress(hayrake):
    hayrake.write("a", make_bomb(bytes(1 << 20), 8))
    screen, device = open_terminal()
    options = {"stderr": device, "env": os.environ | PLAIN}
    with hayrake.start("scan", "--max-size=1000T", "-e", RULE, "a", **options) as process:
        os.close(device)
        shown = read_some(screen)
        process.kill()
    os.close(screen)
    assert re.search(rb"searching +\d+ MB +\d+ MB/s", shown)
