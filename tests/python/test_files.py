"""Lists are read as the command reads them, and their notices speak Python."""

import bz2
import gzip
import io
import json
import lzma
import os
import pickle
import re
import subprocess
import zipfile

import pyarrow
import pytest
from hayrake import ListWarning, Match, Matcher, Pattern, columns, read_list

pytestmark = pytest.mark.filterwarnings("error")

ROWS = [Pattern("café", "drink"), Pattern("苹果", "fruit")]
LINES = "café\tdrink\n苹果\tfruit\n"


def zstd(data):
    return subprocess.run(["zstd"], input=data, capture_output=True, check=True).stdout


def workbook():
    cell = '<c r="{}{}" t="inlineStr"><is><t>{}</t></is></c>'.format
    rows = "".join(
        f'<row r="{n}">{cell("A", n, text)}{cell("B", n, label)}</row>'
        for n, (text, label) in enumerate(
            [("word", "label"), *((r.text, r.label) for r in ROWS)], 1
        )
    )
    parts = {
        "xl/workbook.xml": '<workbook><sheets><sheet name="S" r:id="r1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="r1" '
        'Target="worksheets/sheet1.xml"/></Relationships>',
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return packed.getvalue()


BY_NAME = {"column": "word", "label_column": "label"}
TABLE = "id;label;word\n1;drink;café\n2;fruit;苹果\n"
RECORDS = [{"word": row.text, "label": row.label} for row in ROWS]
SKIPPABLE_FRAME = b"\x5a\x2a\x4d\x18\x01\0\0\0x"
FORMS = {
    "plain.txt": (LINES.encode(), {}),
    "notepad.txt": (LINES.replace("\n", "\r\n").encode("utf-16"), {}),
    "legacy.txt": (LINES.encode("gbk"), {"encoding": "gb2312"}),
    "comments.txt": (f"# drinks\n{LINES}".encode(), {"comments": True}),
    "slashes.txt": (f"// drinks\n{LINES}".encode(), {"comments": "//"}),
    "arrows.txt": (
        LINES.replace("\t", "=>").encode(),
        {"separator": "=>", "label_column": 2, "header": 0},
    ),
    "names.csv": (TABLE.encode("utf-8-sig"), BY_NAME),
    "numbers.dat": (TABLE.encode(), {"format": "csv", "header": 1, "column": 3, "label_column": 2}),
    "records.json": (json.dumps(RECORDS).encode(), BY_NAME),
    "records.jsonl": ("\n".join(map(json.dumps, RECORDS)).encode(), BY_NAME),
    "book.xlsx": (workbook(), {**BY_NAME, "sheet": "S"}),
    "names.csv.gz": (gzip.compress(TABLE.encode()), BY_NAME),
    "words.bz2": (bz2.compress(LINES.encode()), {}),
    "words.xz": (lzma.compress(LINES.encode()), {}),
    "words.zst": (SKIPPABLE_FRAME + b"".join(zstd(x.encode()) for x in LINES.partition("\n")), {}),
}


@pytest.fixture
def write(tmp_path):
    def to_file(content, name="words.txt"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return to_file


@pytest.mark.parametrize("name", FORMS)
def test_each_form_of_a_list_gives_the_same_rows(name, write):
    content, options = FORMS[name]
    path = write(content, name)
    assert read_list(path, **options) == ROWS
    with path.open("rb") as file:
        matcher = Matcher.from_file(file, ignore_case=True, **options)
    assert matcher.find("CAFÉ苹果") == [
        Match(0, 4, 0, "café", "drink"),
        Match(4, 6, 1, "苹果", "fruit"),
    ]


def test_a_source_is_any_path_or_binary_file(write):
    path = write(LINES, os.fsdecode(b"\xff.txt"))
    for source in [str(path), bytes(path), io.BytesIO(LINES.encode())]:
        assert read_list(source) == ROWS
    with path.open() as file, pytest.raises(TypeError, match=r"open as text; .* mode 'rb'"):
        read_list(file)
    with pytest.raises(FileNotFoundError):
        Matcher.from_file(path.with_name("missing"))


@pytest.mark.parametrize(
    ("encoding", "content", "word"),
    [
        ("latin1", b"\x80\x81a", "€\x81a"),
        ("gb2312", b"\x80\x81\x40", "€丂"),
        ("shift_jis", b"\x87\x40", "①"),
        ("euc-jp", b"\xad\xa1\xa4\xa2\xa1\xc1", "①あ～"),
        ("euc-kr", b"\x81\x41", "갂"),
        ("big5", b"\xf9\xd6\x87\x40\xc6\xe8", "碁䏰あ"),
    ],
)
def test_an_encoding_is_what_a_browser_takes_its_name_for(encoding, content, word):
    assert read_list(io.BytesIO(content), encoding=encoding) == [Pattern(word)]


def test_rules_and_stars_come_from_the_list(write):
    table = write("word,rules\nIT,case word\nspam,\n", "words.csv")
    matcher = Matcher.from_file(table, column="word", rule_column="rules", ignore_case=True)
    assert matcher.mask("it IT ITS SPAMS") == "it ** ITS ****S"
    starred = write("cat\ndog*\n")
    rows = [Pattern("cat", rules="word"), Pattern("dog", rules="word-start")]
    assert read_list(starred, stars=True) == rows
    matcher = Matcher.from_file(starred, stars=True).edit(["hen"], rows[:1])
    assert matcher.mask("cat dogs hen hens") == "cat ***s *** hens"


def test_the_stars_of_a_row_are_read_once(write):
    rows = read_list(write("cat*\n*dog*\nf**\nhen\n"), stars=True)
    for given in rows, pickle.loads(pickle.dumps(rows)):
        starred = Matcher(["dog"], stars=True).edit(given)
        assert starred.mask("cats hotdogs fx f*x hens", "#") == "###s hot###s fx ##x hens"
        assert starred.edit(remove=given).mask("dog dogs cats") == "*** dogs cats"


def test_stars_apply_to_the_edits_of_a_compiled_matcher(tmp_path):
    Matcher(["cat"], stars=True).save(tmp_path / "saved")
    matcher = Matcher.from_file(tmp_path / "saved", stars=True).edit(["dog*"])
    assert matcher.mask("cat cats dogs") == "*** cats ***s"


def test_bytes_come_from_hexadecimal_or_verbatim_lists(write):
    assert Matcher.from_file(write("4d5a\tPE\n"), hex=True).find(b"MZ") == [
        Match(0, 2, 0, b"MZ", b"PE")
    ]
    assert read_list(write(b" a\n\xff\n"), verbatim=True, binary=True) == [
        Pattern(b" a"),
        Pattern(b"\xff"),
    ]
    with pytest.raises(ValueError, match=r"words.txt:2: not UTF-8.*binary=True"):
        Matcher.from_file(write(b" a\n\xff\n"), verbatim=True)


def test_rows_serve_as_allowed_phrases(write):
    assert Matcher(["cat"], allow=read_list(write("cattle\n"))).mask("cattle cat") == "cattle ***"


def test_a_compiled_matcher_is_read_unless_an_option_contradicts_it(write):
    path = write("", "words.hrk")
    Matcher({"café": "drink"}, ignore_case=True, ignore="-").save(path)
    for source in [path, write(gzip.compress(path.read_bytes()), "words.hrk.gz")]:
        assert Matcher.from_file(source, ignore_case=True, ignore="-").replace("CA-FÉ") == "drink"
    for options in [{"whole_words": True}, {"ignore": "_"}, {"allow": ["cafés"]}]:
        with pytest.raises(ValueError, match=f"{next(iter(options))} contradicts"):
            Matcher.from_file(path, **options)


@pytest.mark.parametrize(
    ("saved", "same", "other"),
    [
        ({"ignore": "-é"}, {"ignore": "é--"}, {"ignore": "-"}),
        ({"word_chars": "#@"}, {"word_chars": "@#"}, {"word_chars": "#@$"}),
        ({"allow": ["cats", "scat"]}, {"allow": ["scat", "cats"]}, {"allow": ["catsscat"]}),
        (
            {"char_map": {"4": "a", "_": ""}},
            {"char_map": {"_": "", "4": "a"}},
            {"char_map": {"4": "", "_": "a"}},
        ),
        ({"ignore_accents": True}, {"normalize": True}, {"max_ignored": 3}),
    ],
)
def test_a_compiled_matchers_options_may_be_repeated_in_another_form(write, saved, same, other):
    path = write("", "words.hrk")
    Matcher(["cat"], **saved).save(path)
    assert Matcher.from_file(path, **same).mask("a cat") == "a ***"
    with pytest.raises(ValueError, match=f"{next(iter(other))} contradicts"):
        Matcher.from_file(path, **other)


@pytest.mark.parametrize("padding", [0, 50_000])
def test_a_row_that_the_options_reduce_to_nothing_is_skipped_with_a_warning(write, padding):
    path = write("spam\n🖕\neggs\n" + "".join(f"word{number}\n" for number in range(padding)))
    with pytest.warns(ListWarning, match='words.txt:2: skipped "🖕"') as caught:
        matcher = Matcher.from_file(path, ignore_noise=True)
    assert matcher.find("s.p.a.m eggs") == [Match(0, 7, 0, "spam"), Match(8, 12, 1, "eggs")]
    (warning,) = caught
    copy = pickle.loads(pickle.dumps(warning.message))
    assert (copy.path, copy.line, copy.code, warning.filename) == (
        str(path),
        2,
        "pattern",
        __file__,
    )
    with pytest.raises(ListWarning):
        Matcher.from_file(path, ignore_noise=True)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("jieba.txt", "北京 34488 ns\n上海 16377 ns\n天安门 273 ns\n大学 20025 n\n"),
        ("comments.txt", "# Animals that we keep\n# and some more\ncat\ndog\n"),
        ("japanese.txt", "こんにちは\nありがとう\n東京タワー\nさようなら\n".encode("shift_jis")),
    ],
)
def test_a_notice_advises_keywords_that_work(write, name, content):
    path = write(content, name)
    with pytest.raises((ListWarning, ValueError), match=name) as caught:
        read_list(path)
    assert "--" not in str(caught.value).partition(name)[2]
    advice = re.search(r'\w+=(True|\d+|"[^"]*")(, \w+=(True|\d+|"[^"]*"))*', str(caught.value))
    assert read_list(path, **eval(f"dict({advice[0]})"))[0].text in ("北京", "cat", "こんにちは")


