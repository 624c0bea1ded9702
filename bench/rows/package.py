"""The Python package against pyahocorasick, ahocorasick_rs, flashtext and Polars.

`measure` installs them all in an environment of their own, and runs this file there for each row.
The garbage collector is off while timing, which spares the peers' millions of tuples.
"""

import gc
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from harness import Bench, Row, race_calls
from harness.bench import run

TITLE = "Python package"

PEERS = ["pyahocorasick", "ahocorasick_rs", "flashtext", "polars"]

# A row is a workload and what is done with it. `find` makes each Match only when it is asked for,
# so the "read" rows also take the end and the index of every match, from every engine.
# The rows "iter" and "keywords" run one program with a stand-in and with its original.
TARGETS = {
    "en-10k find": 2,
    "zh-20k find": 2,
    "en-100k find": 1,
    "en-10k read": None,
    "zh-20k read": None,
    "en-100k read": 2,
    "en-10k lines": 1,
    "zh-20k lines": 1,
    "en-100k lines": 1,
    "en-10k column": 2,
    "en-10k iter": 2,
    "zh-20k iter": 2,
    "en-100k iter": 2,
    "en-100k iter into a list": 2,
    "en-10k iter by line": None,
    "en-10k keywords": 20,
    "zh-20k keywords": 20,
    "en-100k keywords": 20,
    "en-10k keywords by line": None,
}

# Characters of a long text. The peers need a hundred bytes for each match, and a dense workload
# has more matches than characters.
LONG_TEXT, DENSE_TEXT = 8_000_000, 1_000_000
SHORT_TEXTS, DENSE_SHORT_TEXTS = 100_000, 20_000
COLUMN_ROWS = 1_000_000


def measure(bench: Bench) -> Iterator[Row]:
    python = None
    for name in bench.select(TARGETS):
        python = python or install(bench)
        bench.workloads()
        arguments = json.dumps([name, str(bench.work), bench.rounds])
        output = run([python, "-m", "rows.package", arguments], cwd=bench.root / "bench")
        yield Row(**json.loads(output))


def install(bench: Bench) -> Path:
    folder = bench.folder("package")
    python = folder / "venv/bin/python"
    if not python.exists():
        run([sys.executable, "-m", "venv", folder / "venv"])
    pip: list[str | Path] = [python, "-m", "pip", "--disable-pip-version-check"]
    run([*pip, "install", "scikit-build-core", *PEERS])
    build = f"--config-settings=build-dir={folder / 'build'}"
    run([*pip, "install", "--no-build-isolation", build, bench.root])
    for package in json.loads(run([*pip, "list", "--format=json"])):
        if (name := package["name"].replace("-", "_")) in PEERS:
            bench.versions[name] = package["version"]
    return python


def triples(engine: str, matches: Iterable[Any], patterns: list[str]) -> list[tuple[int, int, int]]:
    """Start, end and index of each match, in one order."""
    if engine == "Hayrake":
        return [(match.start, match.end, match.index) for match in matches]
    if engine == "pyahocorasick":
        return sorted((last + 1 - len(patterns[i]), last + 1, i) for last, i in matches)
    return sorted((start, end, i) for i, start, end in matches)


