"""The stand-ins answer seeded random calls as the installed originals do."""

import copy
import pickle
import random
import threading

import ahocorasick as original_automata
import flashtext as original_processors
import pytest
from hayrake.compat import ahocorasick, flashtext

import reference

pytestmark = pytest.mark.filterwarnings("error")

SEEDS = range(60)
CALLS = 400


def outcome(call, *arguments):
    try:
        return call(*arguments)
    except Exception as error:
        return type(error)


def public(owner):
    return {name for name in dir(owner) if name[0] != "_"}


def test_the_public_names_and_constants_are_the_originals():
    constants = public(original_automata) - {"Automaton", "load"}
    assert len(constants) > 10
    assert all(getattr(ahocorasick, n) == getattr(original_automata, n) for n in constants)
    assert public(ahocorasick.Automaton) == public(original_automata.Automaton)
    missing = public(original_processors.KeywordProcessor()) ^ public(flashtext.KeywordProcessor())
    assert missing == {"keyword_trie_dict"}


def drain(iterator, *later):
    found = [list(iterator)]
    for string, reset in later:
        iterator.set(string, reset)
        found.append(list(iterator))
    return found


def called_back(automaton, string, *bounds):
    found = []
    return automaton.find_all(string, lambda *pair: found.append(pair), *bounds), found


def after_a_change(iterator, change):
    change()
    return outcome(list, iterator)


