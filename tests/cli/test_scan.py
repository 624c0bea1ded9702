"""`hayrake scan`: its cases, its errors, and the body signatures of clamscan on harmless files."""

import gzip
import json
import random

import pytest
from clamav import assert_hits_of_clamscan, clamscan, hits
from harness import cases, limited

# No letters, and nothing that starts a known type: clamscan also scans text in normalised forms.
ALPHABET = bytes([0x00, 0x81, 0x82, 0x83, 0x91, 0x92, 0xA1, 0xB4])

MD5 = "0123456789abcdef" * 2

HEADS = {
    "pe": b"MZ",
    "ole2": bytes.fromhex("d0cf11e0a1b11ae1"),
    "gif": b"GIF89a",
    "png": b"\x89PNG",
    "jpeg": b"\xff\xd8\xff",
    "jpeg2000": bytes.fromhex("0000000c6a5020200d0a870a"),
    "bmp": b"BM",
    "tiff": b"II*\0",
    "tiff-big": b"MM\0*",
    "elf": b"\x7fELF",
    "mach-o": bytes.fromhex("cffaedfe"),
    "mach-o-big": bytes.fromhex("feedface"),
    "universal": bytes.fromhex("cafebabe00000002"),
    "pdf": b"%PDF-1.4",
    "late-pdf": b"\0\0\0%PDF-1.4",
    "flash": b"FWS",
    "java": bytes.fromhex("cafebabe00000034"),
    "plain": b"\0",
}


@cases("scan")
def test_case(hayrake, case):
    hayrake.check(case)


def random_section(rng):
    def run(length):
        return bytes(rng.choices(ALPHABET, k=length)).hex()

    holes = [
        "??",
        f"{run(1)[0]}?",
        f"?{run(1)[1]}",
        f"{{{rng.randint(1, 9)}}}{run(1)}",
        f"({run(1)}|{run(1)}|{run(1)})",
        f"!({run(1)}|{run(1)})",
        f"({run(2)}|{run(2)})",
        f"!({run(2)}|{run(2)})",
        f"(81|82{run(1)}|83??{run(1)})",
    ]
    form = rng.randrange(8)
    distance = f"[{rng.randint(0, 2)}-{rng.randint(2, 6)}]"
    if form == 0:
        return run(1) + distance + run(3)
    if form == 1:
        return run(3) + distance + run(1)
    return run(3) if form == 2 else run(2) + rng.choice(holes) + run(1)


def random_body(rng):
    body = random_section(rng)
    for _ in range(rng.randrange(3)):
        low = rng.randint(1, 200)
        high = low + rng.randint(1, 400)
        gaps = ["*", f"{{-{high}}}", f"{{{low}-}}", f"{{{low}-{high}}}", f"{{{low + 128}}}"]
        body += rng.choice(gaps) + random_section(rng)
    return body.upper() if rng.random() < 0.3 else body


def random_files(rng):
    return {f"f{i}": b"\0" + bytes(rng.choices(ALPHABET, k=200 * i + 40)) for i in range(12)}


def test_random_signatures_hit_as_in_clamscan(hayrake):
    rng = random.Random(1)
    lines = []
    for i in range(1000):
        n, shift = rng.randrange(600), rng.randrange(400)
        offset = rng.choice(["*", "*", n, f"{n},{shift}", f"EOF-{n}", f"EOF-{n},{shift}"])
        lines.append(f"S{i}:0:{offset}:{random_body(rng)}")
    assert len(assert_hits_of_clamscan(hayrake, "rules.ndb", lines, random_files(rng))) > 500


def test_the_old_format_hits_as_in_clamscan(hayrake):
    rng = random.Random(2)
    lines = [f"S{i}={random_body(rng)}" for i in range(100)]
    assert len(assert_hits_of_clamscan(hayrake, "rules.db", lines, random_files(rng))) > 50


def test_exact_offsets_and_gaps_hit_as_in_clamscan(hayrake):
    offsets = ["*", "4", "4,2", "EOF-9", "EOF-9,2", "EOF-99,99"]
    bodies = ["a1a2a3", "a1a2{2}b1b2", "a1a2{2-3}b1b2", "a1a2{-2}b1b2", "a1a2{2-}b1b2"]
    lines = [f"S{i}.{j}:0:{o}:{b}" for i, o in enumerate(offsets) for j, b in enumerate(bodies)]
    files = {
        f"f{before}.{gap}": bytes(before) + b"\xa1\xa2" + b"\xa3" * gap + b"\xb1\xb2" + bytes(2)
        for before in range(3, 8)
        for gap in range(6)
    }
    assert len(assert_hits_of_clamscan(hayrake, "rules.ndb", lines, files)) > 100


