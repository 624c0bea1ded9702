"""Find many fixed strings in one pass over a text.

>>> import hayrake
>>> matcher = hayrake.Matcher(["he", "she"])
>>> [(match.start, match.end, match.pattern) for match in matcher.find("ushers")]
[(1, 4, 'she'), (2, 4, 'he')]

`Matcher.from_file` reads a list of words, and `hayrake.compat` stands in for two other packages.
`hayrake.Wildcards` finds DNA motifs and byte signatures.
`hayrake.columns` searches Arrow, Polars and pandas columns, and `hayrake.spark` those of Spark.
"""

from collections.abc import Sequence as _Sequence

from . import columns
from ._core import (
    Match,
    Matcher,
    Matches,
    Pattern,
    Site,
    SiteStream,
    Stream,
    Wildcards,
    __version__,
    read_list,
)
from ._notices import ListWarning
from ._typing import Mode

__all__ = [
    "ListWarning",
    "Match",
    "Matcher",
    "Matches",
    "Mode",
    "Pattern",
    "Site",
    "SiteStream",
    "Stream",
    "Wildcards",
    "__version__",
    "columns",
    "read_list",
]

_Sequence.register(Matches)
