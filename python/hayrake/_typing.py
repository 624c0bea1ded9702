"""Types that the stubs and the Python modules share."""

from collections.abc import Iterable
from typing import Literal

Mode = Literal["all", "longest", "first", "earliest"]
DisjointMode = Literal["longest", "first", "earliest"]
Groups = Iterable[int | str | None] | None
