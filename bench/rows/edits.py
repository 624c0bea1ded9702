"""What an edit takes, and what edits, rules and groups cost a search."""

from collections.abc import Iterator
from dataclasses import replace

from harness import Bench, Row, standard
from harness.contest import Contest, Entrant

TITLE = "Edits, rules and groups"
EDITED = "en-660k"
RULES_AND_GROUPS = {"some-rules": ("a tenth with rules", 0.8), "half-groups": ("half off", 0.8)}
# Just before the first merge, and after several.
EDITS = {f"edits={count}": (f"after {count:,} edits", 0.7) for count in (2000, 10_000)}


def edit_times(bench: Bench) -> Iterator[Row]:
    ours = Entrant(jobs=("build", "edits"))
    figures = Contest(bench, bench.excerpt(EDITED), [ours]).figures[ours]
    rebuild = figures.seconds["build"]
    yield Row(f"{EDITED}, one edit", "s", figures.amounts["edits"] / 1e9, "a rebuild", rebuild, 500)
    total = figures.seconds["edits"]
    yield Row(f"{EDITED}, 10,000 edits", "s", total, "a rebuild", rebuild, 30, at_most=True)


def measure(bench: Bench) -> Iterator[Row]:
    for name in bench.select(["en-10k", "zh-20k", "en-100k", EDITED]):
        if name == EDITED:
            yield from edit_times(bench)
        kinds = EDITS if name == EDITED else RULES_AND_GROUPS
        for mode in standard.MODES:
            plain = Entrant(mode=mode)
            others = {replace(plain, flags=(flag,)): kind for flag, kind in kinds.items()}
            contest = Contest(bench, bench.excerpt(name), [plain, *others])
            for entrant, (label, target) in others.items():
                yield contest.share(f"{name}, {mode}, {label}", entrant, plain, "none", target)
