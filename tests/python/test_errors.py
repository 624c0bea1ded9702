"""Each mistake raises the usual exception, with a message that says what is wrong."""

import io

import pytest
from hayrake import Matcher, Pattern, Wildcards, read_list

TEXT = Matcher(["cat"])
BINARY = Matcher([b"cat"])
NAMED = Matcher([Pattern("a", group="x")])
TAKE_A_TEXT = ["find", "finditer", "find_one", "contains", "count", "counts", "mask", "replace"]
TAKE_A_KEY = ["lookup", "prefixes", "extensions", "fold"]


@pytest.mark.parametrize("method", TAKE_A_TEXT + TAKE_A_KEY)
def test_str_and_bytes_do_not_mix(method):
    with pytest.raises(TypeError, match=r"cannot mix str and bytes.* must be str, not bytes"):
        getattr(TEXT, method)(b"cat")
    with pytest.raises(TypeError, match=r"cannot mix str and bytes.* must be bytes, not str"):
        getattr(BINARY, method)("cat")
    with pytest.raises(TypeError, match="must be str, not NoneType"):
        getattr(TEXT, method)(None)


def raising():
    yield "cat"
    raise KeyError("from the iterable")


MISTAKES = [
    (lambda: Matcher("cat"), TypeError, "patterns must be a list of strings, not one string"),
    (lambda: Matcher(b"cat"), TypeError, "patterns must be a list of strings, not one string"),
    (lambda: Matcher(["a"], allow="ab"), TypeError, "allow must be a list.*not one string"),
    (lambda: Matcher(5), TypeError, "patterns must be a list of strings, not int"),
    (lambda: Matcher(["a", b"b"]), TypeError, "cannot mix str and bytes"),
    (lambda: Matcher(["a"], allow=[b"ab"]), TypeError, "cannot mix str and bytes"),
    (lambda: Matcher(["a", None]), TypeError, r"item 1\) must be str or bytes, not NoneType"),
    (lambda: Matcher(raising()), KeyError, "from the iterable"),
    (lambda: Matcher(["a", ""]), ValueError, "1.*empty"),
    (lambda: Matcher(["a", "!"], ignore_noise=True), ValueError, "pattern 1"),
    (lambda: Matcher(["a" * (16 * 2**20 + 1)]), ValueError, "16"),
    (lambda: Matcher(["a"], ignore=["-"]), TypeError, "ignore must be a str"),
    (lambda: Matcher(["a"], max_ignored=0), ValueError, "max_ignored must be from 1"),
    (lambda: Matcher(["a"], char_map=["ab"]), TypeError, "char_map must be a mapping"),
    (lambda: Matcher(["a"], char_map={"ab": "c"}), TypeError, "one character.*'ab'"),
    (lambda: Matcher(["a"], char_map={48: "o"}), TypeError, "one character.*48"),
    (lambda: TEXT.find(["cat"]), TypeError, "text must be str, not list"),
    (lambda: TEXT.find(), TypeError, "missing required argument 'text'"),
    (lambda: TEXT.find("a", "all", 2), TypeError, "at most 2 positional"),
    (lambda: TEXT.find("a", text="b"), TypeError, "multiple values for argument 'text'"),
    (lambda: TEXT.contains("a", mode="all"), TypeError, "unexpected keyword argument 'mode'"),
    (lambda: TEXT.find("a", "shortest"), ValueError, "'earliest', not 'shortest'"),
    (lambda: TEXT.find("a", 1), TypeError, "mode must be a str"),
    (lambda: TEXT.find("a", threads=-1), ValueError, "threads must be from 1"),
    (lambda: TEXT.find("a", threads=1.5), TypeError, "threads must be an int"),
    (lambda: TEXT.mask("cat", b"#"), TypeError, "cannot mix str and bytes"),
    (lambda: TEXT.replace("cat", b"#"), TypeError, "cannot mix str and bytes"),
    (lambda: TEXT.replace("cat", lambda _: 1), TypeError, "function returns must be str, not int"),
    (lambda: TEXT.replace("cat", lambda _: 1 / 0), ZeroDivisionError, "zero"),
    (lambda: TEXT.replace("cat", "x", "all"), ValueError, "overlap"),
    (lambda: TEXT.replace("cat"), ValueError, "not every pattern has a label"),
    (lambda: Matcher({"a": "x", "b": None}).replace("a"), ValueError, "not every pattern"),
    (lambda: Matcher({"a": 1}).replace("a"), TypeError, "not strings; pass a function"),
    (lambda: TEXT.find_stream().feed(b"cat"), TypeError, "cannot mix str and bytes"),
    (lambda: TEXT.pattern(1), IndexError, "no pattern has index 1"),
    (lambda: TEXT.label(-1), IndexError, "no pattern has index -1"),
    (lambda: BINARY.find(memoryview(b"cat")[::2]), BufferError, "contiguous"),
    (lambda: Matcher(), TypeError, "takes 'patterns' once"),
    (lambda: Matcher(["a"], True), TypeError, "and then only keywords"),
    (lambda: Matcher(["a"], case=True), TypeError, "unexpected keyword argument 'case'"),
    (lambda: Matcher(["a"], word_chars=["-"]), TypeError, "word_chars must be a str"),
    (lambda: Matcher(["*"], stars=True), ValueError, "0.*empty"),
    (lambda: Pattern(1), TypeError, "text must be str or bytes, not int"),
    (lambda: Pattern("a", rules="case wrod"), ValueError, "'wrod' is no rule; the rules are"),
    (lambda: Pattern("a", rules=[1]), TypeError, "each rule must be a str"),
    (lambda: Pattern("a", group=-1), ValueError, "group -1 is not from 0"),
    (lambda: Pattern("a", group=1.5), TypeError, "an int, a str or None"),
    (lambda: Matcher([Pattern("a", group=1), Pattern("b", group="x")]), TypeError, "all numbers"),
    (lambda: NAMED.edit([Pattern("b", group=1)]), TypeError, "all numbers or all names"),
    (lambda: NAMED.find("a", groups=[1]), TypeError, "all numbers or all names"),
    (lambda: NAMED.find("a", groups="x"), TypeError, "groups must be a list.*not one string"),
    (lambda: NAMED.find_stream(groups=["y"]), ValueError, "no pattern was given the group 'y'"),
    (lambda: NAMED.save("never written"), TypeError, "groups have names.*a pickle holds"),
    (lambda: TEXT.edit("dog"), TypeError, "add must be a list.*not one string"),
    (lambda: TEXT.edit(remove="cat"), TypeError, "remove must be a list.*not one string"),
    (lambda: TEXT.edit([b"dog"]), TypeError, "cannot mix str and bytes"),
    (lambda: TEXT.edit(["dog", ""], ["cat"]), ValueError, "2.*empty"),
    (lambda: TEXT.edit(remove=["cat", "dog"]), ValueError, "cannot remove 'dog'"),
    (lambda: TEXT.edit(remove=[0]).edit(remove=["cat"]), ValueError, "cannot remove 'cat'"),
    (lambda: TEXT.edit(remove=[0]).edit(remove=[0]), IndexError, "0 was removed"),
    (lambda: TEXT.replace_stream(), ValueError, "not every pattern has a label"),
    (lambda: TEXT.replace("cat", "x", "all", keep_case=True), ValueError, "overlap"),
    (lambda: TEXT.extensions("c", limit=0), ValueError, "limit must be from 1"),
    (lambda: read_list(["cat"]), TypeError, r"not list; .* call Matcher\(patterns\)"),
    (lambda: read_list(io.BytesIO(b"cat"), column=1.5), TypeError, "column must be a name"),
    (lambda: read_list(io.BytesIO(b"cat"), normalize=True), TypeError, "argument 'normalize'"),
    (lambda: Matcher.from_file(io.BytesIO(b"caf\xe9")), ValueError, "<file>:1: .*encoding="),
    (lambda: Wildcards("ACGT", "motifs"), TypeError, "not one string"),
    (lambda: Wildcards(raising(), "motifs"), KeyError, "from the iterable"),
    (lambda: Wildcards(["ACGT"], "dna"), ValueError, "'signatures', not 'dna'"),
    (lambda: Wildcards({"ACGT": 0, "ACZT": 1}, "motifs"), ValueError, "pattern 1: .*Z"),
    (lambda: Wildcards(["4d5a", ""], "signatures"), ValueError, "pattern 1: .*empty"),
    (lambda: Wildcards(["ACGT"], "motifs", mismatches=-1), ValueError, "from 0 to 255, not -1"),
    (lambda: Wildcards(["4d5a"], "signatures", mismatches=1), ValueError, "only motifs"),
    (lambda: Wildcards(["4d5a"], "signatures").find("MZ"), TypeError, "in bytes, not str"),
    (lambda: Wildcards(["ACGT"], "motifs").find(None), TypeError, "str or bytes, not NoneType"),
]


@pytest.mark.parametrize(("mistake", "exception", "message"), MISTAKES)
def test_a_mistake_is_named_and_harms_nothing(mistake, exception, message):
    with pytest.raises(exception, match=message):
        mistake()
    assert TEXT.replace("a cat", "dog") == "a dog"
