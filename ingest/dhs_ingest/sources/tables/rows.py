"""Summary tables: published figures, checked, one row for each subgroup and year."""

import re
from collections.abc import Collection, Sequence

from dhs_ingest import numerals
from dhs_ingest.errors import InputError, nearest
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.published import layouts
from dhs_ingest.sources.published import records as published
from dhs_ingest.sources.tables import ages, columns, records
from dhs_ingest.sources.tables.ages import Row
from dhs_ingest.sources.tables.columns import DIMENSIONS, EVERYONE, KEYS, MIX, RANGES, YEAR
from dhs_ingest.sources.tables.records import Cell, Record
from dhs_ingest.text import fold

_AGE_SPECIFIC_METHOD = "bongaarts_2015"
_BRACKETED = re.compile(r"\((.*)\)|\[(.*)\]")  # In DHS reports, a figure from few cases.


def is_header(cells: Sequence[str]) -> bool:
    """Whether a row of cells is the header of a typed table, or of one that DHS publishes."""
    return columns.is_header(cells) or layouts.is_header(cells)


def parse(
    dataset: Dataset, methods: Collection[str], default_method: str
) -> tuple[list[Row], list[Note]]:
    """The rows, with every key and figure present, if only as None; and what was not read."""
    if layouts.is_header(dataset.header):
        (found, notes), unread = published.read(dataset), ""
    else:
        found, unknown = records.read(dataset)
        unread = ", ".join(f"'{name}'" for name in unknown)
        detail = (
            f"{dataset.name}: not understood, and so not read: {unread}. If one is a figure or a "
            "subgroup, give it its name from docs/summary-tables.md."
        )
        notes = [Note("column_not_read", detail, "warning")] if unknown else []
    groups: dict[tuple[str, ...], dict[int | None, tuple[Record, Row]]] = {}
    spellings: dict[tuple[str, str], str] = {}
    for record in found:
        row = _keys(dataset, record, methods, default_method) | _figures(record, found)
        for name in ("country", "category"):
            row[name] = spellings.setdefault((name, fold(row[name]) or row[name]), row[name])
        key = tuple(str(row[name]) for name in (*KEYS, "kind") if row[name])
        if (age := ages.of_record(record)) in groups.setdefault(key, {}):
            raise InputError(
                f"{dataset.place(record.row, 'country')}: a second row for {', '.join(key)}. "
                "Remove one, or tell them apart by year, category or method."
                + (f" Not understood: {unread}." if unread else "")
            )
        groups[key][age] = record, row
    if not groups:
        raise InputError(f"{dataset.name} has a header and no figures. Add a row under it.")
    has_method = any("method" in record.cells for record in found)
    rows = [_with_mix(ages.gathered(members)) for members in groups.values()]
    return rows if has_method else [one for row in rows for one in _by_model(row)], notes


def _with_mix(row: Row) -> Row:
    used = {name: row.pop(name) for name in MIX}
    mix = [{"contraceptive": n, "users_percent": used[n]} for n in MIX if used[n] is not None]
    return row | {"mix": mix or None}


def _by_model(row: Row) -> list[Row]:
    """Where no method is named, the shares by age say which model a row is for."""
    given = {name for age in row["ages"] or () for name in age if age[name] is not None}
    if given.isdisjoint({"exposed_percent", "protected_percent"}):
        return [row]
    return [row] * ("married_percent" in given) + [row | {"method": _AGE_SPECIFIC_METHOD}]


def _keys(dataset: Dataset, record: Record, methods: Collection[str], default: str) -> Row:
    cells = {name: cell.text for name, cell in record.cells.items()}

    def refuse(name: str, fault: str) -> InputError:
        cell = record.cells.get(name)
        return InputError(f"{cell.place if cell else dataset.place(record.row, name)}: {fault}")

    for name in ("country", "year"):
        if name not in cells:
            raise refuse(name, "the cell is empty. Fill it in on every row.")
    if not (year := YEAR.fullmatch(cells["year"])):
        raise refuse("year", f"'{cells['year']}' is not a year. Write it as 1993 or 1993-94.")
    method = "_".join(cells.get("method", default).lower().split())
    if method not in methods:
        raise refuse("method", f"'{cells['method']}' is no method. {nearest(method, methods)}")
    dimension = "_".join(cells.get("dimension", "total").lower().rstrip(".:").split())
    dimension = "total" if dimension == "ensemble" else dimension
    category = cells.get("category", "total")
    if dimension == "total" and fold(category) not in EVERYONE:
        raise refuse("dimension", f"'{category}' needs a dimension, such as residence or region.")
    if dimension != "total" and "category" not in cells:
        raise refuse("category", f"the cell is empty. Name the category of '{dimension}'.")
    subgroup = {} if dimension == "total" else {dimension: category}
    subgroup |= {n: cells[n] for n in DIMENSIONS if fold(cells.get(n, "total")) not in EVERYONE}
    return {
        "country": cells["country"],
        "year": int(year[1]),
        "last_year": _last_year(int(year[1]), year[2]),
        "dimension": "_by_".join(subgroup) or "total",
        "category": " / ".join(subgroup.values()) or "total",
        "method": method,
        "kind": cells.get("kind"),
    }


def _last_year(first: int, typed: str | None) -> int:
    """The year in which 1993-94 or 1999-2000 ends."""
    return first + (int(typed) - first) % 100 if typed else first


def _figures(record: Record, table: list[Record]) -> Row:
    row: Row = dict.fromkeys(RANGES) | {"reliability": None}
    for name in record.cells.keys() & RANGES:
        cell = record.cells[name]
        if _BRACKETED.fullmatch(cell.text):
            row["reliability"] = "caution"
        try:
            row[name] = _figure(name, cell, table)
        except ValueError as error:
            raise InputError(f"{cell.place}: '{cell.text}' {error}") from None
    return row


def _bare(cell: Cell) -> str:
    return cell.text[1:-1].strip() if _BRACKETED.fullmatch(cell.text) else cell.text


def _figure(name: str, cell: Cell, table: list[Record]) -> float:
    text, (low, high) = _bare(cell), RANGES[name]
    has_sign = text.endswith("%")
    value = numerals.parse(text.removesuffix("%"))
    if value is None or (has_sign and high not in (1, 100)):
        raise ValueError("is not a plain number. Leave out units and footnote marks.")
    is_percent = has_sign or cell.column.is_percent
    if high == 1 and (has_sign or (is_percent and value > 1)):
        value /= 100
    elif high == 100 and not is_percent and cell.column.is_proportion and _are_shares(name, table):
        return 100 * value
    elif name == "asfr_per_1000" and _are_shares(name, table):  # They are per woman.
        value *= 1000
    if not low <= value <= high:
        raise ValueError(f"is impossible: {name} lies between {low} and {high}. Correct it.")
    if (
        high == 100
        and 0 < value <= 1
        and not has_sign
        and (not is_percent or _are_shares(name, table))
    ):
        raise ValueError(f"may be a proportion or a percentage. Write {value * 100:g} or {text}%.")
    return value


def _are_shares(name: str, table: list[Record]) -> bool:
    values = (numerals.parse(_bare(one.cells[name])) for one in table if name in one.cells)
    return all(value is not None and 0 <= value <= 1 for value in values)
