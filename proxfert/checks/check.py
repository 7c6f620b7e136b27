"""A check, and the pieces of SQL that several share."""

from dataclasses import dataclass
from typing import Literal

ROUNDING = 1e-9
DOMAIN = "survey_id, dimension, category_code, category"


@dataclass(frozen=True)
class Check:
    """The query gives a figure `observed`, which must lie from `lowest` to `highest`, or be null.

    An error is a fault in our arithmetic, and a warning is a trait of the data. `detail` words a breach.
    """

    name: str
    severity: Literal["error", "warning"]
    query: str
    lowest: float
    highest: float
    detail: str


def gap(one: str, other: str) -> str:
    """The difference of two figures. One null without the other is an infinite difference."""
    return f"if(({one} is null) = ({other} is null), {one} - ({other}), 'infinity') as observed"


def identity(name: str, query: str, fault: str) -> Check:
    """Two ways to one figure must not differ."""
    return Check(name, "error", query, -ROUNDING, ROUNDING, fault + " by {observed:.3g}.")


def share(name: str, severity: Literal["error", "warning"], query: str, detail: str) -> Check:
    """A figure must lie from 0 to 1."""
    return Check(name, severity, query, -ROUNDING, 1 + ROUNDING, detail)