def test_classes_hit_as_in_clamscan(hayrake):
    forms = ["({})b1b2b3", "a1a2a3({})", "a1a2a3({})b1b2b3", "a1a2a3!({})b1b2b3"]
    lines = [f"{c}{i}:0:*:{form.format(c)}" for c in "BLW" for i, form in enumerate(forms)]
    files = {
        f"f{byte}": ALPHABET * 3 + b"\xa1\xa2\xa3%c\xb1\xb2\xb3" % byte + ALPHABET * 3
        for byte in range(256)
    }
    assert len(assert_hits_of_clamscan(hayrake, "rules.ndb", lines, files)) > 1000


def test_boundaries_at_both_ends_hit_as_in_clamscan_with_every_offset_and_gap(hayrake):
    offsets = ["*", "0", "6", "7", "8", "5,2", "EOF-3", "EOF-4", "EOF-9", "EOF-10", "EOF-11,1"]
    ends = ["", "(B)", "(L)", "(W)"]
    bodies = [f"{before}a1a2a3{after}" for before in ends for after in [*ends, "!(L)", "!(W)"]]
    for gap in ["*", "{-1}", "{2-3}", "{2-}"]:
        bodies += [f"a1a2a3{end}{gap}b1b2" for end in ends] + [
            f"a1a2{gap}{end}b1b2" for end in ends
        ]
    lines = [f"S{i}.{j}:0:{o}:{b}" for i, o in enumerate(offsets) for j, b in enumerate(bodies)]
    marks = [b"", b" ", b"\n", b"\r\n", b"x", b"  ", b" \n\n"]
    files = {}
    for i, mark in enumerate(marks):
        files[f"start{i}"] = b"\xa1\xa2\xa3" + mark + bytes(6)
        files[f"end{i}"] = bytes(6) + mark + b"\xa1\xa2\xa3"
        for j, other in enumerate(marks):
            files[f"f{i}.{j}"] = bytes(6) + mark + b"\xa1\xa2\xa3" + other + b"\xb1\xb2\0\0\0"
    assert len(assert_hits_of_clamscan(hayrake, "rules.ndb", lines, files)) > 2000


def test_normalised_text_hits_as_in_clamscan(hayrake):
    rng = random.Random(4)
    pieces = ["Ab", "aB", "cd", "CD", " ", "  ", "\t", "\r\n", "\v", "\x01", "é", "-"]
    files = {"binary": bytes(8) + b"ab cd", "program": b"MZ ab cd ab"}
    for i in range(30):
        text = "text " + "".join(rng.choices(pieces, k=40))
        files[f"f{i}"] = text.encode(["utf-8", "latin-1", "utf-16"][i % 3])
    lines = []
    for i in range(300):
        body = "".join(rng.choices(["ab", "cd", " ", "-", "AB"], [4, 4, 4, 1, 1], k=4))
        offset = rng.choice(["*", "*", f"{rng.randrange(30)},5", f"EOF-{rng.randrange(30)},5"])
        lines.append(f"S{i}:7:{offset}:{body.encode().hex()}")
    assert len(assert_hits_of_clamscan(hayrake, "rules.ndb", lines, files)) > 300


def test_white_space_is_one_blank_across_the_chunks_of_a_large_text(hayrake):
    hayrake.write("big", "Hello" + " \n" * 500_000 + "WORLD")
    done = hayrake("scan", "--json", "-e", f"T:7:*:{b'o w'.hex()}", "big", status=1)
    assert json.loads(done.stdout) == {
        "path": "big", "status": "FOUND", "signature": "T", "offset": 4, "normalised": True
    }  # fmt: skip


def test_targets_and_levels_hit_as_in_clamscan(hayrake):
    lines = [f"T{target}:{target}:*:a1a2a3" for target in [0, 1, 2, 5, 6, 9, 10, 11, 12]]
    lines += ["Now:0:*:a1a2a3:51:255", "Past:0:*:a1a2a3:1:20", "Future:0:*:a1a2a3:9999"]
    files = {name: head + b"\0\0\xa1\xa2\xa3\0\0" for name, head in HEADS.items()}
    assert len(assert_hits_of_clamscan(hayrake, "rules.ndb", lines, files)) == 3 * len(HEADS) - 1


