"""A summary table's rows for age groups, gathered under their subgroup."""

import re
from collections.abc import Collection
from typing import Any

from dhs_ingest.errors import InputError
from dhs_ingest.sources.tables.columns import AGE_FIGURES
from dhs_ingest.sources.tables.records import Record
from dhs_ingest.text import fold

Row = dict[str, Any]

GROUPS = range(15, 50, 5)
_ALL_AGES = ("all", "allages", "total", "15~49", "15~44", "total15~49", "ensemble", "ensemble15~49")


def group_of(text: str) -> int | None:
    """The first year of an age group that is written as 15-19, or as 15 to 19 years."""
    span = re.fullmatch(
        r"(?:aged?s?)?([0-9]{2})(?:~|to|a)([0-9]{2})(?:years?|ans|anos)?", fold(text)
    )
    is_group = span and int(span[1]) in GROUPS and int(span[2]) == int(span[1]) + 4
    return int(span[1]) if span and is_group else None


def of_record(record: Record) -> int | None:
    """A record's age group; None if it is for all ages."""
    cell = record.cells.get("age_group")
    if cell is None or fold(cell.text) in _ALL_AGES:
        return None
    if (age := group_of(cell.text)) is None:
        raise InputError(
            f"{cell.place}: '{cell.text}' is none of the age groups 15-19 to 45-49. Correct it, "
            "or remove the row."
        )
    return age


def are_whole(ages: Collection[int]) -> bool:
    """Whether no age group is left out, but perhaps the last, which has few births."""
    return set(ages) >= set(GROUPS[:-1])


def gathered(members: dict[int | None, tuple[Record, Row]]) -> Row:
    """One row from those of a subgroup's age groups, whose other figures repeat or stand once."""
    whole: Row = {}
    for record, row in members.values():
        for name, value in row.items():
            if name in AGE_FIGURES or value is None:
                whole.setdefault(name, None)
            elif whole.get(name) in (None, value) or name not in record.cells:
                whole[name] = value
            else:
                raise InputError(
                    f"{record.cells[name].place}: {value} differs from {whole[name]} in another age "
                    f"group's row. {name} is for all ages: repeat it, or give it once."
                )
    by_age = {age: members[age] for age in GROUPS if age in members}
    for name in AGE_FIGURES:
        given = {age: record for age, (record, row) in by_age.items() if row[name] is not None}
        if given and not are_whole(given):
            lacking = min(set(GROUPS) - given.keys())
            raise InputError(
                f"{next(iter(given.values())).cells[name].place}: {name} is not given for ages "
                f"{lacking}-{lacking + 4}. Give it for every age group."
            )
        del whole[name]
    whole["ages"] = [
        {"age": age} | {name: row[name] for name in AGE_FIGURES} for age, (_, row) in by_age.items()
    ] or None
    return whole