def test_labels_with_several_values_are_mentioned_only_once_they_replace(write):
    path = write("cat\tpet|animal\n干\t幹\n")
    matcher = Matcher.from_file(path)
    assert matcher.mask("干") == "*"
    with pytest.warns(ListWarning, match="split_label"):
        matcher.replace("干")
    assert Matcher.from_file(path, split_label="|").replace("cat") == "pet"


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("a.txt", b"ok\n\xff\xfe\xfd\n", {"encoding": "utf-8"}, "a.txt:2: "),
        ("a.txt", b"ok\n\xa0\xff\n", {"encoding": "shift_jis"}, "a.txt:2: "),
        ("a.txt", b"caf\xe9\n", {"encoding": "rot13"}, "no decoder for .rot13"),
        ("a.csv", b"word\ncat\n", {"column": "term"}, "term"),
        ("a.csv", b"word,r\ncat,w\x1bord\n", {"column": 1, "rule_column": "r"}, r":2: .*w\\x1bord"),
        ("a.txt", b"cat\n", {"format": "yaml"}, "format must be one of"),
        ("a.txt", b"cat\n", {"header": -1}, "header must be"),
        ("a.gz", gzip.compress(b"cat\n")[:-5], {}, "a.gz: a damaged gzip file"),
        ("a.zst", zstd(b"cat\n")[:-5], {}, "a.zst: a damaged zstd file"),
        ("a.xlsx", workbook().replace(b"sheet1.xml", b"sheet1.xml\xff\xff", 1), {}, "a.xlsx: "),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_list_that_cannot_be_read_is_a_value_error(write, name, content, options, message):
    for read in [read_list, Matcher.from_file]:
        with pytest.raises(ValueError, match=message):
            read(write(content, name), **options)


