"""Lists in .xlsx files, as two independent libraries and other programs write them."""

import datetime
import io
import json
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
from list_checks import read, refusal, table

ROWS = [("cat", "pet"), ('<a> & "b"', "x"), ("北京", "市"), ("😀 _x0041_", "pet")]
HEADED = [("Word", "Label"), *ROWS]


def by_xlsxwriter(sheets, finish=None, **options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(book, *book.worksheets())
    return content.getvalue()


def by_openpyxl(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def by_hand(rows, strings="", method=zipfile.ZIP_DEFLATED):
    """A workbook with prefixed names, absolute paths and the given XML for its rows."""
    parts = {
        "workbook.xml": "<x:sheets><x:sheet name='S' r:id='a'/></x:sheets>",
        "_rels/workbook.xml.rels": '<Relationship Target="/xl/s.xml" Id="a"/>'
        '<Relationship Id="b" Type="a/sharedStrings" Target="t.xml"/>',
        "s.xml": f"<?xml version='1.0'?><!-- <row> --><x:sheetData>{rows}</x:sheetData>",
        "t.xml": f"<sst>{strings}</sst>",
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, text in parts.items():
            archive.writestr("xl/" + name, text)
    return content.getvalue()


def column(*cells):
    return "".join(f"<x:row>{cell}</x:row>" for cell in cells)


@table(
    {
        "shared strings": ("l.xlsx", by_xlsxwriter({"S": HEADED}), ROWS),
        "inline strings": ("l.xlsx", by_xlsxwriter({"S": HEADED}, constant_memory=True), ROWS),
        "openpyxl": ("l.xlsx", by_openpyxl(HEADED[:-1]), ROWS[:-1]),
        "any name": ("l.csv", by_xlsxwriter({"S": HEADED}), ROWS),
        "title and margins": (
            "l.xlsx",
            by_xlsxwriter({"S": [["Zoo"], [], *(["", *row] for row in HEADED), [], [" "]]}),
            ROWS,
        ),
        "text under that name": ("l.xlsx", "word,label\ncat,pet\n", ROWS[:1]),
    },
    ("name", "content", "rows"),
)
def test_a_workbook_reads_as_its_csv_would(hayrake, name, content, rows):
    assert read(hayrake, name, content) == (rows, "")


def test_sizes_may_be_in_zip64_fields(hayrake, monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 8)
    content = bytearray(by_hand(column("<c><v>7</v></c>"), method=zipfile.ZIP_STORED))
    content[-6:-2] = b"\xff" * 4
    assert read(hayrake, "l.xlsx", bytes(content)) == ([("7",)], "")


SHEETS = {
    name: [("word", "label"), (word, "x")] for name, word in (("A", "a"), ("R&D", "b"), ("1", "c"))
}


@pytest.mark.parametrize(("sheet", "word"), [(None, "a"), ("r&d", "b"), ("2", "b"), ("1", "c")])
def test_a_sheet_is_chosen_by_name_and_then_by_number(hayrake, sheet, word):
    options = ["--sheet", sheet] if sheet else []
    assert read(hayrake, "l.xlsx", by_xlsxwriter(SHEETS), *options) == ([(word, "x")], "")


def test_the_first_sheet_is_the_first_that_is_shown(hayrake):
    def hide(_, first, second, __):
        second.activate()
        first.hide()

    assert read(hayrake, "l.xlsx", by_xlsxwriter(SHEETS, hide)) == ([("b", "x")], "")


def test_a_missing_or_empty_sheet_is_named(hayrake):
    message = refusal(hayrake, "l.xlsx", by_xlsxwriter(SHEETS), "--sheet", "B")
    assert 'no sheet "B"; give --sheet a number from 1 to 3, or one of "A", "R&D", "1"' in message
    assert "--sheet" in read(hayrake, "l.xlsx", by_xlsxwriter({"Empty": [], **SHEETS}))[1]


def test_numbers_read_as_a_sheet_shows_them(hayrake):
    shown = {
        "110": "110",
        "13800138000": "13800138000",
        "1.3900139E10": "13900139000",
        "1.1000000000000001": "1.1",
        "0.29999999999999999": "0.3",
        "9.9999999999999995": "10",
        "-2.5E-3": "-0.0025",
        "42.0": "42",
        "0.0": "0",
        "1E+99": "1E+99",
    }
    content = by_hand(column(*(f"<c><v>{stored}</v></c>" for stored in shown)))
    assert read(hayrake, "l.xlsx", content) == ([(text,) for text in shown.values()], "")


def test_text_is_joined_without_its_reading_or_formula(hayrake):
    strings = (
        "<si/><si><r><rPr><b/></rPr><t>東</t></r><r><t>&#x4eac;</t></r>"
        '<rPh sb="0"><t>トウキョウ</t></rPh><phoneticPr/></si>'
    )
    cells = column(
        '<c t="s"><v>1</v></c><c s="1"/>',
        '<c t="s"><v>0</v></c>',
        '<c t="str"><f>A1&amp;"x"</f><v>a&#98;_x0063_</v></c>',
        '<c t="inlineStr"><is><t><![CDATA[<&amp;>]]></t></is></c>',
        '<c t="b"><v>1</v></c>',
    )
    rows = [("東京",), ("abc",), ("<&amp;>",), ("TRUE",)]
    assert read(hayrake, "l.xlsx", by_hand(cells, strings), "--header=0") == (rows, "")


@pytest.mark.parametrize("value", [datetime.date(2001, 9, 11), 110101199003077777, "#NAME?", "=A1"])
def test_a_cell_that_the_spreadsheet_has_changed_gets_a_warning(hayrake, value):
    message = read(hayrake, "l.xlsx", by_openpyxl([*HEADED[:2], (value, "x")]))[1]
    assert "l.xlsx:3: column 1 has a date" in message


def test_a_date_in_another_column_is_no_matter(hayrake):
    rows = [("word", "label", "added"), ("cat", "pet", datetime.date(2020, 1, 2))]
    assert read(hayrake, "l.xlsx", by_openpyxl(rows)) == (ROWS[:1], "")


def test_a_merged_label_is_that_of_all_its_rows(hayrake):
    rows = [("word", "label"), ("cat",), ("dog",), ("hen",), ("cow", "farm")]
    content = by_xlsxwriter({"S": rows}, lambda _, sheet: sheet.merge_range("B2:B3", "pet"))
    expected = [("cat", "pet"), ("dog", "pet"), ("hen",), ("cow", "farm")]
    assert read(hayrake, "l.xlsx", content) == (expected, "")


def test_other_commands_and_options_take_a_workbook(hayrake):
    hayrake.write("l.xlsx", by_xlsxwriter({"S": [("word", "label"), ("# note",), ("ACGT", "m")]}))
    assert hayrake("grep", "-f", "l.xlsx", text="word\nACGT\n").stdout == b"ACGT\n"
    assert hayrake("dna", "-f", "l.xlsx", text=">r\nACGT\n").stdout.startswith(b"r\t0\t4\tm")
    assert hayrake("find", "-e", "CG", "--allow", "l.xlsx", text="ACGT", status=1).stdout == b""
    info = json.loads(hayrake("info", "--json", "--comments", "-f", "l.xlsx").stdout)["files"][0]
    assert (info["format"], info["patterns"], info["comments"]) == ("xlsx", 1, 1)


def with_sheet_size(size):
    content = bytearray(by_hand(column("<c><v>1</v></c>")))
    struct.pack_into("<I", content, content.rindex(b"xl/s.xml") - 46 + 24, size)
    return bytes(content)


STORED = by_hand(column("<c><v>1234</v></c>"), method=zipfile.ZIP_STORED)


@table(
    {
        "cut short": (by_xlsxwriter({"S": HEADED})[:-30], "damaged"),
        "changed byte": (STORED.replace(b"1234", b"1235"), "damaged"),
        "larger than it says": (with_sheet_size(20), "damaged"),
        "missing string": (by_hand(column('<c t="s"><v>3</v></c>')), "damaged"),
        "cells out of order": (by_hand(column('<c r="B1"/><c r="A1"/>')), "damaged"),
        "too large": (with_sheet_size(257 << 20), "limit of 256 MiB"),
        "one long string": (
            by_hand(column(*['<c t="s"><v>0</v></c>'] * 1100), f"<si><t>{'a' * 2**20}</t></si>"),
            "limit of 1 GiB",
        ),
        "too wide": (by_hand(column(*['<c r="XFD1"><v>1</v></c>'] * 1100)), "limit of 16777216"),
    },
    ("content", "cause"),
)
def test_a_damaged_or_huge_workbook_is_refused(hayrake, content, cause):
    message = refusal(hayrake, "l.xlsx", content)
    assert cause in message
    assert "as CSV" in message
