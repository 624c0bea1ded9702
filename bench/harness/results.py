"""What a measurement yields."""

from dataclasses import dataclass, field


class BenchError(Exception):
    """A section cannot be measured, or its engines disagree."""


@dataclass
class Row:
    """Hayrake's figure beside the one that it is judged against."""

    name: str
    unit: str  # of both figures: "MB/s", "s", "MB", ...
    ours: float
    against: str  # the best peer, or whatever else is the yardstick
    theirs: float | None  # None if there is nothing to compare with
    target: float | None = None
    at_most: bool = False  # the ratio is a cost, ours over theirs, and the target is its ceiling
    note: str = ""
    figures: dict[str, float] = field(default_factory=dict)  # of every engine, for the JSON

    @property
    def ratio(self) -> float | None:
        """How many times better Hayrake is or, with `at_most`, how many times more it takes."""
        if not self.theirs or not self.ours:
            return None
        if self.at_most or self.unit.endswith("/s"):
            return self.ours / self.theirs
        return self.theirs / self.ours

    @property
    def met(self) -> bool | None:
        if self.target is None or self.ratio is None:
            return None
        return self.ratio <= self.target if self.at_most else self.ratio >= self.target


@dataclass
class Table:
    """The rows of one section."""

    section: str
    title: str
    rows: list[Row]


@dataclass
class Results:
    hardware: str
    versions: dict[str, str]
    commands: list[str]  # those of the runs that the rows come from
    tables: list[Table]
