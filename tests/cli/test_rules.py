"""Rules for each pattern, labels as groups, and --remove, in every command."""

import json
import random
import re

import pytest
from harness import cases
from list_checks import advised, read, refusal, table

ZOO = "cat\tpet\ndog\tpet\ncow\tfarm\nhen\n"


@cases("rules")
def test_case(hayrake, case):
    hayrake.check(case)


def found(hayrake, *arguments, text):
    done = hayrake("find", *arguments, text=text, status=None)
    assert (done.returncode, done.stderr) == (0 if done.stdout else 1, b"")
    return [tuple(line.split("\t")) for line in done.stdout.decode().splitlines()]


def listed(hayrake, *arguments):
    lines = hayrake("count", "--zeros", *arguments, status=1).stdout.decode().splitlines()
    return [line.split("\t")[1] for line in lines]


@table(
    {
        "csv": ("l.csv", 'rules,word,label\n"CASE, word",IT,x\n,cat,y\n', "rules"),
        "unnamed label": ("l.csv", "word,r,b\nIT,case word,x\ncat,,y\n", "r"),
        "tsv": ("l.tsv", "word\tlabel\trules\nIT\tx\tcase，word_start word-end\ncat\ty\n", "3"),
        "plain": ("l", "IT\tx\tcase,word\ncat\ty\n", "3"),
        "plain, in between": ("l", "IT\tcase word\tx\ncat\t\ty\n", "2"),
        "json": ("l.json", '{"x": [{"word": "IT", "r": ["case", "word"]}], "y": ["cat"]}', "r"),
        "json lines": ("l.jsonl", '["IT", "x", "case word"]\n["cat", "y"]', "3"),
    },
    ("name", "content", "column"),
)
def test_every_format_has_a_column_of_rules(hayrake, name, content, column):
    hayrake.write(name, content)
    matches = found(hayrake, "-i", "--rule-column", column, "-f", name, text="it BIT IT sCat")
    assert matches == [("7", "9", "IT", "x"), ("11", "14", "cat", "y")]


@table(
    {
        "unknown": (
            "l.csv",
            "word,r\na,\nb,case wrod\n",
            ["--rule-column=r"],
            ':3: "wrod" is no rule',
        ),
        "in json": (
            "l.json",
            '[\n{"word": "a", "r": "x"}]',
            ["--rule-column=r"],
            ':2: "x" is no rule',
        ),
        "no column": ("l", "a\tb\n", ["--rule-column=3"], "give --rule-column"),
        "no key": ("l.json", '["a"]', ["--rule-column=r"], "which --rule-column gives"),
        "only stars": ("l", "a\n**\n", ["--stars"], ':2: "**" is nothing but stars'),
        "label": ("l", ZOO, ["--only-label=pet", "--only-label=pets"], 'the label "pets"'),
        "no labels": ("l", "cat", ["--only-label=pet"], "--label-column"),
        "commas": ("l", ZOO, ["--only-label=pet,farm"], "repeat the option"),
    },
    ("name", "content", "options", "message"),
)
def test_an_unknown_rule_or_label_is_named(hayrake, name, content, options, message):
    assert message in refusal(hayrake, name, content, *options)


@pytest.mark.parametrize(
    ("name", "content"),
    [("l", "cat*\n*dog\n"), ("l.csv", "word,rules\ncat,word-start\ndog,word-end\n")],
)
def test_rules_that_are_not_read_get_a_warning(hayrake, name, content):
    flags = advised(read(hayrake, name, content)[1])
    assert found(hayrake, "-f", name, *flags, text="scat cats dogs") == [("5", "8", "cat")]


def test_one_pattern_may_come_with_several_rules(hayrake):
    hayrake.write("l", "cat*\tA\n*cat\tB\ncat*\tA\nf**\tC\n")
    done = hayrake("replace", "--stars", "-f", "l", text="cats scat scats f*k fk")
    assert (done.stdout, done.stderr) == (b"As sB scats Ck fk", b"")
    assert found(hayrake, "--stars", "--hex", "-e", "*41", text="AB BA") == [("4", "5", "41")]


def test_in_grep_start_and_end_are_those_of_a_line(hayrake):
    hayrake.write("l.csv", "word,rules\nab,start\ncd,end\nx,start end\n")
    hayrake("compile", "--rule-column=rules", "-f", "l.csv", "-o", "m")
    hayrake.write("text", "-ab\nab ab\ncd-\ncd cd\nxx\nx\n" * 30000)
    for patterns in (["-f", "m"], ["--rule-column=rules", "-f", "l.csv"]):
        assert hayrake("grep", "-j2", *patterns, "text").stdout == b"ab ab\ncd cd\nx\n" * 30000
        assert hayrake("grep", "-ob", *patterns, text="ab ab\ncd cd").stdout == b"0:ab\n9:cd\n"
        assert hayrake("grep", "-vz", *patterns, text="-\nab\0ab\0").stdout == b"-\nab\0"


@pytest.mark.parametrize("source", ["l", "m"])
def test_labels_choose_the_patterns(hayrake, source):
    hayrake.write("l", ZOO)
    hayrake("compile", "-f", "l", "-o", "m")
    assert listed(hayrake, "-f", source, "--only-label=pet") == ["cat", "dog"]
    assert listed(hayrake, "-f", source, "--except-label=pet") == ["cow", "hen"]
    assert listed(hayrake, "-f", source, "--except-label=farm", "--by-label") == ["pet", "hen"]
    both = ("--only-label=pet", "--only-label=farm", "--except-label=pet")
    assert listed(hayrake, "-f", source, *both) == ["cow"]
    assert hayrake("grep", "-f", source, *both, text="cat\ncow\n").stdout == b"cow\n"
    assert hayrake("replace", "-f", source, *both, text="cow hen").stdout == b"farm hen"
    assert b'label "x"' in hayrake("mask", "-f", source, "--except-label=x").stderr


