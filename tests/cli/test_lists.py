"""The reader of lists: what people save reads as the clean list does, or gets a message."""

import codecs
import gzip
import io
import json
import random
import zipfile

import pytest
from harness import cases
from list_checks import read, table

ROWS = [("cat", "pet"), ("café", "place"), ("New York", "city"), ("北京", "city"), ("#1", "rank")]
PLAIN = "".join(f"{pattern}\t{label}\n" for pattern, label in ROWS)
CSV = "".join(f"{pattern},{label}\n" for pattern, label in ROWS)
HEADED = "word,label\n" + CSV
PATTERNS = [(pattern,) for pattern, _ in ROWS]


def workbook(member):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        zipped.writestr(member, "<sheet/>")
    return archive.getvalue()


@cases("lists")
def test_case(hayrake, case):
    hayrake.check(case)


SAVED_AS = {
    "clean": str.encode,
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 mark": lambda text: text.encode("utf-16"),
    "utf-16be mark": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16le": lambda text: text.encode("utf-16-le"),
    "utf-16be": lambda text: text.encode("utf-16-be"),
    "utf-32 mark": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "mixed ends": lambda text: text.replace("\n", "\r", 1).replace("\n", "\r\n", 1).encode(),
    "no last end": lambda text: text.rstrip("\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n  \n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_every_format_reads_the_same_however_it_is_saved(hayrake, save):
    as_json = json.dumps(dict(ROWS), ensure_ascii=False, indent=1) + "\n"
    for name, text in (("list", PLAIN), ("list.csv", HEADED), ("list.JSON", as_json)):
        assert read(hayrake, name, save(text)) == (ROWS, "")


@table(
    {
        "blanks": ("l", PLAIN.replace("\t", "\u00a0\t\u3000").replace("\n", " \n\u200b"), [], ROWS),
        "runs of tabs": ("l", PLAIN.replace("\t", "\t\t").replace("\n", "\t\n"), [], ROWS),
        "repeats": ("l", PLAIN + PLAIN, [], ROWS),
        "joined files": ("l", "\ufeffa\n\ufeffb\n", [], [("a",), ("b",)]),
        "two labels": ("l", "a\tx\na\ty\na\tx\n", [], [("a", "x"), ("a", "y")]),
        "comma after rows": ("l", PLAIN.replace("\n", ",\n"), [], ROWS),
        "comma after patterns": ("l", PLAIN.replace("\t", " ,\t"), [], ROWS),
        "wide commas but the last": ("l", "a，\nb，\nc", [], [("a",), ("b",), ("c",)]),
        "one comma is text": ("l", "a\nb,\nc\n,\n", [], [("a",), ("b,",), ("c",), (",",)]),
        "comments": ("l", "# note\na # b\n  #c\n", ["--comments"], [("a # b",)]),
        "verbatim": ("l", " a\tb\r\n\nc\nc", ["--verbatim"], [(" a\tb\r",), ("c",), ("c",)]),
        "hex": ("l", "00 Ff\tx\n00ff\tx\n41\n", ["--hex"], [("00 Ff", "x"), ("41",)]),
        "tab columns": ("l", 'a\t1\t"x\n', ["--column", "3", "--label-column", "1"], [('"x', "a")]),
        "tab header": ("l", "n\tw\n1\ta\n", ["--column", "w"], [("a",)]),
        "plain title": ("l", "Zoo\n\n" + PLAIN, ["--header", "1"], ROWS),
        "told gbk": ("l", "北京\t市\n".encode("gbk"), ["--encoding", "gbk"], [("北京", "市")]),
        "told shifts": (
            "l",
            "東京\n".encode("iso2022_jp"),
            ["--encoding=iso-2022-jp"],
            [("東京",)],
        ),
        "mark beats option": ("l", PLAIN.encode("utf-16"), ["--encoding", "gbk"], ROWS),
        "no header": ("l.csv", CSV, ["--header", "0"], ROWS),
        "evidently no header": ("l.csv", "a,x\nb,x\n", [], [("a", "x"), ("b", "x")]),
        "semicolons": ("l.csv", HEADED.replace(",", ";"), [], ROWS),
        "decimal commas": ("l.csv", "word;label\na;1,5\n", [], [("a", "1,5")]),
        "tabs": ("l.csv", HEADED.replace(",", "\t"), [], ROWS),
        "declared separator": ("l.csv", "sep=|\n" + HEADED.replace(",", "|"), [], ROWS),
        "given separator": ("l", HEADED.replace(",", "|"), ["--separator", "|"], ROWS),
        "title": ("l.csv", "My words,\n,\n" + HEADED, [], ROWS),
        "padding": ("l.csv", HEADED.replace(",", ", ").replace("\n", ",\n") + ",,\n", [], ROWS),
        "quotes": ("l.csv", 'word,label\r\n"a,""b""","x\r\ny"\r\n', [], [('a,"b"', "x\ny")]),
        "usual names": ("l.csv", "ID,Category,Keywords\n1,x,a\n", [], [("a", "x")]),
        "chinese names": ("l.csv", "序号,敏感词\n1,苹果\n", [], [("苹果",)]),
        "by name": ("l.csv", "Zoo\nanimal,sort\n" + CSV, ["--column", "Animal"], PATTERNS),
        "by number": (
            "l.csv",
            "Zoo\nu,v,w\n1,x,a\n",
            ["--header", "2", "--column", "3", "--label-column", "v"],
            [("a", "x")],
        ),
        "told csv": ("l", HEADED, ["--list-format", "csv"], ROWS),
        "told lines": ("l.csv", "a,b\nc,d\n", ["--list-format", "lines"], [("a,b",), ("c,d",)]),
        "array": ("l.json", json.dumps([p for p, _ in ROWS] + ["cat", "", None]), [], PATTERNS),
        "escapes": (
            "l.json",
            r'["\ud83d\ude00", "a\u0000\\ud800"]',
            [],
            [("😀",), ("a\0\\ud800",)],
        ),
        "scalars": (
            "l.json",
            '{"a": 1.50, "b": null, "c": ""}',
            [],
            [("a", "1.50"), ("b",), ("c", "")],
        ),
        "pairs": ("l.json", json.dumps(ROWS), [], ROWS),
        "records": ("l.json", '[{"n": [1], "label": "x", "word": "a"}]', [], [("a", "x")]),
        "keys": (
            "l.json",
            '[{"u": "x", "v": "a"}]',
            ["--column=v", "--label-column=u"],
            [("a", "x")],
        ),
        "wrapped": ("l.json", '{"u": ["x"], "v": ["a"], "w": ["y"]}', ["--column=v"], [("a",)]),
        "exact json": ("l", '[" a "]', ["--verbatim", "--list-format", "json"], [(" a ",)]),
    },
    ("name", "content", "options", "rows"),
)
def test_a_clear_list_is_read_without_a_message(hayrake, name, content, options, rows):
    assert read(hayrake, name, content, *options) == (rows, "")


@table(
    {
        "unknown header": ("l.csv", "u,v\na,x\n", [("u", "v"), ("a", "x")], ":1:", "--header 1"),
        "one usual name": ("l.csv", "name\nemail\n", [("email",)], ":1:", "--header 0"),
        "over numbers": ("l.csv", "u,v\na,1\nb,2\n", [("a", "1"), ("b", "2")], ":1:", "--header 0"),
        "numbered rows": ("l.csv", "1,a\n2,b\n", [("1", "a"), ("2", "b")], ":1:", "--column"),
        "empty cell": ("l.csv", "word,label\n,x\na,y\n", [("a", "y")], ":2:", "--column"),
        "third field": ("l", "a\nb\tx\ty\n", [("a",), ("b", "x")], ":2:", "--label-column"),
        "lone label": ("l", "a\tx\n\ty\n", [("a", "x"), ("y",)], ":2:", "--column 1"),
        "csv as text": ("l", "a,x\nb,y\n", [("a,x",), ("b,y",)], ":1:", "--list-format csv"),
        "json as text": ("l", '["a"]', [('["a"]',)], ":1:", "--list-format json"),
        "all on a line": ("l", "a、b、c", [("a、b、c",)], ":1:", "--list-format lines"),
        "a comma lacks": ("l", "a,\nb\nc,\n", [("a,",), ("b",), ("c,",)], ":2:", "--list-format"),
        "plain title": ("l", "Zoo\n\n" + PLAIN, [("Zoo",), *ROWS], ":1:", "--header 1"),
        "plain header": (
            "l",
            "Word\tLabel\n" + PLAIN,
            [("Word", "Label"), *ROWS],
            ":1:",
            "--header 1",
        ),
        "quoted cell": (
            "l",
            'a\tx\n"b,c"\ty',
            [("a", "x"), ('"b,c"', "y")],
            ":",
            "--list-format csv",
        ),
        "separate accent": ("l", "a\ncafe\u0301", [("a",), ("cafe\u0301",)], ":2:", "--normalize"),
        "empty": ("l", "", [], ":", "no patterns"),
    },
    ("name", "content", "rows", "place", "advice"),
)
def test_a_doubtful_list_is_read_with_a_warning(hayrake, name, content, rows, place, advice):
    found, message = read(hayrake, name, content)
    assert found == rows
    assert f"warning: {name}{place}" in message
    assert advice in message


@table(
    {
        "gbk": ("l", "a\r\n北京\r\n上海".encode("gbk"), [], ":2:", "--encoding gb18030"),
        "western": ("l", "a\rb\rcafé\r".encode("cp1252"), [], ":3:", "--encoding windows-1252"),
        "iso-2022": ("l", "a\n東京\n".encode("iso2022_jp"), [], ":2:", "--encoding iso-2022-jp"),
        "one bad byte": ("l", "北京\n".encode() + b"caf\xe9\n", [], ":2:", "retype"),
        "wrong option": ("l", b"a\ncaf\xe9\n", ["--encoding", "gbk"], ":2:", "not valid gbk"),
        "cut utf-16": ("l", "a\nb".encode("utf-16")[:-1], [], ":2:", "cut short"),
        "stray nul": ("l", b"abc\ncd\0\nefg\n", [], ":2:", "NUL"),
        "xlsx": ("l.xlsx", workbook("xl/workbook.xml"), [], ":", "spreadsheet workbook"),
        "renamed xlsx": ("l.csv", workbook("xl/workbook.xml"), [], ":", "spreadsheet workbook"),
        "xls": ("l", bytes.fromhex("d0cf11e0a1b11ae1") + bytes(99), [], ":", "workbook"),
        "docx": ("l", workbook("word/document.xml"), [], ":", "document"),
        "rtf": ("l", r"{\rtf1\ansi cat}", [], ":", "plain text"),
        "cut gzip": ("l", gzip.compress(PLAIN.encode())[:-12], [], ":", ""),
        "fence": ("l", "\n```text\na\n```\n", [], ":2:", "code fence"),
        "odd hex": ("l", "00\nabc\n", ["--hex"], ":2:", "hexadecimal"),
        "many columns": ("l.csv", "a,1,x\nb,2,y\n", [], ":1:", "--column"),
        "title": ("l.csv", "Zoo\nu,v\na,x\n", [], ":1:", "--header"),
        "either separator": ("l.csv", "a,b;c\nd,e;f\n", [], ":1:", "--separator"),
        "ragged": ("l.csv", 'word,label\n"a\nb",x\nc,d,y\n', [], ":4:", "quote a field"),
        "open quote": ("l.csv", 'word,label\n"a,x\nb,y\n', [], ":2:", "never closes"),
        "stray quote": ("l.csv", 'word,label\n5" disk,x\n', [], ":2:", "stray quote"),
        "no such name": ("l.csv", HEADED, ["--column", "nope"], ":1:", '"nope"'),
        "no such number": ("l.csv", HEADED, ["--column", "3"], ":1:", "from 1 to 2"),
        "column 0": ("l.csv", HEADED, ["--column", "0"], ":1:", "from 1 to 2"),
        "no such header": ("l.csv", HEADED, ["--header", "9"], ":", "line 9"),
        "last comma": ("l.json", '[\n"a",\n]', [], ":3:", "not valid JSON"),
        "cut json": ("l.json", '[\n"a"', [], ":2:", "not valid JSON"),
        "half a pair": ("l.json", '[\n"\\ud83d"]', [], ":2:", "surrogate"),
        "nested": ("l.json", '{"words": ["a"]}', [], ":1:", "--column"),
        "no such key": ("l.json", '{"words": ["a"]}', ["--column", "u"], ":", "no array"),
        "odd record": ("l.json", '["a",\n{"u": "b"}]', [], ":2:", "--column"),
        "scalar": ("l.json", '"a"', [], ":1:", "array"),
    },
    ("name", "content", "options", "place", "advice"),
)
def test_an_unreadable_list_is_refused(hayrake, name, content, options, place, advice):
    hayrake.write(name, content)
    done = hayrake("count", "-f", name, *options, text="a", status=2)
    assert done.stdout == b""
    assert done.stderr.decode().startswith(f"hayrake: {name}{place} ")
    assert advice in done.stderr.decode()


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        (
            "gbk",
            "北京 上海 广州 深圳 人民 共和国 计算机 数据库 操作系统 网络 程序 语言 发展 经济 社会",
        ),
        (
            "big5",
            "北京 上海 臺灣 香港 人民 共和國 電腦 資料庫 作業系統 網路 程式 語言 發展 經濟 社會",
        ),
        (
            "cp932",
            "東京 大阪 ありがとう こんにちは コンピュータ 日本語 さようなら おはようございます",
        ),
        (
            "euc_kr",
            "서울 부산 대한민국 컴퓨터 안녕하세요 감사합니다 사람 시간 학교 사랑 한국어 이야기",
        ),
        ("gbk", "café 北京 上海"),
        ("euc_kr", "서울 부산 대한민국 사랑"),
        ("cp1251", "москва привет собака кошка человек работа время страна вопрос сторона голова"),
    ],
)
def test_the_encoding_that_a_refusal_names_reads_the_list(hayrake, encoding, words):
    content = "\n".join(words.split()).encode(encoding)
    hayrake.write("l", content)
    named = hayrake("info", "-f", "l", status=2).stderr.decode().split("--encoding ")[1].strip()
    assert read(hayrake, "l", content, "--encoding", named) == ([(w,) for w in words.split()], "")