def automaton_call(rng, alphabet, sequences, store):
    def string(least, most):
        chosen = "".join(rng.choices(alphabet, k=rng.randint(least, most)))
        return tuple(map(ord, chosen)) if sequences else chosen

    key = string(0, 5) if rng.random() < 0.97 else rng.choice([None, 5, b"a", ["a"]])
    word, text = string(1, 4), string(0, 30) if rng.random() < 0.97 else rng.choice([None, [1]])
    value = rng.choice([[], [rng.randrange(99)], [rng.randrange(99)], [-7], ["x"], [None]])
    bounds = [rng.randint(-8, 32) for _ in range(rng.randrange(3))]
    inside = [rng.randint(-1, len(text or "")) for _ in bounds]  # or the original reads past it
    start = max([0, *bounds[:1]]) % 3
    later = [(string(0, 6), rng.random() < 0.2) for _ in range(3)]
    if "😀" in alphabet:  # the original's set() damages the heap after such a string
        later = []
    prefix = "".join(rng.choices(alphabet + "?", k=rng.randrange(4)))
    pattern = [prefix, rng.choice("???a"), rng.randrange(4)][: rng.randrange(4)]
    return rng.choice(
        [
            *[lambda a: a.add_word(key, *value)] * 8,
            *[lambda a: a.make_automaton()] * 2,
            *[lambda a: a.remove_word(key)] * 2,
            # The original crashes when it pops a number, or looks for "" in nothing.
            lambda a: a.pop(key) if store == ahocorasick.STORE_ANY else None,
            lambda a: len(a) and (a.match(key), a.longest_prefix(key), a.exists(key), key in a),
            lambda a: (a.get(word, "none"), len(a), a.kind, a.store),
            lambda a: a.get(word),
            lambda a: sorted(a.items(*pattern), key=lambda item: item[0]),
            lambda a: (sorted(a.keys(*pattern)), sorted(map(repr, a.values(*pattern))), sorted(a)),
            lambda a: list(a.iter(text)),
            lambda a: (a.make_automaton(), list(a.iter(text, *inside))),
            lambda a: (a.make_automaton(), list(a.iter(text, ignore_white_space=True))),
            lambda a: (a.make_automaton(), drain(a.iter(word + word + word, start), *later)),
            lambda a: (a.make_automaton(), called_back(a, text, *bounds)),
            lambda a: called_back(a, text),
            lambda a: after_a_change(a.iter(text), lambda: a.add_word(word, 1)),
            lambda a: after_a_change(a.keys(), lambda: a.remove_word(word)) is ValueError,
            lambda a: a.clear() if len(word) + len(bounds) + start == 8 else None,
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_an_automaton_answers_as_the_original(seed):
    rng = random.Random(seed)
    store = rng.choice(
        [ahocorasick.STORE_ANY] * 2 + [ahocorasick.STORE_INTS, ahocorasick.STORE_LENGTH]
    )
    key_type = ahocorasick.KEY_SEQUENCE if seed % 5 == 0 else ahocorasick.KEY_STRING
    alphabet = rng.choice(["ab", "abc ", "aé中 \n\u0301", "a😀\ud800\0"])
    ours = ahocorasick.Automaton(store, key_type)
    theirs = original_automata.Automaton(store, key_type)
    for step in range(CALLS):
        call = automaton_call(rng, alphabet, key_type == ahocorasick.KEY_SEQUENCE, store)
        assert outcome(call, ours) == outcome(call, theirs), (step, call.__code__.co_firstlineno)


def automata(keys, *settings):
    made = ahocorasick.Automaton(*settings), original_automata.Automaton(*settings)
    for automaton in made:
        for key in keys:
            automaton.add_word(key, key)
        automaton.make_automaton()
    return made


def random_words(rng, alphabet, count, most):
    return ["".join(rng.choices(alphabet, k=rng.randint(1, most))) for _ in range(count)]


@pytest.mark.parametrize("alphabet", ["ab", "aé中😀"])
def test_a_long_string_and_its_chunks_give_the_pairs_of_the_original(alphabet):
    rng = random.Random(1)
    text = "".join(rng.choices(alphabet, k=20_000))
    ours, theirs = automata([*random_words(rng, alphabet, 40, 7), text[3000:9000]])
    expected = list(theirs.iter(text))
    assert [(last, key) for last, key in ours.iter(text)] == list(ours.iter(text)) == expected
    chunks = [(text[at : at + 777], False) for at in range(0, len(text), 777)]
    assert [pair for part in drain(ours.iter(""), *chunks) for pair in part] == expected


def test_white_space_is_skipped_across_chunks():
    later = [("h\u3000", False), ("e s", False), ("he", False), ("\the", True)]
    ours, theirs = (drain(a.iter("a s", 1, -1, True), *later) for a in automata(["she", "he"]))
    assert ours == theirs == [[], [], [(5, "she"), (5, "he")], [(9, "she"), (9, "he")], [(2, "he")]]


@pytest.mark.parametrize("seed", range(10))
def test_keys_come_in_the_order_of_the_original_and_are_counted_alike(seed):
    ours, theirs = automata(random_words(random.Random(seed), "abé中", 50, 5))
    assert list(ours.items()) == list(theirs.items())
    assert list(ours.keys("a")) == list(theirs.keys("a"))
    assert ours.get_stats().keys() == theirs.get_stats().keys()
    for name in ["nodes_count", "words_count", "longest_word", "links_count"]:
        assert ours.get_stats()[name] == theirs.get_stats()[name]


@pytest.mark.parametrize("seed", SEEDS)
def test_iter_long_gives_the_longest_keys_also_where_the_original_loses_one(seed):
    rng = random.Random(seed)
    keys, text = sorted(set(random_words(rng, "abé", 6, 4))), "".join(rng.choices("abé", k=40))
    ours, _ = automata(keys)
    expected = [(end - 1, keys[index]) for _, end, index in reference.find(keys, text, "longest")]
    assert list(ours.iter_long(text)) == expected

    # It loses none unless a key lies inside another, past that one's start.
    keys = [key for key in keys if not any(key in other[1:] for other in keys)]
    bounds = [rng.randint(-45, 45) for _ in range(rng.randrange(3))]
    for call in [
        lambda a: list(a.iter_long(text, *bounds)),
        lambda a: drain(a.iter_long(text + "."), (text, False)),
    ]:
        assert len({repr(outcome(call, automaton)) for automaton in automata(keys)}) == 1


def test_the_example_of_a_key_that_the_original_loses():
    ours, theirs = automata(["b", "xybz"])
    assert (list(ours.iter_long("xyb")), list(theirs.iter_long("xyb"))) == ([(2, "b")], [])


def test_an_automaton_is_copied_pickled_and_saved(tmp_path):
    ours, _ = automata(["he", "she"])
    ours.save(tmp_path / "saved", pickle.dumps)
    loaded = ahocorasick.load(tmp_path / "saved", pickle.loads)
    for other in [copy.copy(ours), pickle.loads(pickle.dumps(ours)), loaded]:
        assert list(other.iter("she")) == [(2, "she"), (2, "he")]
        other.remove_word("he")
        assert "he" in ours


def test_mistakes_with_files_raise_what_the_original_raises(tmp_path):
    path = str(tmp_path / "saved")
    (tmp_path / "other").write_text("not an automaton" * 10)
    for call in [
        lambda _, a: a.save(path),
        lambda _, a: a.save(path, repr),
        lambda _, a: a.save(path, 1),
        lambda module, _: module.Automaton(module.STORE_INTS).save(path, pickle.dumps),
        lambda module, _: module.load(path),
        lambda module, _: module.load(path + "less", pickle.loads),
        lambda module, _: module.load(str(tmp_path / "other"), pickle.loads),
        lambda module, _: module.Automaton(5),
        lambda module, _: module.Automaton(module.STORE_ANY, 5),
    ]:
        ours, theirs = automata(["he"])
        raised = outcome(call, ahocorasick, ours)
        assert issubclass(raised, Exception)
        assert raised is outcome(call, original_automata, theirs)


def processor_call(rng, alphabet):
    def string(least, most):
        return "".join(rng.choices(alphabet, k=rng.randint(least, most)))

    keyword = string(0, 4) if rng.random() < 0.97 else None
    word, other, character = string(1, 3), string(1, 3), rng.choice(alphabet)
    text = string(0, 40) if rng.random() < 0.97 else rng.choice([None, 1.5])
    name = rng.choice([None, "", "Name", "a b", "Name"])
    listed = rng.choice([[word, other], [word], (word,)])
    rare = rng.choice(
        [
            lambda k: k.add_non_word_boundary(character),
            lambda k: k.non_word_boundaries.discard(character),
            lambda k: k.set_non_word_boundaries(set(word + other)),
            lambda k: setattr(k, "case_sensitive", not k.case_sensitive),
            lambda k: k.add_keywords_from_dict({"Name": listed}),
            lambda k: k.remove_keywords_from_dict({"Other": listed}),
            lambda k: k.add_keywords_from_list(listed),
            lambda k: k.remove_keywords_from_list(listed),
            lambda k: iter(k),
        ]
    )
    return rng.choice(
        [
            *[lambda k: k.add_keyword(keyword, name)] * 3,
            lambda k: k.__setitem__(word, name),
            lambda k: k.remove_keyword(keyword),
            lambda k: k.__delitem__(word),
            lambda k: (k[keyword], k.get_keyword(word), word in k, len(k), k.get_all_keywords()),
            lambda k: k.extract_keywords(text),
            *[lambda k: k.extract_keywords(text, span_info=True)] * 2,
            *[lambda k: k.replace_keywords(text)] * 2,
            rare,
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_keyword_processor_answers_as_the_original(seed):
    rng = random.Random(seed)
    alphabet = rng.choice(["ab  ", "aAb_ .", "aÉé中 ", "aΣσς ", "a😀\ud800\0\xff"])
    ours = flashtext.KeywordProcessor(seed % 3 == 0)
    theirs = original_processors.KeywordProcessor(seed % 3 == 0)
    for step in range(CALLS):
        call = processor_call(rng, alphabet)
        assert outcome(call, ours) == outcome(call, theirs), (step, call.__code__.co_firstlineno)


def processors(keywords):
    made = flashtext.KeywordProcessor(), original_processors.KeywordProcessor()
    for processor in made:
        processor.add_keywords_from_list(keywords)
    return made


@pytest.mark.parametrize("length", [1023, 1024, 1025, 2048, 40_000])
def test_a_long_sentence_gives_the_spans_of_the_original(length):
    rng = random.Random(length)
    text = "".join(rng.choices("aB中😀 ", k=length - 2)) + " a"
    ours, theirs = processors(["a", *random_words(rng, "ab中😀 ", 60, 4)])
    assert ours.extract_keywords(text, True) == theirs.extract_keywords(text, True)
    assert ours.replace_keywords(text) == theirs.replace_keywords(text)


def test_a_clean_name_that_is_no_str_cannot_replace():
    ours, _ = processors([])
    ours.add_keyword("cat", 7)
    assert ours.replace_keywords("a dog") == "a dog"
    with pytest.raises(TypeError, match="a clean name must be str, not int"):
        ours.replace_keywords("a cat")


def test_spans_are_right_after_a_letter_whose_lower_case_is_longer():
    ours, _ = processors(["cat", "İzmir"])
    assert ours.extract_keywords("İZMIR CAT", True) == [("İzmir", 0, 5), ("cat", 6, 9)]
    assert ours.replace_keywords("İ CAT") == "İ cat"


@pytest.mark.parametrize("content", ["a b => X \n\n  c \nd=>\n=>e\nF=>g\r\n", "a\nb=>c=>d\n", None])
def test_a_keyword_file_is_read_as_the_original_reads_it(content, tmp_path):
    if content:
        (tmp_path / "list").write_bytes(content.encode("utf-16"))
    ours, theirs = (
        (outcome(k.add_keyword_from_file, tmp_path / "list", "utf-16"), k.get_all_keywords())
        for k in processors([])
    )
    assert ours == theirs


def test_a_keyword_processor_is_copied_and_pickled():
    ours, _ = processors(["cat"])
    ours.add_non_word_boundary("/")
    assert ours.extract_keywords("cat/cat cat") == ["cat"]
    for other in [copy.deepcopy(ours), pickle.loads(pickle.dumps(ours))]:
        other["dog"] = ("any", "value")
        assert other.extract_keywords("cat/cat cat dog") == ["cat", ("any", "value")]
        assert "dog" not in ours


def test_threads_may_be_the_first_to_search_after_a_change():
    ours, _ = processors([f"word{number}" for number in range(2000)])
    found = []
    for number in range(20):
        ours.add_keyword(f"new{number}")
        threads = [
            threading.Thread(target=lambda t=f"new{number}": found.extend(ours.extract_keywords(t)))
            for _ in range(4)
        ]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    assert found == [f"new{number}" for number in range(20) for _ in range(4)]
