"""Names of encodings mean what they do in a browser, for lists and for searched text."""

import pytest
from list_checks import advised, read, refusal, table


def decoded(hayrake, name, content):
    done = hayrake("grep", "-a", "--text-encoding", name, "-e", "", text=content)
    return done.stdout.decode().removesuffix("\n")


@pytest.mark.parametrize(
    ("names", "codec", "word"),
    [
        ("gb2312 GBK GB_2312-80 chinese", "gb18030", "陶喆在北京😀"),
        ("shift_jis SJIS ms932 windows-31j", "cp932", "㈱髙島屋①\\~"),
        ("euc-kr ks_c_5601-1987 korean", "cp949", "똠방각하"),
        ("big5 cn-big5", "cp950", "恒裏€臺灣"),
        ("big5 big5-hkscs", "big5hkscs", "香港嘅①嘢"),
        ("euc-jp", "euc_jis_2004", "①東京ｶﾞｽ"),
        ("latin1 ISO-8859-1 ascii l1", "cp1252", "“œuvre”€"),
        ("latin5 iso-8859-9", "cp1254", "“ışık”"),
        ("tis-620 iso-8859-11", "cp874", "ไทย…"),
        ("cp437", "cp437", "café░"),
    ],
)
def test_a_name_stands_for_the_larger_set(hayrake, names, codec, word):
    content = word.encode(codec)
    for name in names.split():
        assert read(hayrake, "l", content, "--encoding", name) == ([(word,)], "")
        assert decoded(hayrake, name, content) == word
        done = hayrake("mask", "--text-encoding", name, "-e", word[-1], text=content)
        assert done.stdout == (word[:-1] + "*").encode(codec)


# The expected values follow the decoders of the WHATWG Encoding Standard.
@table(
    {
        "gap of windows-1252": ("latin1", b"a\x81b", "a\x81b"),
        "euro of gbk": ("gbk", b"\x80" + "北京".encode("gbk"), "€北京"),
        "shift_jis": ("shift_jis", b"\x85\x93" + "東京".encode("cp932"), "\ufffd東京"),
        "euc-kr": ("euc-kr", b"\xc9\xb0" + "서울".encode("cp949"), "\ufffd서울"),
        "big5": ("big5", b"\x81\xa5" + "臺灣".encode("cp950"), "\ufffd臺灣"),
        "euc-jp": ("euc-jp", b"\xa9\xb0\x8f\xa1\xb0" + "東京".encode("euc_jp"), "\ufffd\ufffd東京"),
        "iso-2022-jp": ("iso-2022-jp", b"\x1b$B-!)0El5~\x1b(Ba", "①\ufffd東京a"),
        "ascii after a lead": ("shift_jis", b"\x85cat", "\ufffdcat"),
        "lead at the end": ("gbk", b"a\xb1", "a\ufffd"),
    },
    ("name", "content", "text"),
)
def test_the_words_after_an_unknown_character_stay(hayrake, name, content, text):
    assert decoded(hayrake, name, content) == text


@pytest.mark.parametrize(
    ("name", "codec", "word"),
    [
        ("cp1258", "cp1258", "đi xe"),
        ("windows-1255", "cp1255", "שלום"),
        ("tcvn", "ascii", "xe"),
        ("big5-hkscs", "big5hkscs", "aÊ\u0304Ê"),
        ("shift_jisx0213", "shift_jisx0213", "か\u309aか"),
        ("iso-2022-jp-3", "iso2022_jp_3", "か\u309aか"),
        ("iso-2022-kr", "iso2022_kr", "서울"),
        ("utf-7", "utf_7", "北京"),
    ],
)
def test_a_decoder_holds_nothing_back_at_the_end(hayrake, name, codec, word):
    content = word.encode(codec)
    assert read(hayrake, "l", content, "--encoding", name, "--normalize") == ([(word,)], "")
    assert (
        hayrake("count", "--total", "--text-encoding", name, "-e", word, text=content).stdout
        == b"1\n"
    )


def test_a_tone_mark_that_cp1258_stores_apart_gets_a_warning(hayrake):
    content = "viê\u0301t".encode("cp1258")
    flags = advised(read(hayrake, "l", content, "--encoding=cp1258")[1])
    assert (
        hayrake("count", "--total", "--encoding=cp1258", *flags, "-f", "l", text="viết").stdout
        == b"1\n"
    )


@pytest.mark.parametrize(
    ("codec", "words"),
    [
        ("cp932", "㈱東京 髙橋 ①番"),
        ("cp932", "馬鹿 死ね"),
        ("cp932", "株式会社 東京都 大阪府 北海道"),
        ("euc_jp", "ありがとう 東京 天気"),
        ("gbk", "陶喆 朱镕基 北京"),
        ("gbk", "赌博 发票 代开 枪支"),
        ("cp950", "臺灣 賭博 發票 恒春"),
        ("cp949", "똠방각하 바보 사랑"),
        ("cp1252", "don\u2019t it\u2019s"),
        ("cp1252", "Straße größer Bär"),
        ("cp1250", "żółty się mąż źródło będzie"),
        ("cp1250", "előző első idő tűz erős"),
        ("cp1254", "ışık değil şey çığ"),
        ("koi8_r", "привет собака кошка"),
        ("cp1253", "καλημέρα κόσμος γάτα"),
        ("cp1255", "שלום עולם חתול"),
        ("cp1256", "مرحبا العالم كتاب"),
        ("cp874", "สวัสดี แมว ภาษาไทย"),
    ],
)
def test_the_encoding_that_a_message_advises_works(hayrake, codec, words):
    content = "\r\n".join(words.split()).encode(codec)
    flags = advised(refusal(hayrake, "l", content))
    assert read(hayrake, "l", content, *flags) == ([(word,) for word in words.split()], "")
    last = words.split()[-1]
    flags = advised(hayrake("find", "-e", last, text=content, status=1).stderr.decode())
    assert hayrake("count", "--total", "-e", last, *flags, text=content).stdout == b"1\n"


def test_advice_never_repeats_the_encoding_that_failed(hayrake):
    content = "北京\n上海\n".encode("gbk") * 600 + b"\xff\n"
    assert refusal(hayrake, "l", content, "--encoding=gbk").endswith(
        "l:1201: not valid gbk; mend the line\n"
    )


def test_a_text_in_cp1258_gets_advice_that_finds_its_words(hayrake):
    search = ("count", "--total", "--text-encoding=cp1258", "-e", "Việt")
    text = "Viê\u0323t".encode("cp1258")
    flags = advised(hayrake(*search, text=text, status=1).stderr.decode())
    done = hayrake(*search, *flags, text=text)
    assert (done.stdout, done.stderr) == (b"1\n", b"")