def test_one_encoding_option_leaves_utf8_files_alone(hayrake):
    words = ["北京市", "上海市", "广州市"]
    assert read(hayrake, "l", "\n".join(words), "--encoding", "cp1252") == (
        [(w,) for w in words],
        "",
    )
    assert "valid UTF-8 too" in read(hayrake, "l", "café", "--encoding", "cp1252")[1]


def test_repeats_merge_as_in_a_dictionary(hayrake):
    rng = random.Random(1)
    words = ["".join(rng.choices("ab", k=rng.randint(1, 20))) for _ in range(20000)]
    hayrake.write("second", "\n".join(words[9000:]))
    found = read(hayrake, "first", "\n".join(words[:9000]), "-f", "second")
    assert found == ([(word,) for word in dict.fromkeys(words)], "")


def test_a_list_can_come_from_standard_input(hayrake):
    hayrake.write("text", "a b")
    assert hayrake("count", "-f", "-", "text", text="b\n").stdout == b"1\tb\n"


def test_a_missing_list_or_a_folder_is_named(hayrake):
    assert b"nowhere: No such file" in hayrake("count", "-f", "nowhere", status=2).stderr
    assert b"directory" in hayrake("count", "-f", ".", status=2).stderr


def test_a_pattern_past_the_limit_is_refused_with_its_line(hayrake):
    hayrake.write("l", b"a\n" + b"b" * (2**24 + 1))
    assert b"l:2: " in hayrake("count", "-e", "c", "-f", "l", status=2).stderr


def test_grep_takes_lines_as_they_are_but_for_the_mark_and_crlf(hayrake):
    hayrake.write("l", b"\xef\xbb\xbfa \r\nb\tc\r\n\xff\r\n")
    done = hayrake("grep", "-a", "-f", "l", text=b"a\na \nb\nb\tc\n\xff\n")
    assert done.stdout == b"a \nb\tc\n\xff\n"


def test_grep_reads_a_table_only_when_told(hayrake):
    hayrake.write("l.csv", HEADED)
    assert b"--list-format csv" in hayrake("grep", "-f", "l.csv", text="cat\n", status=1).stderr
    assert hayrake("grep", "-f", "l.csv", "--column", "word", text="cat\n").stdout == b"cat\n"
