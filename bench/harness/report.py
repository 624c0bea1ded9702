"""Results as text for a terminal, as Markdown and as JSON."""

import json
import os
import platform
import re
from dataclasses import asdict
from pathlib import Path

from .results import BenchError, Results, Row, Table

HEADINGS = ("row", "Hayrake", "against", "its figure", "ratio", "target", "", "note")
WIDTHS = (28, 12, 26, 12, 7, 7, 6, 0)
NUMERIC = (False, True, False, True, True, True, False, False)
BEGIN, END = "<!-- bench:begin -->", "<!-- bench:end -->"
LEGEND = """A target with ≥ is for how many times faster Hayrake is; one with ≤ is for how many
times more it takes. A note names each peer that refused a row or passed the time limit, except
that daachorse charwise never runs on text that is not UTF-8."""


def number(value: float) -> str:
    """Three significant digits or the whole part, never an exponent."""
    if value >= 100 or value == 0:
        return f"{value:,.0f}"
    exponent = int(f"{value:.2e}".partition("e")[2])
    return f"{value:.{2 - exponent}f}"


def figure(value: float | None, unit: str) -> str:
    if value is None:
        return "-"
    if unit == "s" and value < 1:
        value, unit = (value * 1e3, "ms") if value >= 1e-3 else (value * 1e6, "µs")
    return f"{number(value)} {unit}"


def _cells(row: Row) -> list[str]:
    return [
        row.name,
        figure(row.ours, row.unit),
        row.against,
        figure(row.theirs, row.unit),
        "-" if row.ratio is None else number(row.ratio),
        "" if row.target is None else f"{'≤' if row.at_most else '≥'} {row.target:g}",
        {True: "met", False: "missed", None: ""}[row.met],
        row.note,
    ]


def terminal_line(row: Row | None) -> str:
    """A row, or the headings."""
    columns = zip(_cells(row) if row else HEADINGS, WIDTHS, NUMERIC, strict=True)
    padded = (cell.rjust(width) if right else cell.ljust(width) for cell, width, right in columns)
    return "  ".join(padded).rstrip()


def summary(tables: list[Table]) -> str:
    verdicts = [row.met for table in tables for row in table.rows if row.met is not None]
    return f"{sum(verdicts)} of {len(verdicts)} targets met."


def hardware() -> str:
    cpu = Path("/proc/cpuinfo").read_text()
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", cpu, re.MULTILINE))
    name = fields.get("model name", platform.machine())
    if "cpu family" in fields:
        name += f" (family {fields['cpu family']}, model {fields['model']})"
    flags = fields.get("flags", fields.get("Features", "")).split()
    known = {"avx2": "AVX2", "avx512bw": "AVX-512", "asimd": "NEON"}
    vectors = [label for flag, label in known.items() if flag in flags]
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / (1 << 30)
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return ", ".join([name, f"{os.cpu_count()} cores", *vectors, f"{memory:.0f} GiB", system])


def _markdown_table(table: Table) -> str:
    rule = ["---:" if right else "---" for right in NUMERIC]
    columns = len(HEADINGS) - (not any(row.note for row in table.rows))
    lines = [list(HEADINGS), rule, *map(_cells, table.rows)]
    body = "\n".join(f"| {' | '.join(cells[:columns])} |" for cells in lines)
    return f"### {table.title}\n\n{body}"


def provenance(results: Results) -> str:
    facts = {
        "Command": "; ".join(f"`{command}`" for command in results.commands),
        "Hardware": results.hardware,
        "Versions": ", ".join(f"{name} {version}" for name, version in results.versions.items()),
    }
    return "\n".join(f"- {name}: {fact}" for name, fact in facts.items() if fact)


def markdown(results: Results, chart: str | None) -> str:
    parts = [provenance(results), f"{summary(results.tables)}\n{LEGEND}"]
    if chart:
        parts.append(f"![Hayrake's throughput over the fastest peer's, by workload]({chart})")
    return "\n\n".join([*parts, *map(_markdown_table, results.tables)]) + "\n"


def splice(page: Path, text: str) -> None:
    """Puts `text` between the page's markers."""
    before, begin, rest = page.read_text().partition(BEGIN)
    _, end, after = rest.partition(END)
    if not begin or not end:
        raise BenchError(f"{page} needs the lines {BEGIN} and {END}")
    page.write_text(f"{before}{BEGIN}\n\n{text}\n{END}{after}")


def save(path: Path, results: Results) -> None:
    path.write_text(json.dumps(asdict(results), indent=1) + "\n")


def load(path: Path) -> Results:
    fields = json.loads(path.read_text())
    fields["tables"] = [
        Table(table["section"], table["title"], [Row(**row) for row in table["rows"]])
        for table in fields["tables"]
    ]
    return Results(**fields)