def race_strings(bench: Bench, name: str, patterns: list[str], text: str) -> Row:
    import ahocorasick
    import ahocorasick_rs
    import hayrake

    find = hayrake.Matcher(patterns).find
    automaton = ahocorasick.Automaton(ahocorasick.STORE_INTS)
    for index, pattern in enumerate(patterns):
        automaton.add_word(pattern, index)
    automaton.make_automaton()
    iterate = automaton.iter
    rust = ahocorasick_rs.AhoCorasick(patterns).find_matches_as_indexes
    kind = ahocorasick_rs.Implementation.DFA
    dfa = ahocorasick_rs.AhoCorasick(patterns, implementation=kind).find_matches_as_indexes

    workload, task = name.split()
    dense = workload == "en-100k"
    lines = text.splitlines()[: DENSE_SHORT_TEXTS if dense else SHORT_TEXTS]
    text = text[: DENSE_TEXT if dense else LONG_TEXT]
    calls: list[Callable[[], Any]] = {
        "find": [
            lambda: [find(text)],
            lambda: [list(iterate(text))],
            lambda: [rust(text, True)],
            lambda: [dfa(text, True)],
        ],
        "read": [
            lambda: sum(match.end + match.index for match in find(text)),
            lambda: sum(last + 1 + index for last, index in iterate(text)),
            lambda: sum(end + index for index, _, end in rust(text, True)),
            lambda: sum(end + index for index, _, end in dfa(text, True)),
        ],
        "lines": [
            lambda: [find(line) for line in lines],
            lambda: [list(iterate(line)) for line in lines],
            lambda: [rust(line, True) for line in lines],
            lambda: [dfa(line, True) for line in lines],
        ],
    }[task]

    def digest(engine: str, result: Any) -> object:
        if task == "read":
            return result
        return hash(tuple(tuple(triples(engine, matches, patterns)) for matches in result))

    peers = dict(
        zip(["pyahocorasick", "ahocorasick_rs", "ahocorasick_rs DFA"], calls[1:], strict=True)
    )
    return race_calls(bench, name, TARGETS[name], calls[0], peers, digest)


def race_column(bench: Bench, name: str, patterns: list[str], text: str) -> Row:
    """Polars builds its automaton in the call, so Hayrake's build is timed too."""
    import hayrake
    import polars

    column = polars.Series(text.splitlines()[:COLUMN_ROWS])
    return race_calls(
        bench,
        name,
        TARGETS[name],
        lambda: hayrake.columns.contains(hayrake.Matcher(patterns), column),
        {"polars": lambda: column.str.contains_any(patterns)},
        lambda _engine, found: found.to_list(),
    )


def race_stand_in(bench: Bench, name: str, patterns: list[str], text: str) -> Row:
    import ahocorasick
    import flashtext
    from hayrake.compat import ahocorasick as our_automata
    from hayrake.compat import flashtext as our_processors

    text = text[:DENSE_TEXT]
    texts = text.splitlines() if name.endswith("by line") else [text]

    def iterate(module: Any) -> Callable[[], Any]:
        automaton = module.Automaton()
        for index, pattern in enumerate(patterns):
            automaton.add_word(pattern, index)
        automaton.make_automaton()
        if name.endswith("iter"):
            return lambda: sum(last + index for last, index in automaton.iter(text))
        return lambda: [list(automaton.iter(text)) for text in texts]

    def extract(module: Any) -> Callable[[], Any]:
        processor = module.KeywordProcessor()
        processor.add_keywords_from_list(patterns)
        return lambda: [processor.extract_keywords(text) for text in texts]

    if "iter" in name:
        ours, peers = iterate(our_automata), {"pyahocorasick": iterate(ahocorasick)}
    else:
        ours, peers = extract(our_processors), {"flashtext": extract(flashtext)}
    return race_calls(bench, name, TARGETS[name], ours, peers)


def measure_here(name: str, work: str, rounds: int) -> Row:
    bench = Bench(work=Path(work), build=Path(work), rounds=rounds)
    workload = bench.workload(name.split()[0])
    # pyahocorasick keeps one of equal patterns.
    patterns = list(dict.fromkeys(pattern.decode() for pattern in workload.read_patterns()))
    text = workload.text.read_bytes().decode(errors="ignore")
    gc.disable()
    races = {"column": race_column, "iter": race_stand_in, "keywords": race_stand_in}
    return races.get(name.split()[1], race_strings)(bench, name, patterns, text)


if __name__ == "__main__":
    print(json.dumps(asdict(measure_here(*json.loads(sys.argv[1])))))
