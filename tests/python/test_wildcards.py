"""Motifs and signatures, against plain Python."""

import pickle
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from hayrake import Wildcards
from hypothesis import given
from hypothesis import strategies as st

BASES = {"A": "A", "C": "C", "G": "G", "T": "T", "R": "AG", "Y": "CT", "N": "ACGT"}
MOTIFS = st.lists(st.text("".join(BASES), min_size=3, max_size=6), max_size=5)
SEQUENCES = st.text("ACGTacgtN\xe9\U0001f600", max_size=60)
TOKENS = {"61": b"a", "62": b"b", "??": b".", "6?": b"[`-o]", "(61|63)": b"[ac]"}


def motif_sites(motifs, sequence, allowed):
    sites = []
    for index, motif in enumerate(motifs):
        for start in range(len(sequence) - len(motif) + 1):
            pairs = zip(sequence[start:], motif, strict=False)
            wrong = sum(base.upper() not in BASES[code] for base, code in pairs)
            if wrong <= allowed:
                sites.append((start, start + len(motif), index, motif, None, wrong))
    return sorted(sites)


@given(MOTIFS, SEQUENCES, st.integers(0, 2))
def test_motifs_are_found_at_offsets_that_slice_the_str(motifs, sequence, allowed):
    found = Wildcards(motifs, "motifs", mismatches=allowed).find(sequence)
    assert found == motif_sites(motifs, sequence, allowed)


@given(MOTIFS, st.lists(SEQUENCES, max_size=5))
def test_a_stream_gives_the_sites_of_the_whole_and_serves_again(motifs, chunks):
    stream = Wildcards(motifs, "motifs").find_stream()
    stream.feed("ACGTAC")
    stream.reset()
    for _ in range(2):
        found = [site for chunk in chunks for site in stream.feed(chunk)] + stream.finish()
        assert found == motif_sites(motifs, "".join(chunks), 0)


@given(st.lists(st.sampled_from(list(TOKENS)), max_size=4), st.text("abc\n", max_size=40))
def test_a_signature_is_found_where_its_regular_expression_is(middle, text):
    tokens, data = ["61", *middle, "62"], text.encode()
    expression = b"(?s)(?=(%s))" % b"".join(TOKENS[token] for token in tokens)
    found = Wildcards(["".join(tokens)], "signatures").find(memoryview(data))
    assert [site[:2] for site in found] == [hit.span(1) for hit in re.finditer(expression, data)]


def test_a_site_names_its_pattern_and_label():
    label = object()
    signatures = Wildcards({"0:4d5a": "start", "EOF-2:4d5a": label}, "signatures")
    _, site = signatures.find(b"MZ MZ MZ")
    assert (site.start, site.end, site.index, site.pattern) == (6, 8, 1, "EOF-2:4d5a")
    assert site.label is label
    assert repr(signatures) == "<hayrake.Wildcards of 2 signatures>"


def test_a_pickle_keeps_labels_and_options():
    original = Wildcards({b"ACGT": ["a label"]}, "motifs", mismatches=1, once=True)
    found = pickle.loads(pickle.dumps(original)).find(b"ACGA ACGT")
    assert pickle.loads(pickle.dumps(found)) == [(0, 4, 0, b"ACGT", ["a label"], 1)]


def test_edits_are_counted_and_survive_a_pickle():
    guide = pickle.loads(pickle.dumps(Wildcards(["ACGTTGCA<NGG>"], "motifs", edits=1)))
    found = guide.find("ACGTGCATGG ACGTTGCATGC ACGTTTGCAAGG")
    assert [(site.start, site.end, site.mismatches) for site in found] == [(0, 10, 1), (23, 35, 1)]
    with pytest.raises(ValueError, match="only one of the two"):
        Wildcards(["ACGT"], "motifs", mismatches=1, edits=1)
    with pytest.raises(ValueError, match="edits must be from 0 to 255, not 256"):
        Wildcards(["ACGT"], "motifs", edits=256)


def test_a_chunk_of_the_wrong_type_leaves_the_stream_as_it_was():
    stream = Wildcards(["4d5a"], "signatures").find_stream()
    found = stream.feed(b".M")
    with pytest.raises(TypeError):
        stream.feed("Z")
    assert found + stream.feed(b"Z") + stream.finish() == [(1, 3, 0, "4d5a", None, 0)]


def test_threads_share_wildcards_and_long_texts():
    motifs = Wildcards(["GANTC"], "motifs")

    def starts(step):
        sequence = "GAATC".ljust(step, "T") * 3000
        return [site.start for site in motifs.find(sequence, threads=1 + step % 2)]

    with ThreadPoolExecutor(4) as pool:
        for step, found in enumerate(pool.map(starts, range(1020, 1028)), 1020):
            assert found == list(range(0, 3000 * step, step))
