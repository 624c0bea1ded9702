"""What a section of the benchmark is written with.

Each file in bench/rows/ is a section, named after the file. It defines `TITLE` and a generator
`measure(bench: Bench) -> Iterator[Row]`, and imports at its top only what is always there:

    TITLE = "`grep -c`, whole process"

    def measure(bench: Bench) -> Iterator[Row]:
        for name in bench.select(["en-1k", "hash-100k"], quick=["en-1k"]):
            files = ["-f", bench.workload(name).patterns, bench.workload(name).text]
            ours = [bench.command, "grep", "-c", *files]
            yield race(bench, name, 3, ours, {"GNU grep": ["grep", "-Fc", *files]})

A program that a section needs gets a line in needs.py.
"""

from .bench import Bench
from .race import race, race_calls
from .results import BenchError, Row

__all__ = ["Bench", "BenchError", "Row", "race", "race_calls"]
