"""Uses every name and argument of release 1.0's Python package, but for `hayrake.spark`."""

import pickle
import tempfile
from collections.abc import Sequence
from pathlib import Path

import hayrake
import pyarrow
from hayrake import Match, Matcher, Matches, Site, SiteStream, Stream, Wildcards, columns

HERE = Path(__file__).parent


def spans(matches):
    return [(match.start, match.end, match.index) for match in matches]


def search():
    matcher = Matcher(patterns={"he": "A", "she": "B", "his": "C", "hers": "D"})
    found = matcher.find(text="éshers", mode="all", threads=2)
    assert isinstance(found, Matches)
    assert isinstance(found, Sequence)
    assert spans(found) == [(1, 4, 1), (2, 4, 0), (2, 6, 3)]
    assert found[0] == Match(start=1, end=4, index=1, pattern="she", label="B")
    assert (found[0].pattern, found[0].label, found[1:]) == ("she", "B", [found[1], found[2]])
    assert (found.index(found[2]), found.count(found[0]), len({*found, *found})) == (2, 1, 3)
    assert found[0] < found[1]
    assert spans(matcher.finditer(text="hers", mode="longest")) == [(0, 4, 3)]
    assert matcher.find_one("hers", "first").pattern == "he"
    assert matcher.find_one(text="none", mode="earliest") is None
    assert matcher.contains(text="this") is True
    assert matcher.count(text="ushers", mode="all", threads=1) == 3
    assert matcher.counts(text="he she", mode="all", threads=1) == {"he": 2, "she": 1}
    assert matcher.mask("ushers") == "u*****"
    assert matcher.mask(text="ushers", mask="#", threads=1) == "u#####"
    assert matcher.replace("ushers") == "uBrs"
    assert matcher.replace(text="hers", replacement="x", mode="first", threads=1) == "xrs"
    assert matcher.replace("hers", lambda match: match.pattern.upper()) == "HERS"
    assert (len(matcher), matcher.binary, matcher.pattern(2), matcher.label(2)) == (
        4,
        False,
        "his",
        "C",
    )
    assert (matcher.lookup("he"), matcher.prefixes("hers"), matcher.extensions("h")) == (
        [0],
        [0, 3],
        [0, 3, 2],
    )
    assert {"patterns", "states", "memory", "method", "kernel", "reason"} <= set(matcher.info())
    assert spans(Matcher([b"\xff"]).find(bytearray(b"a\xff"))) == [(1, 2, 0)]


def use_text_options():
    for options, pattern, text in [
        ({"ignore_case": True}, "straße", "STRASSE"),
        ({"ignore_ascii_case": True}, "hay", "HAY"),
        ({"normalize": True}, "fi", "\ufb01"),
        ({"ignore_accents": True}, "cafe", "café"),
        ({"ignore_noise": True}, "hay", "h.a y"),
        ({"ignore": "-", "max_ignored": 2}, "hay", "h--ay"),
        ({"char_map": {"4": "a"}}, "hay", "h4y"),
    ]:
        assert spans(Matcher([pattern], **options).find(text)) == [(0, len(text), 0)]
    assert spans(Matcher(["cat"], whole_words=True).find("cats cat")) == [(5, 8, 0)]
    assert spans(Matcher(["ass"], allow=["class"]).find("class ass")) == [(6, 9, 0)]
    assert Matcher(["a"], ignore_case=True).fold("Straße") == "strasse"


def stream():
    matcher = Matcher({"hay": "straw"})
    finder = matcher.find_stream(mode="all")
    assert isinstance(finder, Stream)
    finder.feed("h")
    finder.reset()
    assert spans([*finder.feed(chunk="a h"), *finder.feed("ay"), *finder.finish()]) == [(2, 5, 0)]
    masker = matcher.mask_stream(mask="#")
    assert masker.feed("a h") + masker.feed("ay") + masker.finish() == "a ###"
    replacer = matcher.replace_stream(replacement=None, mode="longest")
    assert replacer.feed("a h") + replacer.feed("ay") + replacer.finish() == "a straw"


def save_and_load():
    old = Matcher.load(path=HERE / "saved/all.hrk", binary=False, trusted=True)
    assert old.find_one("a R0SE").label == "first"
    with tempfile.TemporaryDirectory() as folder:
        old.save(path=Path(folder, "again.hrk"))
        assert Matcher.load(f"{folder}/again.hrk", binary=True).contains(b"hay")
    assert pickle.loads(pickle.dumps(old)).mask("hay") == "***"
    pickled = pickle.loads((HERE / "saved/matcher.pickle").read_bytes())
    assert pickled.find_one("HAY").label == ("crop", 1)


def search_with_wildcards():
    motifs = Wildcards(patterns={"GANTC": "HinfI"}, syntax="motifs", mismatches=1)
    [site] = motifs.find(text="CGATTG", threads=1)
    assert isinstance(site, Site)
    assert tuple(site) == (1, 6, 0, "GANTC", "HinfI", 1)
    assert (site.start, site.end, site.index, site.pattern, site.label, site.mismatches) == site
    sites = Wildcards(["4d5a??21"], "signatures", once=True).find_stream()
    assert isinstance(sites, SiteStream)
    sites.reset()
    assert [site.end for site in sites.feed(chunk=b"MZa!MZb!") + sites.finish()] == [4]
    assert len(pickle.loads(pickle.dumps(motifs))) == 1


def search_columns():
    matcher, column = Matcher({"hay": "crop"}), pyarrow.array(["é hay", None, ""])
    assert columns.contains(matcher=matcher, column=column, threads=1).to_pylist() == [
        True,
        None,
        False,
    ]
    assert columns.count(matcher, column, mode="all", threads=1).to_pylist() == [1, None, 0]
    assert columns.mask(matcher, column, mask="#", threads=1).to_pylist() == ["é ###", None, ""]
    match = {"start": 2, "end": 5, "index": 0, "pattern": "hay", "label": "crop"}
    assert columns.find(matcher, column, mode="all", threads=1).to_pylist() == [[match], None, []]


def fail():
    for expected, call in [
        (ValueError, lambda: Matcher([""])),
        (TypeError, lambda: Matcher(["hay"]).find(b"hay")),
        (ValueError, lambda: Matcher(["hay"]).find("hay", "best")),
        (ValueError, lambda: Matcher.load(__file__)),
        (FileNotFoundError, lambda: Matcher.load(HERE / "absent")),
    ]:
        try:
            call()
        except expected:
            continue
        raise AssertionError(f"no {expected.__name__}")


assert hayrake.__version__.startswith("1.")
assert hayrake.Mode
search()
use_text_options()
stream()
save_and_load()
search_with_wildcards()
search_columns()
fail()