@table(
    {
        "every label": ("a\tx\na\ty\nb", "\ufeffa\r\n\r\na\r\n", [], ["b"]),
        "one label": ("a\tx\na\ty", "a\ty", [], ["a"]),
        "as spelled": ("IT\nit\nb", "it", ["-i"], ["IT", "b"]),
        "as folded": ("IT\nit\nb", "It", ["-i"], ["b"]),
        "with its stars": ("a*\n*a\nb*", "*a\nb", ["--stars"], ["a"]),
        "hex": ("00 FF\n41", "00ff", ["--hex"], ["41"]),
        "with a rule": ("a\tx\tend\na\tx\nb", "a\tx\tend", ["--rule-column=3"], ["a", "b"]),
        "without rules": ("a\tx\tend\na\tx\nb", "a", ["--rule-column=3"], ["b"]),
        "all": ("a", "a", [], []),
        "none": ("a", "", [], ["a"]),
    },
    ("content", "gone", "options", "left"),
)
def test_remove_takes_the_patterns_that_fit_best(hayrake, content, gone, options, left):
    hayrake.write("l", content)
    hayrake.write("gone", gone)
    assert listed(hayrake, "-f", "l", "--remove", "gone", *options) == left


@pytest.mark.parametrize(
    ("gone", "cause"), [("cat\nrat", "not among"), ("cat\ndog\tx", 'label "x"')]
)
def test_a_failed_removal_changes_nothing(hayrake, gone, cause):
    hayrake.write("l", ZOO)
    hayrake.write("gone", gone)
    hayrake("compile", "-f", "l", "-o", "m")
    before = (hayrake.folder / "m").read_bytes()
    message = hayrake("compile", "-f", "m", "--remove=gone", "-o", "m", status=2).stderr.decode()
    assert message.startswith("hayrake: gone:2: cannot remove")
    assert cause in message
    assert (hayrake.folder / "m").read_bytes() == before


def test_a_compiled_matcher_keeps_its_rules_and_removed_ids(hayrake):
    hayrake.write("l", "he*\tx\n*hers\nshe\ty\n")
    hayrake.write("gone", "hers")
    assert (
        b"overwrite"
        in hayrake("compile", "-e", "hers", "--remove=gone", "-o", "gone", status=2).stderr
    )
    hayrake("compile", "--stars", "-f", "l", "--remove=gone", "-o", "m")
    assert hayrake("replace", "-f", "m", text="hers the she").stdout == b"xrs the y"
    assert listed(hayrake, "--hex", "-f", "m") == ["6865", "736865"]
    assert b"removed already" in hayrake("info", "-f", "m", "--remove=gone", status=2).stderr
    picture = hayrake("draw", "-f", "m").stdout
    assert b"she (word), he (word-start)" in picture
    assert b"hers" not in picture

    hayrake("compile", "-f", "m", "-e", "hers", "-o", "m")
    info = json.loads(hayrake("info", "--json", "-f", "m").stdout)
    assert [info[key] for key in ("patterns", "labels", "rules", "removed")] == [3, 2, 2, 1]
    assert info["files"][0]["patterns"] == 3
    assert [row[2] for row in found(hayrake, "-e", "t", "-f", "m", text="thers")] == ["t", "hers"]


@pytest.mark.parametrize("seed", range(8))
def test_rules_labels_and_removal_together_agree_with_regular_expressions(hayrake, seed):
    rng = random.Random(seed)
    tests = {
        "word-start": r"(?<!\w){}",
        "word-end": r"{}(?!\w)",
        "start": "^{}",
        "end": "{}$",
        "case": "(?-i:{})",
    }
    words = list(dict.fromkeys("".join(rng.choices("abA", k=rng.randint(1, 3))) for _ in range(30)))
    rows = [
        (word, "xyz"[i % 3], rng.sample(sorted(tests), rng.randint(0, 2)))
        for i, word in enumerate(words)
    ]
    gone = rng.sample(words, 3)
    text = "".join(rng.choices("abAB  ", k=300))
    hayrake.write(
        "l", "".join(f"{word}\t{label}\t{' '.join(rules)}\n" for word, label, rules in rows)
    )
    hayrake.write("gone", "\n".join(gone))

    candidates = []
    for index, (word, label, rules) in enumerate(rows):
        expression = word
        for rule in rules:
            expression = tests[rule].format(expression)
        if word not in gone and label != "z":
            starts = (match.start() for match in re.finditer(f"(?i)(?={expression})", text))
            candidates += [(start, -len(word), index) for start in starts]
    expected, end = [], 0
    for start, length, index in sorted(candidates):
        if start >= end:
            end = start - length
            expected.append((str(start), str(end), *rows[index][:2]))

    hayrake("compile", "-i", "--rule-column=3", "-f", "l", "-o", "m")
    for patterns in (["-i", "--rule-column=3", "-f", "l"], ["-f", "m"]):
        options = ("--mode=longest", "--remove=gone", "--except-label=z")
        assert found(hayrake, *patterns, *options, text=text) == expected