def test_a_compressed_file_is_scanned_inside_and_out(hayrake):
    lines = ["Inside:6:100:a1a2a3a4", "Outside:0:0:1f8b08"]
    files = {"packed": gzip.compress(b"\x7fELF".ljust(100, b"\0") + b"\xa1\xa2\xa3\xa4")}
    assert len(assert_hits_of_clamscan(hayrake, "rules.ndb", lines, files)) == 2
    output = hayrake("scan", "--json", "-f", "rules.ndb", "files", status=1).stdout
    found = [json.loads(line) for line in output.splitlines()]
    assert [(hit["offset"], "decompressed" in hit) for hit in found] == [(100, True), (0, False)]


def test_a_truncated_archive_is_not_ok(hayrake):
    hayrake.write("cut.gz", gzip.compress(random.Random(3).randbytes(9000))[:5000])
    done = hayrake("scan", "-e", "a1a2a3a4a5", "cut.gz", status=2)
    assert done.stdout == b""
    assert b"cut.gz" in done.stderr


@pytest.mark.parametrize("threads", ["1", "2"])
def test_a_gap_spans_a_large_file(hayrake, threads):
    hayrake.write("big", b"..start" + bytes(20_000_000) + b"end")
    rule = f"S:0:2:{b'start'.hex()}{{20000000}}{b'end'.hex()}"
    assert hayrake("scan", "-j", threads, "-e", rule, "big", status=1).stdout == b"big: S FOUND\n"


def test_skipped_signatures_are_counted_with_their_reasons(hayrake):
    places = ["3:*", "3:0", "4:*", "9:EP+0", "0:EP-4,2", "9:S2+8", "1:VI", "0:$12", "99:*"]
    lines = [f"Skipped:{place}:6162" for place in places] + ["New:0:*:unknown:9999", "S:0:*:6162"]
    hayrake.write("rules.ndb", "\n".join(lines))
    done = hayrake("scan", "-f", "rules.ndb", text="MZab", status=1)
    assert done.stdout == b"(standard input): S FOUND\n"
    for reason in [
        "2 signatures for normalised HTML",
        "1 signature for parsed mail",
        "3 signatures with an entry-point or section offset",
        "1 signature for the version information",
        "1 signature with or for a macro",
        "1 signature for an unknown target",
        "1 signature for another functionality level",
    ]:
        assert f"skipped {reason}" in done.stderr.decode()


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("r.hdb", f"{MD5}:11:Name", "hash signatures"),
        ("r.hsb", f"{MD5 * 2}:*:Name:73", "hash signatures"),
        ("hashes.txt", f"{MD5}:11:Name:73", "hash signatures"),
        ("sections.txt", f"4096:{MD5}:Name", "hash signatures"),
        ("r.mdb", f"4096:{MD5}:Name", "hash signatures of PE sections"),
        ("r.imp", f"{MD5}:*:Name", "import tables"),
        ("r.fp", f"{MD5}:11:Name", "allowed files"),
        ("r.cdb", "Name:CL_TYPE_ZIP:*:\\.exe$:*:*:*:*:*:*", "container metadata"),
        ("r.cbc", "ClamBCafhabc|aefa", "bytecode"),
        ("r.pdb", "H:example.com", "phishing"),
        ("r.wdb", "X:.+\\.example\\.com([/?].*)?:.+\\.example\\.org:17-", "phishing"),
        ("r.idb", "Name:One:Two:200a1b", "icon"),
        ("r.yar", '// a comment\nrule a { strings: $a = "x" condition: $a }', "YARA"),
        ("rules.txt", 'rule a { strings: $a = "x" condition: $a }', "YARA"),
        ("r.crb", f"Name;1;{MD5};{MD5};c0ff;010001;1;0;0;0;note", "Authenticode"),
        ("r.cat", b"0\x82\x00\x09\xff", "Authenticode"),
        ("r.ftm", "0:0:4d5a:MS-EXE:CL_TYPE_ANY:CL_TYPE_MSEXE", "file type magic"),
        ("r.pwdb", "Name;Engine:81-255;0;secret", "passwords"),
        ("r.cfg", "PE:0xfffff:1:50", "configuration"),
        ("r.info", f"ClamAV-VDB:01 Jan:1:1\nr.ndb:12:{MD5 * 2}", "database information"),
        ("daily.cvd", b"ClamAV-VDB:01 Jan:1:1".ljust(512) + gzip.compress(b""), "sigtool"),
    ],
)
def test_each_other_kind_of_file_is_named(hayrake, name, content, says):
    hayrake.write(name, content)
    done = hayrake("scan", "-e", "6162", "-f", name, text="ab", status=2)
    assert done.stdout == b""
    assert says in done.stderr.decode()


