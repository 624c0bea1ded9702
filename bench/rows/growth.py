"""How the build grows with ten times the patterns, and the search with ten times the text."""

from collections.abc import Iterator
from dataclasses import replace

from harness import Bench, Row
from harness.contest import Contest, Entrant

TITLE = "Ten times the patterns, or the text"


def build_growth(bench: Bench, name: str) -> Row:
    whole = bench.workload(name)
    tenth = replace(whole, patterns=bench.folder("growth") / whole.patterns.name)
    lines = whole.patterns.read_bytes().split(b"\n")[:-1]
    tenth.patterns.write_bytes(b"\n".join(lines[::10]) + b"\n")
    ours = Entrant(jobs=("build",))
    large, small = (Contest(bench, w, [ours]).figures[ours].seconds for w in (whole, tenth))
    return Row(
        f"{name}, build", "s", large["build"], "a tenth of the set", small["build"], 15, True
    )


def search_growth(bench: Bench, name: str) -> Row:
    """Repeats the text instead of cutting it, which would let the smaller one fit the cache."""
    once = bench.workload(name)
    tenfold = replace(once, text=bench.folder("growth") / once.text.name)
    tenfold.text.write_bytes(once.text.read_bytes() * 10)
    ours = Entrant()
    large, small = (Contest(bench, w, [ours]).figures[ours].seconds for w in (tenfold, once))
    tenfold.text.unlink()
    return Row(
        f"{name}, search", "s", large["text"], "a tenth of the text", small["text"], 11, True
    )


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(["en-660k", "sig-50k", "hash-100k", "dna-1m"]):
        yield build_growth(bench, name)
    for name in bench.select(["en-1k", "dna-100k", "zh-350k"]):
        yield search_growth(bench, name)