def test_a_pattern_that_loses_its_meaning_gets_a_warning(write):
    with pytest.warns(ListWarning, match=r'pattern 1: "C\+\+" will match any "c"'):
        matcher = Matcher(["java", "C++"], ignore_noise=True, ignore_case=True)
    with pytest.warns(ListWarning, match=r'pattern 2: "F#"'):
        matcher.edit(["F#"])
    with pytest.warns(ListWarning, match=r'words.txt:2: "C\+\+"'):
        Matcher.from_file(write("java\nC++\n"), ignore="+")


@pytest.mark.parametrize(
    "search",
    [
        Matcher.find,
        lambda matcher, text: matcher.mask_stream().feed(text),
        lambda matcher, text: columns.count(matcher, pyarrow.array([text])),
    ],
)
def test_a_text_with_accents_that_cannot_match_gets_one_warning(search):
    text = "cafe\u0301"
    matcher = Matcher(["cafe", "кот", "苹果"])
    search(matcher, text), search(Matcher(["café"], normalize=True), text)
    matcher = matcher.edit(["café"])
    search(matcher, "café")
    with pytest.warns(ListWarning, match="'café' cannot match; pass normalize=True") as caught:
        search(matcher, text), search(matcher, text)
    assert [warning.filename for warning in caught] == [__file__]
