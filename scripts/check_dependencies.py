#!/usr/bin/env python3
"""Refuse circles among the C files, and dependencies against the order of the folders.

Usage: check_dependencies.py [ROOT]

A unit is a .c file with the .h of the same name. It depends on the units that it includes, and on
those that define a function or variable that it uses. The text is read without a preprocessor, so
the code for every system counts, whichever this one is.
"""

import os
import re
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

# For each tree, its layers from the lowest up. A layer is a folder or a unit; the longest name that
# fits a file counts. A file may depend on its own layer and on those before it. `*` makes a layer
# of each subfolder, and these may not depend on each other.
LAYERS = {
    "src": [
        *("platform", "base", "sized", "automaton", "simd", "text", "scan"),
        *("storage", "source", "join", "matcher", "keys", "", "image", "search", "wildcard"),
    ],
    "lists": [""],
    "cli": [
        *("platform", "base", "output", "options", "input", "search", "rewrite"),
        *("commands/*", "commands", "manual", ""),
    ],
    "python/src": [""],
    "js/native": [""],
}

# All may use the public header. These are the only other ways from one tree into another.
CROSSINGS = [
    ("cli/", "lists/"),
    ("python/src/", "lists/"),
    ("js/native/", "lists/"),
    ("cli/platform/", "src/platform/"),
]

COMMENT_OR_LITERAL = re.compile(
    r"/\*.*?\*/|//[^\n]*|\"(?:\\.|[^\"\\\n])*\"|'(?:\\.|[^'\\\n])*'", re.DOTALL
)
DIRECTIVE = re.compile(r"^[ \t]*#(?:.*\\\n)*.*", re.MULTILINE)
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*"([^"]+)"', re.MULTILINE)
NAME = re.compile(r"(?<![\w.])(?<!->)[A-Za-z_]\w*")  # and not that of a member

# For each unit, the units that it depends on, each with the reason.
Graph = dict[str, dict[str, str]]


@dataclass
class Source:
    """What one file says."""

    path: str
    includes: list[str]
    declared: set[str] = field(default_factory=set)
    defined: set[str] = field(default_factory=set)
    used: set[str] = field(default_factory=set)


def definitions(code: str) -> Iterator[tuple[str, str]]:
    """Cut code into what stands at file scope: each head, with its body or initial value."""
    start = depth = 0
    for mark in re.finditer(r"[{};]", code):
        depth += {"{": 1, "}": -1, ";": 0}[mark[0]]
        if depth == 0:
            head, *body = re.split(r"[={]", code[start : mark.end()], maxsplit=1)
            yield head, "".join(body)
            start = mark.end()


def names_in(head: str) -> list[str]:
    """The functions or variables that a head declares or defines; none if it is a type's."""
    if re.search(r"\btypedef\b|\b(struct|union|enum)\s*\w*\s*;?$", head):
        return []
    nested = 1
    while nested:
        head, nested = re.subn(r"\([^()]*\)|\[[^][]*\]", " ", head)
    return [name for part in head.split(",") for name in NAME.findall(part)[-1:]]


def read_source(root: Path, path: Path) -> Source:
    text = path.read_text(encoding="utf-8")
    source = Source(path.relative_to(root).as_posix(), INCLUDE.findall(text))
    code = COMMENT_OR_LITERAL.sub(" ", text.replace('extern "C" {', ""))
    for directive in DIRECTIVE.findall(code):
        if re.match(r"\s*#\s*define", directive):
            source.used.update(NAME.findall(directive))
    for head, body in definitions(DIRECTIVE.sub("", code)):
        source.used.update(NAME.findall(body))
        if body or not re.search(r"\(|\bextern\b", head):
            source.defined.update(names_in(head))
        elif not re.search(r"\bstatic\b", head):
            source.declared.update(names_in(head))
    return source


def unit_of(path: str) -> str:
    return os.path.splitext(path)[0]


def tree_of(path: str) -> str:
    return next(tree for tree in LAYERS if path.startswith(f"{tree}/"))


def read_graph(root: Path) -> Graph:
    files = sorted(path for tree in LAYERS for path in (root / tree).rglob("*.[ch]"))
    sources = {source.path: source for source in (read_source(root, path) for path in files)}
    # What nobody declares is static, perhaps through a macro, and can be reached only by including.
    headers = [read_source(root, path) for path in root.glob("include/*.h")]
    declared = {name for source in [*headers, *sources.values()] for name in source.declared}
    definers = defaultdict(list)
    for source in sources.values():
        for name in source.defined & declared:
            definers[tree_of(source.path), name].append(source.path)

    graph: Graph = {unit_of(path): {} for path in sources}
    for path, source in sources.items():
        unit, tree = unit_of(path), tree_of(path)
        for name in source.includes:
            places = (os.path.join(folder, name) for folder in (os.path.dirname(path), tree, ""))
            if found := next((p for p in map(os.path.normpath, places) if p in sources), None):
                graph[unit].setdefault(unit_of(found), f"{path} includes {found}")
        for name in sorted(source.used - source.defined):
            for definer in definers[tree, name]:
                graph[unit].setdefault(unit_of(definer), f"{path} uses {name} of {definer}")
        graph[unit].pop(unit, None)
    return graph


def shortest_circle(graph: Graph, start: str) -> list[str]:
    """The reasons along the shortest way from a unit back to itself; none if there is no way."""
    queue: deque[tuple[str, list[str]]] = deque([(start, [])])
    seen = set()
    while queue:
        unit, reasons = queue.popleft()
        for target, reason in graph[unit].items():
            if target == start:
                return [*reasons, reason]
            if target not in seen:
                seen.add(target)
                queue.append((target, [*reasons, reason]))
    return []


def circles(graph: Graph) -> Iterator[str]:
    """The shortest first, and none that shares a step with an earlier one."""
    told: set[str] = set()
    for reasons in sorted((shortest_circle(graph, unit) for unit in graph), key=len):
        if reasons and told.isdisjoint(reasons):
            told.update(reasons)
            yield "\n    ".join(["a circle:", *reasons])


def layer_of(unit: str) -> tuple[int, str]:
    """A unit's height in its tree, and the name of its layer."""
    tree = tree_of(unit)
    inner = f"{unit.removeprefix(f'{tree}/')}/"
    fitting = []
    for height, layer in enumerate(LAYERS[tree]):
        pattern = f"{layer}/".replace("*/", "[^/]+/(?=.)") if layer else ""
        if fit := re.match(pattern, inner):
            fitting.append((len(fit[0]), height, f"{tree}/{fit[0]}".rstrip("/")))
    return max(fitting)[1:]


def wrong_directions(graph: Graph) -> Iterator[str]:
    for unit, targets in graph.items():
        height, layer = layer_of(unit)
        for target, reason in targets.items():
            target_height, target_layer = layer_of(target)
            if tree_of(target) != tree_of(unit):
                allowed = any(unit.startswith(a) and target.startswith(b) for a, b in CROSSINGS)
            else:
                allowed = target_layer == layer or target_height < height
            if not allowed:
                yield f"{layer} may not depend on {target_layer}: {reason}"


def main() -> int:
    graph = read_graph(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1])
    faults = [*circles(graph), *wrong_directions(graph)]
    for fault in faults:
        print(fault)
    if faults:
        print(f"Move what both sides need to a lower file; {sys.argv[0]} lists the layers.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
