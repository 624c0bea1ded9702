"""The results as the manual shows them: grids of ratios, a line for each section, the misses."""

import statistics
from collections.abc import Iterable, Sequence

from . import report
from .results import Results, Row, Table

# A column is its heading, and the section and name of the row that gives a workload's cell. That
# is the row's ratio or, if the heading is the row's unit, Hayrake's own figure.
Column = tuple[str, str, str]
LONG_TEXTS: list[Column] = [
    ("MB/s", "all", "{}"),
    ("all", "all", "{}"),
    ("longest", "longest", "{}"),
    ("all, AVX2 alone", "kernel", "{}, all"),
    ("build", "build", "{}"),
    ("memory", "memory", "{}"),
    ("MB", "memory", "{}"),
]
SHORT_TEXTS: list[Column] = [
    ("MB/s", "lines", "{}, a line"),
    ("a line", "lines", "{}, a line"),
    ("with a scanner", "lines", "{}, a line, scanner"),
    ("256 bytes", "lines", "{}, 256 bytes"),
    ("chunks of 4", "flows", "{}, 4 bytes"),
    ("of 64", "flows", "{}, 64 bytes"),
    ("of 1,460", "flows", "{}, 1460 bytes"),
    ("of 64, to 100,000 flows", "flows", "{}, 64 bytes, 100,000 flows"),
]
# Sections with no peer, whose figures stand as they are.
WITHOUT_RATIOS = ("millions",)


def _table(headings: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(headings) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, rule, *lines))


def _cell(heading: str, row: Row | None) -> str:
    if row is None or row.ratio is None:
        return ""
    if heading == row.unit:
        return report.number(row.ours)
    shown = report.number(row.ratio)
    return f"*{shown}*" if row.met is False else shown


def _grid(title: str, columns: list[Column], tables: list[Table]) -> str:
    rows = {(table.section, row.name): row for table in tables for row in table.rows}
    _, section, template = columns[0]
    suffix = template.format("")
    names = [name.removesuffix(suffix) for own, name in rows if own == section]
    lines = [
        [
            name,
            *(_cell(heading, rows.get((own, cell.format(name)))) for heading, own, cell in columns),
        ]
        for name in names
        if "," not in name
    ]
    headings = ["workload", *(heading for heading, _, _ in columns)]
    return f"### {title}\n\n{_table(headings, lines)}" if lines else ""


def _figures(table: Table) -> str:
    lines = ([row.name, report.figure(row.ours, row.unit)] for row in table.rows)
    return f"### {table.title}\n\n{_table(['row', 'Hayrake'], lines)}"


def _range(table: Table) -> list[str]:
    verdicts = [row.met for row in table.rows if row.met is not None]
    rows = [row for row in table.rows if row.ratio is not None]
    if not all(row.at_most for row in rows):
        rows = [row for row in rows if not row.at_most]
    ratios = [row.ratio or 0 for row in rows] or [0]
    figures = (min(ratios), statistics.median(ratios), max(ratios))
    met = f"{sum(verdicts)} of {len(verdicts)}" if verdicts else ""
    return [f"{table.title} (`{table.section}`)", *map(report.number, figures), met]


def _misses(table: Table) -> str:
    missed = [row for row in table.rows if row.met is False]
    rows = "; ".join(f"{r.name} {report.number(r.ratio or 0)} ({r.target:g})" for r in missed)
    return f"- **{table.title}**: {rows}" if missed else ""


def markdown(results: Results, chart: str | None) -> str:
    tables = [table for table in results.tables if table.section not in WITHOUT_RATIOS]
    parts = [
        report.provenance(results),
        f"![Hayrake's throughput over the fastest peer's, by workload]({chart})" if chart else "",
        _grid("Long texts", LONG_TEXTS, tables),
        _grid("Messages and flows", SHORT_TEXTS, tables),
        *(_figures(table) for table in results.tables if table.section in WITHOUT_RATIOS),
        "### Every section",
        _table(["section", "lowest", "median", "highest", "targets met"], map(_range, tables)),
        "### Missed targets",
        f"{report.summary(tables)} Each row has its ratio, and its target in brackets.",
        "\n".join(filter(None, map(_misses, tables))),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"
