"""Types that the stubs and the Python modules share."""

from typing import Literal

Mode = Literal["all", "longest", "first", "earliest"]
DisjointMode = Literal["longest", "first", "earliest"]
