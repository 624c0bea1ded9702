#!/usr/bin/env python3
"""Measure Hayrake against its peers, and print each ratio beside its target."""

import argparse
import importlib
import re
import shlex
import sys
import time
from pathlib import Path

from harness import Bench, BenchError, chart, digest, needs, report
from harness.bench import SOURCES, run
from harness.results import Results, Table

# These lead the report, in this order; the other files of rows/ follow by name.
LEADING = [
    "all",
    "longest",
    "build",
    "memory",
    "peak",
    "lines",
    "flows",
    "edits",
    "kernel",
    "growth",
    "millions",
    "checks",
    "marked",
    "sweep",
    "hostile",
    "release",
    "options",
    "stream",
    "threads",
    "batch",
    "load",
]
CHART = "performance.svg"
PEERS_HELP = """which of the library's peers to run: all (the default); only those that came close
to the best in earlier runs; or none whose figures and checksums are stored from earlier runs"""


def in_order(section: str) -> tuple[int, str]:
    return LEADING.index(section) if section in LEADING else len(LEADING), section


def parse_arguments() -> argparse.Namespace:
    sections = sorted((path.stem for path in SOURCES.glob("rows/[a-z]*.py")), key=in_order)
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help="a row's name, or a pattern such as 'dna-*'")
    add("-s", "--sections", default=",".join(sections), help="default: %(default)s")
    add("--quick", action="store_true", help="a few rows, in about a minute")
    add("--rounds", type=int, help="the best of this many runs counts (default 5; quick 3)")
    add("--processes", type=int, help="of each engine; their median counts (default 3; quick 1)")
    add("--limit", type=float, default=60, help="seconds for a peer's build or search (default 60)")
    add("--peers", choices=("all", "close", "stored"), default="all", help=PEERS_HELP)
    add("--work", type=Path, default=SOURCES.parent / "build/bench", help="the work folder")
    add("--build", type=Path, help="measure this CMake build folder instead of making one")
    add("--update", action="store_true", help="keep the last results of the rows not measured now")
    add("--write-docs", action="store_true", help="put the results into docs/performance.md")
    arguments = parser.parse_args()
    arguments.sections = sorted(filter(None, arguments.sections.split(",")), key=in_order)
    for unknown in set(arguments.sections) - set(sections):
        parser.error(f"no section {unknown}; there are {', '.join(sections)}")
    return arguments


def build_hayrake(folder: Path) -> Path:
    print(f"building {folder}", file=sys.stderr)
    settings = ["-DCMAKE_BUILD_TYPE=Release", "-DHAYRAKE_BUILD_TESTS=OFF"]
    run(["cmake", "-S", SOURCES.parent, "-B", folder, "-G", "Ninja", *settings])
    run(["cmake", "--build", folder])
    return folder


def measure_section(bench: Bench, section: str, failures: list[str]) -> Table:
    """Prints each row as it comes. A failure ends the section, but not the run."""
    module = importlib.import_module(f"rows.{section}")
    table = Table(section, module.TITLE, [])
    started = time.monotonic()
    try:
        for row in module.measure(bench):
            if not table.rows:
                print(f"\n{table.title}\n{report.terminal_line(None)}")
            print(report.terminal_line(row), flush=True)
            table.rows.append(row)
    except BenchError as error:
        failures.append(f"{section}: {error}")
        print(f"\nFAILED {failures[-1]}", flush=True)
    if table.rows:
        print(f"({section}: {time.monotonic() - started:.0f} s)")
    return table


def this_command() -> str:
    """As a reader would repeat it: without the folders of this machine."""
    local = argparse.ArgumentParser(allow_abbrev=False)
    local.add_argument("--work")
    local.add_argument("--build")
    local.add_argument("--write-docs", action="store_true")
    return shlex.join(["bench/run.py", *local.parse_known_args()[1]])


def merge(earlier: Results, later: Results) -> Results:
    tables = {table.section: table for table in earlier.tables}
    for table in later.tables:
        kept = tables[table.section].rows if table.section in tables else []
        rows = {row.name: row for row in (*kept, *table.rows)}
        tables[table.section] = Table(table.section, table.title, list(rows.values()))
    return Results(
        later.hardware,
        earlier.versions | later.versions,
        list(dict.fromkeys(earlier.commands + (later.commands if later.tables else []))),
        [tables[section] for section in sorted(tables, key=in_order)],
    )


def write_results(bench: Bench, results: Results, docs: bool) -> None:
    report.save(bench.work / "results.json", results)
    picture = chart.draw(results.tables)
    text = report.markdown(results, CHART if picture else None)
    (bench.work / "results.md").write_text(text)
    if picture:
        (bench.work / CHART).write_text(picture)
    print(f"\n{report.summary(results.tables)} See results.md and results.json in {bench.work}")
    if not docs:
        return
    if any(re.search("--peers.stored", command) for command in results.commands):
        raise BenchError("published ratios come from one run; measure without --peers stored")
    report.splice(bench.root / "docs/performance.md", digest.markdown(results, picture and CHART))
    if picture:
        (bench.root / "docs" / CHART).write_text(picture)


def main() -> None:
    arguments = parse_arguments()
    needs.check(arguments.sections, arguments.quick and not arguments.rows)
    work = arguments.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    bench = Bench(
        work=work,
        build=arguments.build.resolve() if arguments.build else build_hayrake(work / "hayrake"),
        sections=arguments.sections,
        rows=arguments.rows,
        quick=arguments.quick,
        rounds=arguments.rounds or (3 if arguments.quick else 5),
        processes=arguments.processes or (1 if arguments.quick else 3),
        limit=arguments.limit,
        peers=arguments.peers,
    )
    failures: list[str] = []
    tables = [measure_section(bench, section, failures) for section in arguments.sections]
    tables = [table for table in tables if table.rows]
    if arguments.rows and not tables and not failures:
        raise BenchError(f"no row is named {' or '.join(arguments.rows)} in these sections")
    results = Results(report.hardware(), bench.versions, [this_command()], tables)
    if arguments.update and (work / "results.json").exists():
        results = merge(report.load(work / "results.json"), results)
    write_results(bench, results, arguments.write_docs and not failures)
    if failures:
        raise BenchError("\n".join(failures))


if __name__ == "__main__":
    try:
        main()
    except BenchError as failure:
        sys.exit(f"bench: {failure}")
