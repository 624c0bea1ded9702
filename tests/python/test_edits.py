"""Rules, groups and edits."""

import gc
import pickle
import random
import weakref
from concurrent.futures import ThreadPoolExecutor

import pyarrow
import pytest
from hayrake import Match, Matcher, Pattern, columns

import reference

RULES = ["case", "word-start", "word-end", "start", "end"]


def obeys(pattern, text, start, end):
    """By the definitions, for text of ASCII letters and blanks."""
    holds = {
        "case": text[start:end] == pattern.text,
        "word-start": not text[:start][-1:].isalpha(),
        "word-end": not text[end:][:1].isalpha(),
        "start": start == 0,
        "end": end == len(text),
    }
    holds["word"] = holds["word-start"] and holds["word-end"]
    return all(holds[rule] for rule in pattern.rules)


def expected(living, text, mode, groups):
    candidates = [
        (start, start + len(pattern.text), index)
        for index, pattern in living.items()
        for start in range(len(text))
        if text.lower().startswith(pattern.text.lower(), start)
        and obeys(pattern, text, start, start + len(pattern.text))
        and (groups is None or pattern.group in groups)
    ]
    return [
        Match(start, end, index, living[index].text, living[index].label)
        for start, end, index in reference.select(candidates, mode)
    ]


def check_every_search(matcher, living, text, mode, groups):
    found, every = (expected(living, text, each, groups) for each in (mode, "all"))
    masked = "".join(
        "*" if any(start <= at < end for start, end, _ in every) else character
        for at, character in enumerate(text)
    )
    replaced = text
    for start, end, index in reversed(expected(living, text, "longest", groups)):
        replaced = f"{replaced[:start]}<{index}>{replaced[end:]}"

    def streamed(stream):
        return [*map(stream.feed, text), stream.finish()]

    def name(match):
        return f"<{match.index}>"

    assert matcher.find(text, mode, groups=groups) == found
    assert list(matcher.finditer(text, mode, groups=groups)) == found
    assert matcher.find_one(text, mode, groups=groups) == next(iter(found), None)
    assert matcher.contains(text, groups=groups) == bool(found)
    assert matcher.count(text, mode, groups=groups) == len(found)
    assert sum(matcher.counts(text, mode, groups=groups).values()) == len(found)
    assert matcher.mask(text, groups=groups) == masked
    assert matcher.replace(text, name, groups=groups) == replaced
    assert [m for part in streamed(matcher.find_stream(mode, groups=groups)) for m in part] == found
    assert "".join(streamed(matcher.mask_stream(groups=groups))) == masked
    assert "".join(streamed(matcher.replace_stream(name, groups=groups))) == replaced

    rows = pyarrow.array([text, text])
    assert columns.contains(matcher, rows, groups=groups).to_pylist() == [bool(found)] * 2
    assert columns.count(matcher, rows, mode, groups=groups).to_pylist() == [len(found)] * 2
    in_row = columns.find(matcher, rows, mode, groups=groups).to_pylist()[1]
    assert [(m["start"], m["end"], m["index"]) for m in in_row] == reference.triples(found)
    assert columns.mask(matcher, rows, groups=groups).to_pylist() == [masked] * 2
    assert columns.replace(matcher, rows, name, groups=groups).to_pylist() == [replaced] * 2


@pytest.mark.parametrize("seed", range(12))
def test_after_each_edit_every_search_follows_the_living_patterns(seed):
    rng = random.Random(seed)
    groups = rng.choice([[None, 1, 2, 900], [None, "a", "b", "c"]])
    labels = rng.choice([[None], [None, "x", "y"], [None, "x", 5, (1, 2)]])

    def new_pattern(group):
        text = "".join(rng.choices("abA ", k=rng.randint(1, 3)))
        return Pattern(text, rng.choice(labels), rng.sample(RULES, rng.choice([0, 0, 1, 2])), group)

    living = dict(enumerate(map(new_pattern, groups)))
    matcher, given_out = Matcher(living.values(), ignore_case=True), len(living)
    for _ in range(60):
        before = matcher, dict(living)
        added = [new_pattern(rng.choice(groups)) for _ in range(rng.randrange(4))]
        removed = rng.sample(sorted(living), min(len(living), rng.randrange(3)))
        matcher = matcher.edit(add=added, remove=removed)
        living = {index: living[index] for index in living if index not in removed}
        living |= dict(enumerate(added, given_out))
        given_out += len(added)
        if rng.random() < 0.1:
            matcher = pickle.loads(pickle.dumps(matcher))
        assert len(matcher) == len(living)
        text = "".join(rng.choices("abA ", k=rng.randrange(14)))
        chosen = rng.choice([None, rng.sample(groups, rng.randrange(4))])
        check_every_search(matcher, living, text, rng.choice(reference.MODES), chosen)
        assert before[0].find(text) == expected(before[1], text, "all", None)


def left_after(patterns, remove, **options):
    edited = Matcher(patterns, **options).edit(remove=remove)
    return [index for index in range(len(patterns)) if index in edited.extensions("")]


