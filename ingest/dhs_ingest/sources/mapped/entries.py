"""The entries that a mapping may have, and the values that each may take."""

from dataclasses import dataclass
from typing import Literal

UNKNOWN = "unknown"  # She was asked, and gave no answer.
KIND_UNKNOWN = "kind_unknown"  # She uses a method.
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


_KEY, _DATE, _YES_NO = Kind("key"), Kind("date"), Kind("choice", ("yes", "no"))
# A choice with no words takes them from the seeds.
WOMEN = {
    "id": _KEY,
    "interviewed": _YES_NO,
    "weight": Kind("weight"),
    "cluster": _KEY,
    "stratum": _KEY,
    "interview_date": _DATE,
    "birth_date": _DATE,
    "region": Kind("own"),
    **dict.fromkeys(("residence", "education", "wealth_quintile", "contraceptive"), Kind("choice")),
    "school_years": Kind("number", highest=40),
    "marital_status": Kind("choice", ("married", "formerly", "never", "unmarried")),
    "age_at_first_marriage": Kind("number", ("never",), 1, 70),
    "first_marriage_date": _DATE,
    "age_at_first_sex": Kind("number", ("never", "at_first_marriage"), 1, 70),
    "children_ever_born": Kind("number", highest=40),
    LAST_BIRTH: _DATE,
    **dict.fromkeys(("recent_sex", "pregnant", "infecund", "knows_a_method", "ever_used"), _YES_NO),
    **dict.fromkeys(("amenorrheic", "abstaining", "breastfeeding", "ever_breastfed"), _YES_NO),
}
BIRTHS = {
    "id": _KEY,
    "date": _DATE,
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
