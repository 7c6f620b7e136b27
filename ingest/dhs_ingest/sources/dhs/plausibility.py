"""Codes that cannot be DHS's, as in a file that was renumbered and lost its labels."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.dhs import labels, variables, words

_STRAY_SHARE = 0.02  # Real recodes have a few codes that no dictionary lists.
_DISAGREEING_SHARE = 0.1
_FEWEST_ANSWERS = 20
_RANGES = {"v133": (0, 90), "v201": (0, 40), "v511": (5, 90), "v528": (0, 31), "v233": (0, 12)}


def checked(dataset: Dataset) -> Dataset:
    """Refuse a recode with such codes, naming every variable; or leave out a dispensable one."""
    faults = dict(_faults(dataset))
    essential = {name: why for name, why in faults.items() if name not in variables.DISPENSABLE}
    faults |= {  # No factor gives these, and the TFR can do without them.
        name: f"{name} has dates after the interview"
        for name in filter(dataset.has, ("v231", *variables.history("p3")))
        if _odd_dates(dataset, name, dataset.numbers(name) > dataset.numbers("v008") + 1)
    }
    if essential:
        raise InputError(
            f"{dataset.name} has codes that cannot be DHS's: {'; '.join(essential.values())}. "
            "Factors lose their codes when they are saved as numbers. Save the extract with the "
            "recode's own codes, or with the labels."
        )
    notes = (
        Note("variable_left_out", f"In {dataset.name}, {why}, so it is left out.", "warning")
        for why in faults.values()
    )
    return replace(dataset.noting(*notes), table=dataset.table.drop_columns(list(faults)))


def _faults(dataset: Dataset) -> Iterator[tuple[str, str]]:
    sound = set()
    for column in filter(dataset.has, dataset.table.column_names):
        if fault := _fault(dataset, column):
            yield column, f"{column} {fault}"
        else:
            sound.add(column)
    for one, yes, other, other_yes in (
        ("v502", [1], "v501", [1, 2]),
        ("v313", [0], "v312", [0]),
    ):
        if {one, other} <= sound and _disagree(dataset, one, yes, other, other_yes):
            yield one, f"{one} disagrees with {other}"
    for need in words.NEED:
        if {need, "v312"} <= sound and _calls_users_non_users(dataset, need):
            yield need, f"{need} disagrees with v312"
    if "v312" in sound and "v313" not in sound and not _is_confirmed(dataset, "v312"):
        methods = _answers(dataset, "v312")
        if len(methods) >= _FEWEST_ANSWERS and methods.min() > 0:
            yield "v312", "v312 has no 0 (not using)"
    if "v201" in sound and dataset.has("b3_01") and _answers(dataset, "v201").min() == 1:
        has_no_birth = np.isnan(dataset.numbers("b3_01")) & (dataset.numbers("v201") == 1)
        if has_no_birth.sum() > 0.9 * (dataset.numbers("v201") == 1).sum():
            yield "v201", "v201 counts a child for women who have none"


def _fault(dataset: Dataset, column: str) -> str | None:
    if column == "v231" or column.startswith(("b3_", "p3_")):
        return _date_fault(dataset, column)
    if column == "m4_1":
        months = _answers(dataset, column)
        is_wrong = len(months) >= _FEWEST_ANSWERS and months.max() < 93 and months.min() <= 1
        return "has none of the codes 93 to 95" if is_wrong else None
    if column in _RANGES:
        lowest, highest = _RANGES[column]
        allowed = [*range(lowest, highest + 1), *range(94, 100)]
    elif column in words.SPELLINGS.keys() - words.COUNTS - {"v312"}:
        allowed = [*words.SPELLINGS[column], 7, 8, 9, 97, 98, 99]
    else:
        return None
    if _is_confirmed(dataset, column):  # Then a further labelled code is the country's own.
        allowed += dataset.labels[column]
    answers = _answers(dataset, column)
    odd = answers[~np.isin(answers, allowed)]
    is_shifted = len(odd) and column not in _RANGES and min(allowed) not in answers
    if is_shifted or len(odd) > max(1, _STRAY_SHARE * len(answers)):
        return f"has the code {odd[0]:.0f}"
    return None


def _date_fault(dataset: Dataset, column: str) -> str | None:
    dates = dataset.numbers(column)
    is_late = (dates > dataset.numbers("v008") + 1) & column.startswith("b3_")
    odd = _odd_dates(dataset, column, (dates <= dataset.numbers("v011")) | is_late)
    return f"has {odd[0]}, which is no CMC date in the woman's life" if odd else None


def _odd_dates(dataset: Dataset, column: str, is_odd: np.ndarray) -> list[int]:
    """The dates so marked, if they are too many to be slips."""
    dates = dataset.numbers(column)
    odd = dates[is_odd & (dates < 9000)]
    return [*map(int, odd)] if len(odd) > max(1, _DISAGREEING_SHARE * (dates < 9000).sum()) else []


def _answers(dataset: Dataset, column: str) -> np.ndarray:
    return np.asarray(dataset.table[column].drop_null().to_numpy())


def _is_confirmed(dataset: Dataset, column: str) -> bool:
    return labels.confirms(column, dataset.labels.get(column, {}))


def _disagree(dataset: Dataset, one: str, yes: list[int], other: str, other_yes: list[int]) -> bool:
    first, second = dataset.numbers(one), dataset.numbers(other)
    both = (first < 7) & ~np.isnan(second) & (second != words.missing_code(other))
    differs = np.isin(first[both], yes) != np.isin(second[both], other_yes)
    return bool(differs.sum() > max(1, 2 * _DISAGREEING_SHARE * both.sum()))


def _calls_users_non_users(dataset: Dataset, need: str) -> bool:
    codes, methods = dataset.numbers(need), dataset.numbers("v312")
    of_users = codes[(methods > 0) & (methods < 97) & (codes < 97)]
    return bool((~np.isin(of_users, [3, 4])).sum() > max(1, _DISAGREEING_SHARE * len(of_users)))
