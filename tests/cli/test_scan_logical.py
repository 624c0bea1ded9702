"""Logical signatures, and offsets in programs, against clamscan on harmless files."""

import gzip
import random
import resource
import struct

import pytest
from clamav import assert_hits_of_clamscan

MARKERS = [b"alpha", b"bravo", b"Delta", b"echo7", b"golf", b"hotel", b"ababab"]
# It tells clamscan that a file is no text, so that target 0 is not also tried on normalised forms.
BINARY = b"\x81\x82\0\0\0\0"
JAVA = bytes.fromhex("cafebabe00000034")


def random_expression(rng, indices):
    if len(indices) == 1:
        text, is_block = str(indices[0]), False
    else:
        cuts = sorted(rng.sample(range(1, len(indices)), rng.randint(1, min(3, len(indices) - 1))))
        terms = [indices[a:b] for a, b in zip([0, *cuts], [*cuts, len(indices)], strict=True)]
        joins = rng.choice(["&", "|", "|", "&|"])
        text = "".join(rng.choice(joins) + random_expression(rng, term) for term in terms)
        text, is_block = f"({text[1:]})", True
    if rng.random() < 0.35:
        text += rng.choice("=>><") + str(rng.randrange(7 if is_block else 3))
        text += f",{rng.randint(1, 3)}" if is_block and rng.random() < 0.5 else ""
        text = f"({text})" if not is_block and rng.random() < 0.5 else text
    return text


def random_subsignature(rng):
    body = rng.choice(MARKERS).hex()
    other = rng.choice(MARKERS).hex()
    body = rng.choice(
        [body] * 5
        + [f"{body[:4]}{hole}{body[6:]}" for hole in ["??", f"({body[4:6]}|7a)", f"?{body[5]}"]]
        + [f"{body}*{other}", f"{body}{{1-30}}{other}", f"(B){body}", f"{body}(W)"]
    )
    n = rng.randrange(150)
    offset = rng.choice([""] * 8 + ["*:", f"{n},80:", f"EOF-{n},80:"])
    # With f, clamscan wants a second boundary beyond one that is written.
    letters = "iwa" if "(B)" in body or "(W)" in body else "iwaf"
    modifiers = "".join(letter for letter in letters if rng.random() < 0.25)
    return offset + body + (f"::{modifiers}" if modifiers else "")


def random_logical_signature(rng, name):
    indices = list(range(rng.randint(1, 6)))
    rng.shuffle(indices)
    conditions = (
        f"Engine:{rng.choice(['81-255'] * 9 + ['81-100'])},Target:{rng.choice([0, 0, 0, 12])}"
    )
    if rng.random() < 0.15:
        conditions += f",FileSize:{rng.randrange(200)}-{rng.randrange(200, 400)}"
    subsignatures = [random_subsignature(rng) for _ in indices]
    expression = random_expression(rng, indices)
    if len(indices) > 1 and expression.endswith(")") and rng.random() < 0.5:
        expression = expression[1:-1]
    return ";".join([name, conditions, expression, *subsignatures])


def random_content(rng):
    content = rng.choice([BINARY, BINARY, JAVA])
    for _ in range(rng.randrange(40)):
        word = rng.choice([bytes, bytes, bytes.upper, bytes.title])(rng.choice(MARKERS))
        word += rng.choice([b" ", b" ", b"\n", b"x", b"-", b"", b"\x90"])
        content += word.decode("latin-1").encode("utf-16-le") if rng.random() < 0.3 else word
    return content + b"\x90\x90"


@pytest.mark.parametrize("seed", range(3))
def test_random_logical_signatures_hit_as_in_clamscan(hayrake, seed):
    rng = random.Random(seed)
    lines = [random_logical_signature(rng, f"L{i}") for i in range(400)]
    files = {f"f{i}": random_content(rng) for i in range(25)}
    assert 1500 < len(assert_hits_of_clamscan(hayrake, "rules.ldb", lines, files)) < 8000


def test_a_logical_signature_on_text_goes_by_the_size_of_the_file(hayrake):
    body = f"0>1;{b'o w'.hex()}"
    lines = [f"L{size};Engine:51-255,Target:7,FileSize:{size}-{size};{body}" for size in (14, 17)]
    files = {"f": b"so   Wet, to\r\nWet"}
    assert assert_hits_of_clamscan(hayrake, "rules.ldb", lines, files) == {"f: L17 FOUND"}


@pytest.mark.parametrize(
    ("conditions", "subsignature", "reason"),
    [
        ("Target:0", "0/a;b/i", "regular expression"),
        ("Target:0", "0(>>2#ib2#=7)", "byte comparison"),
        ("Target:0", "${6-7}12$", "macro"),
        ("Target:0", "fuzzy_img#af2ad01ed42993c7#0", "fuzzy hash"),
        ("Target:1", "VI:6100", "version information"),
        ("Target:9", "EP+0:6162", "entry-point"),
        ("Target:1,IconGroup1:A", "6162", "icons"),
        ("Target:0,Container:CL_TYPE_ZIP", "6162", "container"),
        ("Target:1,NumberOfSections:1-3", "6162", "other than Target"),
        ("Target:3", "6162", "HTML"),
    ],
)
def test_one_that_needs_more_is_skipped_whole(hayrake, conditions, subsignature, reason):
    line = f"L;Engine:81-255,{conditions};0|1;6162;{subsignature}"
    done = hayrake("scan", "-e", line, "-e", "7a7a", text="MZab")
    assert done.stdout == b"(standard input): OK\n"
    (note,) = (row for row in done.stderr.decode().splitlines() if "skipped 1 signature" in row)
    assert reason in note


