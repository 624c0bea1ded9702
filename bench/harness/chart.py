"""The chart: for each workload, a bar a mode from parity to the measured ratio."""

import math
from html import escape

from .report import number
from .results import Row, Table

WIDTH, LEFT, RIGHT, TOP, PITCH, BAR = 760, 120, 60, 78, 30, 11
COLOURS = {"all": "#1f6fb2", "longest": "#e08a1e"}
TICKS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


def _text(x: float, y: float, words: str, anchor: str = "start", size: int = 12) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size}"'
    return f"<text {place}>{escape(words)}</text>"


def _box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


class _Axis:
    """Logarithmic, so that twice as slow is as long a bar as twice as fast."""

    def __init__(self, values: list[float]) -> None:
        self.low = math.log(min(*values, 1) / 1.6)
        self.high = math.log(max(*values, 2))

    def x(self, ratio: float) -> float:
        return LEFT + (math.log(ratio) - self.low) / (self.high - self.low) * (WIDTH - LEFT - RIGHT)

    def grid(self, bottom: float) -> list[str]:
        shapes = []
        for tick in (tick for tick in TICKS if self.low <= math.log(tick) <= self.high):
            colour = "#555" if tick == 1 else "#e2e2e2"
            shapes.append(_box(self.x(tick) - 0.5, TOP - 6, 1, bottom - TOP + 6, colour))
            shapes.append(_text(self.x(tick), bottom + 16, f"{tick:g}x", "middle"))
        return shapes


def _bar(axis: _Axis, y: float, row: Row, colour: str) -> list[str]:
    if row.ratio is None:
        return []
    left, right = sorted((axis.x(1), axis.x(row.ratio)))
    shapes = [_box(left, y, right - left, BAR, colour)]
    if row.target:
        shapes.append(_box(axis.x(row.target) - 1, y - 1, 2, BAR + 2, "#000"))
    return [*shapes, _text(WIDTH - 12, y + BAR - 1.5, f"{number(row.ratio)}x", "end", 10)]


def _legend() -> list[str]:
    title = "Hayrake's throughput over that of the fastest peer on each workload"
    shapes = [_text(LEFT, 26, title, size=15)]
    for index, (mode, colour) in enumerate(COLOURS.items()):
        x = LEFT + 120 * index
        shapes += [_box(x, 42, 18, BAR, colour), _text(x + 24, 52, f"mode {mode}")]
    return [*shapes, _box(LEFT + 260, 41, 2, BAR + 2, "#000"), _text(LEFT + 268, 52, "target")]


def draw(tables: list[Table]) -> str | None:
    """The SVG, if either mode was measured."""
    modes = [table for table in tables if table.section in COLOURS]
    rows = [row for table in modes for row in table.rows]
    if not rows:
        return None
    names = list(dict.fromkeys(row.name for row in rows))
    axis = _Axis([value for row in rows for value in (row.ratio, row.target) if value])
    bottom = TOP + PITCH * len(names)
    shapes = [_box(0, 0, WIDTH, bottom + 30, "#fff"), *_legend(), *axis.grid(bottom)]
    for index, name in enumerate(names):
        shapes.append(_text(LEFT - 10, TOP + PITCH * index + BAR + 4, name, "end"))
    for lane, table in enumerate(modes):
        for row in table.rows:
            y = TOP + PITCH * names.index(row.name) + lane * (BAR + 1)
            shapes += _bar(axis, y, row, COLOURS[table.section])
    size = f'width="{WIDTH}" height="{bottom + 30}" viewBox="0 0 {WIDTH} {bottom + 30}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" fill="#222">'
    return "\n".join([head, *shapes, "</svg>\n"])
