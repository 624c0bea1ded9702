"""draw, held against the definitions of the trie and its failure links."""

import json
import os
import random
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from harness import limited

TEXTBOOK = ["he", "she", "his", "hers"]


def flags(patterns):
    return [f"--pattern={pattern}" for pattern in patterns]


def parsed(dot_text):
    """The graph as Graphviz reads it: the nodes by name, and (tail, head, label, style) edges."""
    done = subprocess.run(["dot", "-Tdot_json"], input=dot_text, capture_output=True, check=True)
    graph = json.loads(done.stdout)
    names = [node["label"].split("\\n")[0].replace("ε", "") for node in graph["objects"]]
    edges = {
        (
            names[edge["tail"]],
            names[edge["head"]],
            edge.get("label", ""),
            edge.get("style", "solid"),
        )
        for edge in graph["edges"]
    }
    return dict(zip(names, graph["objects"], strict=True)), edges


def random_patterns(seed):
    rng = random.Random(seed)
    return sorted({"".join(rng.choices("ab", k=rng.randint(2, 5))) for _ in range(8)})


@pytest.mark.parametrize("patterns", [TEXTBOOK, random_patterns(1), random_patterns(2)])
def test_the_graph_is_the_automaton(hayrake, patterns):
    states = {pattern[:length] for pattern in patterns for length in range(len(pattern) + 1)}
    trie = {(state[:-1], state, state[-1], "solid") for state in states if state}
    failures = {
        (state, max((s for s in states if state[1:].endswith(s)), key=len), "", "dashed")
        for state in states
        if state
    }
    nodes, edges = parsed(hayrake("draw", *flags(patterns)).stdout)
    assert set(nodes) == states
    assert edges == trie | failures
    for state, node in nodes.items():
        outputs = sorted((p for p in patterns if state.endswith(p)), key=len, reverse=True)
        assert (node.get("peripheries") == "2") == bool(outputs)
        assert node["label"].partition("\\n")[2] == ("{" + ", ".join(outputs) + "}") * bool(outputs)
    assert parsed(hayrake("draw", "--fail-tree", *flags(patterns)).stdout)[1] == failures


def test_trace_lists_each_step_of_the_folded_text(hayrake):
    done = hayrake("draw", "-i", *flags(TEXTBOOK), "--trace", "uSHErs")
    assert done.stdout.decode().splitlines() == [
        "offset\tbyte\tfrom\tmove\tto\toutputs",
        "0\tu\tε\tstay\tε",
        "1\ts\tε\tgoto\ts",
        "2\th\ts\tgoto\tsh",
        "3\te\tsh\tgoto\tshe\tshe, he",
        "4\tr\tshe\tfail\the",
        "4\tr\the\tgoto\ther",
        "5\ts\ther\tgoto\thers\thers",
    ]


def test_a_long_state_is_named_by_its_last_whole_characters(hayrake):
    word = "一二三四五六七a"
    done = hayrake("draw", "-e", word, "--trace", word)
    assert done.stdout.decode().splitlines()[-1].split("\t")[4] == "…三四五六七a"


def test_a_traced_picture_has_the_links_taken_in_bold(hayrake):
    hayrake("draw", *flags(TEXTBOOK), "--trace", "ushers", "-o", "graph.dot")
    assert (hayrake.folder / "graph.dot").read_text().count("penwidth") == 6


def test_any_bytes_stay_text_in_a_picture(hayrake):
    shown = {
        b'"];x[': '"];x[',
        b"\\N\\": "\\\\N\\\\",
        b"<b>&lt;": "<b>&lt;",
        b"\x00\n\xff": "\\x00\\n\\xff",
        "北\uffff".encode(): "北\\xef\\xbf\\xbf",
    }
    hayrake.write("list", "\n".join(pattern.hex() for pattern in shown))
    hayrake("compile", "--hex", "-f", "list", "-o", "m")
    name = "$(touch x) `a`; b.svg"
    assert hayrake("draw", "-f", "m", "-o", name).stderr == b""
    texts = {node.text for node in ET.parse(hayrake.folder / name).iterfind(".//{*}text")}
    assert {"{" + text + "}" for text in shown.values()} <= texts
    assert sorted(os.listdir(hayrake.folder)) == [name, "list", "m"]


def test_the_extension_picks_the_format(hayrake):
    hayrake("draw", "-e", "a", "-o", "a.PNG")
    assert (hayrake.folder / "a.PNG").read_bytes().startswith(b"\x89PNG")
    assert b".svg" in hayrake("draw", "-e", "a", "-o", "a.bmp", status=2).stderr


def test_without_graphviz_the_old_picture_stays(hayrake):
    path = hayrake.write("a.svg", "old")
    done = hayrake("draw", "-e", "a", "-o", "a.svg", env={"PATH": str(hayrake.folder)}, status=2)
    assert b"install Graphviz" in done.stderr
    assert path.read_text() == "old"


def test_a_large_set_is_refused_but_can_be_traced(hayrake):
    hayrake.write("list", "\n".join(map(str, range(1000))))
    done = hayrake("draw", "-f", "list", status=2, **limited())
    assert (done.stdout, b"too many" in done.stderr) == (b"", True)
    assert hayrake("draw", "-f", "list", "--trace", "42").stdout.endswith(b"\t42\t42, 2\n")


@pytest.mark.parametrize(
    ("name", "options"), [("automaton.svg", []), ("failure-tree.svg", ["--fail-tree"])]
)
def test_the_pictures_in_the_docs_are_what_draw_makes(hayrake, name, options):
    def content(path):
        """The nodes and edges, without the layout, which depends on Graphviz's version."""
        parts = ET.parse(path).iterfind(".//{*}g/{*}g")
        return sorted("".join(part.itertext()).split() for part in parts)

    hayrake("draw", *flags(TEXTBOOK), *options, "-o", name)
    assert content(hayrake.folder / name) == content(Path(__file__).parents[2] / "docs" / name)
