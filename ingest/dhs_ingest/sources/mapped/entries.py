"""The entries that a mapping may have, and the values that each may take."""

import re
from dataclasses import dataclass
from typing import Literal

from dhs_ingest.sources import facts

UNKNOWN = "unknown"  # She was asked, and gave no answer.
KIND_UNKNOWN = "kind_unknown"  # She uses a method.
NO_BIRTH = "none"  # In place of a date.
DIMENSIONS = ("region", "residence", "education", "wealth_quintile")
LAST_BIRTH = "last_birth_date"  # It stands in for a birth history, and is stored as one.
LOSSES = ("stillbirth", "miscarriage", "abortion")
REGION_LABELS = "(region)"  # The variable under which raw.value_labels has the regions' names.


@dataclass(frozen=True)
class Kind:
    """`words` are a choice's values, or those that a number may take besides its range."""

    name: Literal["key", "weight", "date", "number", "choice", "own"]
    words: tuple[str, ...] = ()
    lowest: int = 0
    highest: int = 0


def _kind_of(answers: str) -> Kind:
    if span := re.fullmatch("([0-9]+)-([0-9]+)", answers):
        return Kind("number", (), int(span[1]), int(span[2]))
    return Kind("choice", tuple(answers.split()))


_KEY, _DATE = Kind("key"), Kind("date")
# A choice with no words takes them from the seeds.
WOMEN = {
    "id": _KEY,
    "interviewed": _kind_of("yes no"),
    "weight": Kind("weight"),
    "cluster": _KEY,
    "stratum": _KEY,
    "interview_date": _DATE,
    "birth_date": _DATE,
    "region": Kind("own"),
    **dict.fromkeys(("residence", "education", "wealth_quintile", "contraceptive"), Kind("choice")),
    "marital_status": Kind("choice", ("married", "formerly", "never", "unmarried")),
    "age_at_first_marriage": Kind("number", ("never",), 1, 70),
    "first_marriage_date": _DATE,
    "age_at_first_sex": Kind("number", ("never", "at_first_marriage"), 1, 70),
    LAST_BIRTH: _DATE,
    **{name: _kind_of(answers) for name, answers in facts.ANSWERS.items()},
}
BIRTHS = {
    "id": _KEY,
    "date": Kind("date", (NO_BIRTH,)),
    "outcome": Kind("choice", ("live_birth", *LOSSES, "other_loss", "still_pregnant")),
    "children": Kind("number", lowest=1, highest=8),
    "gestation_months": Kind("number", highest=12),
}
# What raw.mapped_women stores.
WHOLE_NUMBERS = tuple(
    name
    for name, kind in WOMEN.items()
    if kind.name in ("key", "date", "own") and name not in ("id", LAST_BIRTH)
)
ANSWERS = tuple(
    name
    for name, kind in WOMEN.items()
    if kind.name in ("number", "choice") and name != "interviewed"
)
