"""The parsers of JSON and CSV agree with Python's on seeded random files."""

import csv
import io
import json
import random

import pytest
from list_checks import read

ALPHABET = 'ab ,;"\\/\n\t{}[]:é北😀\u2028'


def random_rows(rng, count):
    def word():
        return "".join(rng.choices(ALPHABET, k=rng.randint(1, 6)))

    return [(word(), word()) for _ in range(count)]


@pytest.mark.parametrize("escaped", [False, True])
def test_json_gives_the_strings_that_python_wrote(hayrake, escaped):
    rows = random_rows(random.Random(1), 2000)
    records = [{"x": [row, {"y": -1.5e-7}], "word": row[0], "label": row[1]} for row in rows]
    content = json.dumps(records, ensure_ascii=escaped, indent=escaped or None)
    assert read(hayrake, "l", content, "--verbatim", "--list-format=json") == (rows, "")


def test_json_is_refused_exactly_when_python_refuses_it(hayrake):
    rng = random.Random(2)
    good = '[{"word":"a","x":[-0.5e+3,10,true,null,{"k":"\\u00e9\\n"},[]]}]'
    start = good.index('"x":') + 4
    for _ in range(150):
        at = rng.randrange(start, len(good) - 2)
        content = good[:at] + rng.choice(["", *'",:[]{}0-.e\\ ']) + good[at + rng.randint(0, 1) :]
        try:
            json.loads(content)
        except ValueError:
            status = 2
        else:
            status = 0
        hayrake.write("l.json", content)
        hayrake("info", "-f", "l.json", status=status)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_csv_gives_the_cells_that_python_wrote(hayrake, separator, quoting):
    rows = random_rows(random.Random(3), 2000)
    content = io.StringIO()
    csv.writer(content, delimiter=separator, quoting=quoting).writerows([("word", "label"), *rows])
    options = ("--verbatim", "--list-format=csv", "--separator", separator)
    assert read(hayrake, "l", content.getvalue(), *options) == (rows, "")
