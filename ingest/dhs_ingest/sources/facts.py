"""The seed `fact_variables`, from which come the variables to read and the entries of a mapping."""

import csv
import re
from pathlib import Path

_IN_WHEEL = Path(__file__).with_name("fact_variables.csv")
_SEED = _IN_WHEEL if _IN_WHEEL.is_file() else Path(__file__).parents[3] / "seeds" / _IN_WHEEL.name
_ROWS = list(csv.DictReader(_SEED.read_text(encoding="utf-8-sig").splitlines()))
_HISTORIES = {"p32", "calendar", "child_deaths"}  # Each stands for many variables.

VARIABLES = tuple(
    dict.fromkeys(
        name
        for row in _ROWS
        for name in re.findall(r"\w+", f"{row['variables']} {row['witnesses']}")
        if name not in _HISTORIES
    )
)
# Each entry's words, or its range.
ANSWERS = {row["entries"]: row["answers"] for row in _ROWS if row["answers"]}