def test_counting_stops_where_it_cannot_matter(hayrake):
    """Every site of these would be 10^11, and run into the timeout."""
    lines = (f"L{n};Target:0;0>{n % 9}&1;{'00' * 8};{(b'<%d>' % n).hex()}" for n in range(10_000))
    hayrake.write("rules.ldb", "\n".join(lines))
    hayrake.write("a", bytes(10_000_000) + b"<7>")
    assert hayrake("scan", "-f", "rules.ldb", "a", status=1).stdout == b"a: L7 FOUND\n"


# ---- Programs: headers and filler, with no code ----

FILLER = bytes([0x81, 0x82, 0x83])


def make_pe(rng, plus, size):
    """`plus` is for 64 bits. Sections may start and end off their alignment."""
    count = rng.randint(1, 4)
    optional = bytearray(240 if plus else 224)
    struct.pack_into("<H", optional, 0, 0x20B if plus else 0x10B)
    struct.pack_into("<I", optional, 16, 0x1000 * rng.randint(1, count) + rng.randrange(200))
    struct.pack_into("<II", optional, 32, 0x1000, 0x200)
    struct.pack_into("<IIIH", optional, 56, 0x1000 * (count + 1), 0x400, 0, 3)
    struct.pack_into("<I", optional, 108 if plus else 92, 16)
    machine = 0x8664 if plus else 0x14C
    head = b"MZ".ljust(0x3C, b"\0") + struct.pack("<I", 0x40)
    head += struct.pack("<4sHH12xHH", b"PE", machine, count, len(optional), 0x102) + optional
    for i in range(count):
        start = size - 0x200 * (count + 1 - i) + rng.choice([0, 0, 7])
        row = (b".s%d" % i, 0x200, 0x1000 * (i + 1), rng.choice([0x200, 0x150]), start, 0x60000020)
        head += struct.pack("<8sIIII12xI", *row)
    return head.ljust(size - 0xA00, b"\0") + bytes(rng.choices(FILLER, k=0xA00))


def make_elf(rng, wide, order, size):
    """The table of sections is at the end, as linkers put it."""
    word = "Q" if wide else "I"
    first = size - 0xA00
    sections = [(0, 0, 0)] + [(1, first + 500 * i, rng.randrange(400)) for i in range(3)]
    row = f"{order}II4{word}II2{word}"
    table = b"".join(struct.pack(row, 0, t, 0, 0, at, n, 0, 0, 1, 0) for t, at, n in sections)
    sizes = (64, 56, 64) if wide else (52, 32, 40)
    head = b"\x7fELF" + bytes([1 + wide, 1 + (order == ">"), 1]) + bytes(9)
    fields = (
        2,
        62,
        1,
        0x8000 + rng.randrange(900),
        sizes[0],
        size,
        0,
        *sizes[:2],
        2,
        sizes[2],
        4,
        0,
    )
    head += struct.pack(f"{order}HHI3{word}I6H", *fields)
    for start, address in [(0, 0x1000), (first + 100, 0x8000)]:
        places = (start, address, address, 1000, 1000)
        fields = (1, 5, *places, 1) if wide else (1, *places, 5, 1)
        head += struct.pack(order + ("II6Q" if wide else "8I"), *fields)
    return head.ljust(first, b"\0") + bytes(rng.choices(FILLER, k=0xA00)) + table


def make_programs(rng, size):
    programs = {f"pe{i}": make_pe(rng, i % 2, size) for i in range(8)}
    return programs | {f"elf{i}": make_elf(rng, i % 2, "<>"[i // 2], size) for i in range(4)}


def random_placed_body(rng):
    n, section = rng.randrange(90), rng.randrange(5)
    offset = rng.choice([f"EP+{n}", f"EP-{n}", f"S{section}+{n}", f"SL+{n}", f"SE{section}"])
    length = 6 if offset.startswith("SE") else 3
    offset += rng.choice(["", "", f",{rng.randrange(9)}"])
    body = bytes(rng.choices(FILLER, k=length)).hex()
    tail = bytes(rng.choices(FILLER, k=2)).hex()
    return f"{offset}:" + rng.choice([body, body, f"{body}*{tail}", f"(W){body}{{2-9}}{tail}(W)"])


def test_offsets_in_programs_hit_as_in_clamscan(hayrake):
    rng = random.Random(5)
    lines = [f"S{i}:{rng.choice('16')}:{random_placed_body(rng)}" for i in range(3000)]
    files = make_programs(rng, 0x1000)
    assert len(assert_hits_of_clamscan(hayrake, "rules.ndb", lines, files)) > 1500


def test_offsets_of_subsignatures_hit_as_in_clamscan_in_large_and_packed_programs(hayrake):
    rng = random.Random(6)
    lines = [
        f"L{i};Engine:51-255,Target:{rng.choice('16')};0|1;"
        f"{random_placed_body(rng)};{random_placed_body(rng)}"
        for i in range(500)
    ]
    files = make_programs(rng, 0x50000)
    files |= {f"{name}.gz": gzip.compress(content) for name, content in files.items()}
    assert len(assert_hits_of_clamscan(hayrake, "rules.ldb", lines, files)) > 1000


def test_a_program_too_large_for_memory_is_read_from_a_pipe(hayrake):
    program = make_elf(random.Random(7), True, "<", 80 << 20)
    rule = f"S:6:S2+0:{program[(80 << 20) - 0xA00 + 500 :][:20].hex()}"
    assert hayrake("scan", "-e", rule, text=program, status=1).stdout.endswith(b": S FOUND\n")

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    done = hayrake("scan", "-e", rule, text=program, preexec_fn=fill_disk, status=2)
    assert done.stdout == b""
    assert b"not fully scanned: it needs a temporary file; set TMPDIR" in done.stderr