def test_remove_takes_the_patterns_that_fit_best():
    assert left_after(["he", "hers", "he"], ["he", "he"]) == [1]
    assert left_after(["it", "IT"], ["it"], ignore_case=True) == [1]
    assert left_after(["it", Pattern("IT", rules="case")], ["It"], ignore_case=True) == [1]
    assert left_after(["cat", "cat*", "*cat*"], ["cat"], stars=True) == [1, 2]
    assert left_after(["cat", "cat*", "*cat*"], ["*cat*"], stars=True) == [0, 1]
    assert left_after(["cat*", "dog"], ["cat"], stars=True) == [1]
    cased = Pattern("IT", rules="case")
    assert left_after([cased, "dog"], [cased], stars=True) == [1]
    tenants = [
        Pattern("cat", group="a"),
        Pattern("cat", "pet", group="b"),
        Pattern("cat", None, "end"),
    ]
    for index, pattern in enumerate(tenants):
        assert left_after(tenants, [pattern]) == [other for other in range(3) if other != index]
    assert left_after(tenants, [Pattern("cat", "pet")]) == [0, 2]


def test_stars_say_which_ends_are_ends_of_words_also_in_an_edit():
    matcher = Matcher(["cat", "dog*", "*hen"], stars=True)
    matcher = pickle.loads(pickle.dumps(matcher)).edit(["*ox*"]).edit(["2*"], stars=False)
    text = "cat cats dogs hotdog moorhen hens foxes 12*3"
    assert matcher.mask(text) == "*** cats ***s hotdog moor*** hens f**es 1**3"
    assert [matcher.pattern(index) for index in range(5)] == ["cat", "dog", "hen", "ox", "2*"]


def test_an_edited_matcher_is_saved_with_its_indices_rules_and_groups(tmp_path):
    matcher = Matcher({"he": "x", "hers": "y"})
    matcher.edit([Pattern("us", "z", "start", 7)], ["he"]).save(tmp_path / "saved")
    loaded = Matcher.load(tmp_path / "saved")
    assert loaded.find("ushers us") == [Match(0, 2, 2, "us", "z"), Match(2, 6, 1, "hers", "y")]
    assert loaded.replace("ushers", groups=[7]) == "zhers"
    assert (len(loaded), loaded.info()["patterns"]) == (2, 2)
    with pytest.raises(IndexError, match="index 0 was removed"):
        loaded.pattern(0)
    with pytest.raises(TypeError, match="all numbers or all names"):
        loaded.edit([Pattern("a", group="name")])


def test_labels_of_any_type_come_and_go_with_their_patterns(tmp_path):
    class Label:
        pass

    label = Label()
    watcher = weakref.ref(label)
    matcher = Matcher({f"<{number}>": str(number) for number in range(3000)}).edit({"cat": label})
    assert [match.label for match in matcher.find("cat <2999>")] == [label, "2999"]
    with pytest.raises(TypeError, match="labels that are not strings"):
        matcher.save(tmp_path / "saved")
    matcher = matcher.edit(remove=["cat"])
    del label
    gc.collect()
    assert watcher() is None
    assert matcher.replace("cat <7>") == "cat 7"


def test_two_edits_of_one_matcher_do_not_see_each_other():
    base = Matcher([Pattern("a", 1, group="first")])
    left, right = (base.edit([Pattern("b", [name], group=name)]) for name in ["left", "right"])
    assert left.find("ab", groups=["left"]) == [Match(1, 2, 1, "b", ["left"])]
    assert right.find("ab", groups=["right"]) == [Match(1, 2, 1, "b", ["right"])]
    with pytest.raises(ValueError, match="group 'left'"):
        base.find("ab", groups=["left"])


def test_an_empty_matcher_takes_the_kind_of_its_first_patterns():
    assert Matcher([]).edit([b"\xff"]).mask(b"a\xff") == b"a*"
    assert Matcher([], ignore_case=True).edit({"é": "e"}).replace("É") == "e"


def test_threads_edit_and_search_one_matcher():
    base = Matcher([f"<{number}>" for number in range(1000)])

    def work(number):
        edited = base.edit([f"[{number}]"], [f"<{number}>"])
        return edited.counts(f"<{number}> [{number}] <999>" * 3000)

    with ThreadPoolExecutor(4) as pool:
        for number, counts in enumerate(pool.map(work, range(40))):
            assert counts == {"<999>": 3000, f"[{number}]": 3000}


def test_a_pattern_is_an_immutable_value():
    pattern = Pattern("IT", "dept", "word_end, case word-start", "tenant")
    assert repr(pattern) == "Pattern('IT', label='dept', rules=('case', 'word'), group='tenant')"
    assert pattern == Pattern("IT", label="dept", rules={"word", "case"}, group="tenant")
    assert pickle.loads(pickle.dumps(pattern)) == pattern != Pattern("IT")
    assert len({pattern, pattern, Pattern("IT")}) == 2
    with pytest.raises(AttributeError):
        pattern.text = "it"
