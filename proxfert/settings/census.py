"""A census table: the women aged 15-49 of each category, with a column of years or a column for each year."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from dhs_ingest import formats, numerals
from dhs_ingest.errors import OtherFileError
from dhs_ingest.files.names import READERS
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.formats.grid import too_many_cells
from dhs_ingest.sources.tables.columns import EVERYONE
from dhs_ingest.text import fold, fold_region, tidy
from proxfert.settings.shape import FEWEST_WOMEN, GROUPED, check_growth

# The finest area first, since a table may also give the region of each.
_CATEGORY = (
    *("category", "categorie", "categoria", "district", "distrito", "county", "cercle", "commune"),
    *("municipio", "area", "name", "nom", "nombre", "province", "provincia"),
    *("departement", "departamento", "region"),
)
_YEAR = ("year", "annee", "ano")
_WOMEN = re.compile(
    r"(numberof|nombrede|effectifdes?|numerode)?(women|females?|femmes|mujeres)"
    r"(aged?|ageesde|de)?(15(~|to|a)?49)?(years|ans|anos)?"
)
_A_YEAR = re.compile(r"(19[5-9]\d|20\d\d|2100)([.,]0+)?")
_LAYOUT = "Give it the columns category, year and women; or category, and one for each year."


def read(path: Path, dimension: str) -> list[dict[str, Any]]:
    """For each category, its `years` and its `women` in those. Raises ValueError for a table that cannot be."""
    if READERS.get(path.suffix.lower()) not in ("delimited", "workbook"):
        raise ValueError(f"{path.name} is neither CSV nor xlsx. Save it as one of those.")
    names = (fold(dimension), *_CATEGORY)
    try:
        table = formats.read(
            Request(path, path.name, frozenset(), None, lambda cells: bool(_layout(cells, names)))
        )
    except OtherFileError:
        raise ValueError(f"{path.name} has no header that is known. {_LAYOUT}") from None
    found: dict[str, dict[int, float]] = defaultdict(dict)
    spelt: dict[str, str] = {}
    for place, name, year, women in _entries(table, names):
        own = found[spelt.setdefault(fold_region(name), name)]
        if year in own:
            raise ValueError(
                f"{place}: {name} is given twice for {year}. If two districts share a name, write each "
                "as the report does, with its region in brackets."
            )
        own[year] = women
    if not found:
        raise ValueError(f"{path.name} has no numbers of women. {_LAYOUT}")
    years = {year for own in found.values() for year in own}
    for name, own in found.items():
        if lacking := years - own.keys():
            raise ValueError(
                f"{path.name} lacks the women of {name} in {min(lacking)}. Give them for every year."
            )
        try:
            check_growth(own)
        except ValueError as error:
            raise ValueError(f"{path.name}, {name}: {error}") from None
    return [
        {"category": name, "years": sorted(own), "women": [own[year] for year in sorted(own)]}
        for name, own in sorted(found.items())
    ]


def _layout(
    header: Sequence[str], names: Sequence[str]
) -> tuple[int, int | None, list[int]] | None:
    """The columns of the category, of the year if it has one, and of the women."""
    plain = [fold(cell) for cell in header]
    category = next((plain.index(name) for name in names if name in plain), None)
    year = next((plain.index(name) for name in _YEAR if name in plain), None)
    women = [
        at
        for at, cell in enumerate(header)
        if (_A_YEAR.fullmatch(tidy(cell)) if year is None else _WOMEN.fullmatch(plain[at]))
    ]
    return (category, year, women) if category is not None and women else None


def _entries(table: Dataset, names: Sequence[str]) -> Iterator[tuple[str, str, int, float]]:
    """A row with no number is a heading or a note, and a total is left out."""
    layout = _layout(table.header, names)
    assert layout
    category, year, columns = layout
    rows = [[tidy(cell or "") for cell in row.values()] for row in table.table.to_pylist()]
    numbers = [row[at] for row in rows for at in columns if not numerals.is_missing(row[at])]
    # In 14.250 the mark groups thousands, unless some other number shows that it is a decimal.
    decimal_marks = {
        found[1]
        for one in numbers
        if (found := re.search(r"([.,])\d*$", one)) and not GROUPED.fullmatch(one)
    }
    for line, row in enumerate(rows):
        place = f"{table.name}, row {table.line(line)}"
        if row[-1]:
            raise too_many_cells(table.name, table.line(line))
        for at in columns:
            if numerals.is_missing(row[at]) or fold(row[category]) in EVERYONE:
                continue
            when, women = (
                tidy(table.header[at]) if year is None else row[year],
                _number(row[at], decimal_marks),
            )
            if not (row[category] and _A_YEAR.fullmatch(when)):
                raise ValueError(
                    f"{place} lacks its category or its year. Fill in both, in every row."
                )
            if women is None or not FEWEST_WOMEN <= women <= 1e10:
                raise ValueError(
                    f"{place}: '{row[at]}' is no number of women. Write it in full, with digits alone."
                )
            yield place, row[category], int(when[:4]), women


def _number(cell: str, decimal_marks: set[str]) -> float | None:
    whole, fraction = (
        (parts[1], parts[2]) if (parts := re.fullmatch(r"(.*)([.,]\d\d?)", cell)) else (cell, "")
    )
    grouped = GROUPED.fullmatch(whole)
    is_decimal = (
        grouped and not fraction and grouped[1] in decimal_marks and cell.count(grouped[1]) == 1
    )
    return numerals.parse(
        re.sub(r"\D", "", whole) + fraction if grouped and not is_decimal else cell
    )