def test_a_folder_gives_the_signatures_that_clamscan_takes_from_it(hayrake):
    for name, content in {
        "a.ndb": "Body:0:*:a1a2a3\nIgnored:0:*:a1a2a3\n",
        "B.LDB": "Logical;Target:0;0&1;a1a2;a2a3\n",
        "c.db": "Old=a1a2a3\n",
        "d.ndu": "PUA.Unwanted:0:*:a1a2a3\n",
        "e.hdb": f"{MD5}:11:Hash\n",
        "local.ign2": "Ignored\n",
        "README": "no signature\n",
        "inner/f.ndb": "Inner:0:*:a1a2a3\n",
    }.items():
        hayrake.write(f"rules/{name}", content)
    file = hayrake.write("file", b"\0\0\0\0\xa1\xa2\xa3\0")
    done = hayrake("scan", "-f", "rules", "file", status=1)
    assert done.stdout == b"file: Logical FOUND\nfile: Body FOUND\nfile: Old FOUND\n"
    assert hits(done.stdout) == clamscan(hayrake.folder / "rules", file)
    assert b"skipped rules/e.hdb: hash signatures" in done.stderr
    assert b"skipped rules/d.ndu" in done.stderr
    assert b"skipped 1 signature named in a list of ignored" in done.stderr


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("S:0:*:616", "two hexadecimal digits"),
        ("S:3:*:61zz", "hexadecimal"),
        ("S:0:*:", "hexadecimal"),
        ("S:0::6162", "offset"),
        ("S:1:EP+x:6162", "offset"),
        ("S:pe:*:6162", "target"),
        (":0:*:6162", "no name"),
        ("S:0:*:6162:new", "levels"),
        ("S:0:6162", "NAME:TARGET"),
        ("S:0:*:6162:1:2:3", "NAME:TARGET"),
        ("6162", "NAME=HEX"),
        ("S:1:S1:6162", "expected +"),
        ("S;Target:0;0", "NAME;CONDITIONS"),
        ("S;Engine:51-255;0;6162", "add Target:0"),
        ("S;Target:0,FileSize:9;0;6162", "range of bytes"),
        ("S;Target:0;0&1;6162", "lacks"),
        ("S;Target:0;0;6162;6364", "leaves out"),
        ("S;Target:0;(0&1;6162;6364", "parenthesis"),
        ("S;Target:0;0 1;6162;6364", "& or |"),
        ("S;Target:0;0>;6162", "number"),
        ("S;Target:0;0>99999999999;6162", "limit"),
        ("S;Target:0;64" + ";6162" * 65, "at most 64"),
        pytest.param("S;Target:0;" + "(" * 100_000 + "0;6162", "limit of 500", id="deep"),
        ("S:0:EOF-67108865:6162", "64 MiB"),
        ("S:0:*:6162{72057594037927937}63", "too large"),
        ("S;Target:0;0&1;6162;636", "subsignature 1: a byte needs two"),
        ("S;Target:0;0;6162::x", "i, w, a and f"),
        ("ClamAV-VDB:01 Jan:1:1", "sigtool"),
    ],
)
def test_a_malformed_line_is_named(hayrake, line, says):
    hayrake.write("rules.ndb", f"Good:0:*:6162\n\n{line}\n")
    done = hayrake("scan", "-f", "rules.ndb", text="ab", status=2, **limited())
    assert done.stdout == b""
    assert "rules.ndb:3: " in done.stderr.decode()
    assert says in done.stderr.decode()


def test_padding_is_not_checked_for_every_signature_at_every_byte(hayrake):
    """That would be 10^11 checks, and run into the timeout."""
    zeros = "00" * 16
    shapes = ["{z}*{word}", "{word}*{z}", "{z}{{4}}{byte}{{4}}{z}"]
    lines = [
        f"s{kind}.{n}="
        + shape.format(z=zeros, word=(b"<%d>" % n).hex(), byte=f"{n % 100 + 128:02x}")
        for kind, shape in enumerate(shapes)
        for n in range(10_000)
    ]
    hayrake.write("rules.db", "\n".join(lines))
    padding = bytes(1_000_000)
    hayrake.write("a", b"<1>" + padding + b"<2>" + padding + b"<3>")
    hayrake.write("b", padding + b"<4>")
    done = hayrake("scan", "-j1", "-f", "rules.db", "a", "b", status=1)
    hits = ["a: s0.2", "a: s0.3", "a: s1.1", "a: s1.2", "b: s0.4"]
    assert done.stdout.decode() == "".join(f"{hit} FOUND\n" for hit in hits)
