"""Summary tables: published figures, typed one row for each subgroup and year."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from typing import Any

from dhs_ingest import numerals
from dhs_ingest.errors import InputError, nearest
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.dhs.variables import SUMMARY_FIGURES, SUMMARY_KEYS, canonical
from dhs_ingest.text import fold, tidy

Row = dict[str, Any]

_RANGES = {
    **dict.fromkeys(("cm", "cc", "ca", "ci", "cs", "effectiveness"), (0, 1)),
    **dict.fromkeys(("cpr_percent", "ever_breastfed_percent"), (0, 100)),
    "tfr": (0, 15),
    "tmfr": (0, 25),
    "tf": (1, 50),
    "tar": (0, 15),
    "insusceptibility_months": (0, 48),
    "breastfeeding_months": (0, 60),
}
_YEAR = re.compile(
    r"((?:18|19|20)[0-9]{2})(?:[.,]0+| ?[-/\u2010-\u2015\u2212] ?(?:[0-9]{2}){1,2})?"
)


def parse(dataset: Dataset, methods: Collection[str], default_method: str) -> list[Row]:
    """The checked rows of a table, with every key and figure present, if only as None."""
    _check_header(dataset)
    rows: dict[tuple[str, ...], Row] = {}
    spellings: dict[tuple[str, str], str] = {}
    for index, stored in enumerate(dataset.table.to_pylist()):
        cells = {name: tidy(str(cell)) for name, cell in stored.items() if cell is not None}
        cells = {name: cell for name, cell in cells.items() if _is_filled(name, cell)}
        if not cells.keys() & set(SUMMARY_FIGURES) and len(cells) <= 1:
            continue  # A footnote or a heading.
        row = _row(dataset, index, cells, methods, default_method)
        for name in ("country", "category"):
            row[name] = spellings.setdefault((name, fold(row[name]) or row[name]), row[name])
        key = tuple(str(row[name]) for name in SUMMARY_KEYS)
        if key in rows:
            raise InputError(
                f"{dataset.place(index, 'country')}: a second row for {', '.join(key)}. "
                "Remove one, or tell them apart by year, category or method."
            )
        rows[key] = row
    if not rows:
        raise InputError(f"{dataset.name} has a header and no figures. Add a row under it.")
    return list(rows.values())


def _is_filled(column: str, cell: str) -> bool:
    return not numerals.is_missing(cell) and (column == "category" or cell.lower() != "none")


def _check_header(dataset: Dataset) -> None:
    absent = [c for c in SUMMARY_KEYS + SUMMARY_FIGURES if c not in dataset.table.column_names]
    for own in dataset.header:
        name = canonical(own)
        if name in dataset.table.column_names:
            continue
        close = get_close_matches(name, absent, n=1, cutoff=0.8) or [
            column for column in absent if column.split("_")[0] == fold(name.split("_")[0])
        ]
        if close and not name.endswith(("_se", "_note", "_source")):
            raise InputError(
                f"{dataset.name} has a column '{own}', which is not read. Name it '{close[0]}' "
                "if it is that, or else something less like it."
            )
    for column in ("country", "year"):
        if column in absent:
            raise InputError(f"{dataset.name} has no column '{column}'. A summary table needs it.")


def _row(
    dataset: Dataset, index: int, cells: dict[str, str], methods: Collection[str], default: str
) -> Row:
    def refuse(column: str, fault: str) -> InputError:
        return InputError(f"{dataset.place(index, column)}: {fault}")

    for column in ("country", "year"):
        if column not in cells:
            raise refuse(column, "the cell is empty. Fill it in on every row.")
    if not (year := _YEAR.fullmatch(cells["year"])):
        raise refuse("year", f"'{cells['year']}' is not a year. Write it as 1993 or 1993-94.")
    method = "_".join(cells.get("method", default).lower().split())
    if method not in methods:
        raise refuse("method", f"'{cells['method']}' is no method. {nearest(method, methods)}")
    dimension = "_".join(cells.get("dimension", "total").lower().rstrip(".:").split())
    category = cells.get("category", "total")
    if dimension == "total" and fold(category) not in ("total", "all", "national"):
        raise refuse("dimension", f"'{category}' needs a dimension, such as residence or region.")
    if dimension != "total" and "category" not in cells:
        raise refuse("category", f"the cell is empty. Name the category of '{dimension}'.")
    row: Row = {
        "country": cells["country"],
        "year": int(year[1]),
        "dimension": dimension,
        "category": "total" if dimension == "total" else category,
        "method": method,
    }
    for column in SUMMARY_FIGURES:
        try:
            row[column] = _figure(column, cells[column]) if column in cells else None
        except ValueError as error:
            raise refuse(column, f"'{cells[column]}' {error}") from None
    return row


def _figure(column: str, cell: str) -> float:
    is_percent, (low, high) = cell.endswith("%"), _RANGES[column]
    value = numerals.parse(cell.removesuffix("%"))
    if value is None or (is_percent and high not in (1, 100)):
        raise ValueError("is not a plain number. Leave out units and footnote marks.")
    if is_percent and high == 1:
        value /= 100
    if not low <= value <= high:
        raise ValueError(f"is impossible: {column} lies between {low} and {high}. Correct it.")
    if high == 100 and 0 < value <= 1 and not is_percent:
        raise ValueError(f"may be a proportion or a percentage. Write {value * 100:g} or {cell}%.")
    return value
