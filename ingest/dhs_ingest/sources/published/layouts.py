"""The API's rows and STATcompiler's three layouts, each into one value for each row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dhs_ingest import numerals
from dhs_ingest.errors import InputError
from dhs_ingest.formats import grid
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.tables import columns
from dhs_ingest.text import fold, tidy

_LONG = {"countryname", "surveyyear", "indicator", "value"}
_SURVEY = re.compile(r"([0-9]{4}(?: ?[-\u2013/] ?[0-9]{2,4})?)\b ?(.*)")

Rows = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Value:
    """One published figure. `kind` is DHS, MIS or the like; `heading` is a group's dimension."""

    country: str
    years: str
    kind: str
    indicator_id: str
    indicator: str
    heading: str
    group: str
    text: str
    row: int
    place: str
    order: float = 0


def is_header(cells: Sequence[str]) -> bool:
    """Whether a row of cells is the header of one of the layouts."""
    names = [fold(cell) for cell in cells if cell.strip()]
    is_wide = names[:2] == ["country", "survey"] and not columns.has_years(cells)
    return is_wide or _LONG.issubset(names)


def is_total(group: str) -> bool:
    """Whether a group's label stands for all women."""
    return fold(group) in ("", "total", "total15~49")


def values(dataset: Dataset) -> Iterator[Value]:
    """Every figure of the file. Definitions and the citation under the data are passed over."""
    header = [tidy(name) for name in dataset.header]
    rows = [
        (row, ["" if cell is None else tidy(str(cell)) for cell in cells.values()])
        for row, cells in enumerate(dataset.table.to_pylist())
    ]
    layout = _long if _LONG.issubset(map(fold, header)) else _wide
    return (value for value in layout(dataset, header, rows) if not numerals.is_missing(value.text))


def _check_width(dataset: Dataset, row: int, cells: list[str]) -> None:
    if dataset.header[-1] == grid.BEYOND_HEADER and cells[-1]:
        raise grid.too_many_cells(dataset.name, dataset.line(row))


def _long(dataset: Dataset, header: list[str], rows: Rows) -> Iterator[Value]:
    """The API, and STATcompiler's database format."""
    names = [fold(name) for name in header]
    for row, texts in rows:
        _check_width(dataset, row, texts)
        cells = dict(zip(names, texts, strict=True))
        is_tags = cells["countryname"].startswith("#")  # The Humanitarian Data Exchange's.
        if is_tags or not cells["value"] or numerals.parse(cells.get("ispreferred", "")) == 0:
            continue
        named = _SURVEY.fullmatch(cells.get("surveyname", ""))
        label = cells.get("surveyyearlabel") or (named[1] if named else cells["surveyyear"])
        # Excel makes a date of 2005-06, and then the year alone is safe.
        is_sound = _SURVEY.fullmatch(label) and columns.YEAR.fullmatch(label)
        yield Value(
            country=cells["countryname"],
            years=label if is_sound else cells["surveyyear"],
            kind=cells.get("surveytype") or (named[2] if named else ""),
            indicator_id=cells.get("indicatorid", ""),
            indicator=cells["indicator"],
            heading=cells.get("characteristiccategory", ""),
            group=cells.get("characteristiclabel", ""),
            text=cells["value"],
            row=row,
            place=dataset.place(row, "Value"),
            order=numerals.parse(cells.get("characteristicorder", "")) or 0,
        )


def _wide(dataset: Dataset, header: list[str], rows: Rows) -> Iterator[Value]:
    """STATcompiler, with groups in rows or in columns, or with no groups."""
    names = [fold(name) for name in header]
    country, survey = names.index("country"), names.index("survey")
    group = names.index("characteristic") if "characteristic" in names else None
    figures = [at for at in range(max(survey, group or 0) + 1, len(header)) if header[at]]
    figures = [at for at in figures if header[at] != grid.BEYOND_HEADER]
    titles = None if group is not None else _titles(dataset, figures)
    for row, cells in rows:
        if not (named := _SURVEY.fullmatch(cells[survey])):
            if any(numerals.parse(cells[at]) is not None for at in figures):
                raise InputError(
                    f"{dataset.place(row, 'Survey')}: '{cells[survey]}' has no year. Write it as "
                    "STATcompiler does, such as 2015-16 DHS."
                )
            continue
        _check_width(dataset, row, cells)
        for at in figures:
            label = header[at] if titles else "" if group is None else cells[group]
            heading, _, category = label.partition(":") if ":" in label else ("", "", label)
            yield Value(
                *(cells[country], named[1], named[2], "", titles[at] if titles else header[at]),
                *(heading.strip(), category.strip(), cells[at], row),
                place=dataset.place(row, header[at]),
            )


def _titles(dataset: Dataset, figures: list[int]) -> dict[int, str] | None:
    """With groups in columns, a row on top names each indicator over its first column."""
    if not figures:
        return None
    top = (row for row in dataset.above if "".join(row[figures[0] : figures[0] + 1]).strip())
    if (row := next(top, None)) is None:
        if any(is_total(dataset.header[at]) or " : " in dataset.header[at] for at in figures):
            raise InputError(
                f"{dataset.name} has lost the top row, which names the indicators over their "
                "columns. Export it from STATcompiler again, and leave that row."
            )
        return None
    titles, last = {}, ""
    for at in figures:
        last = titles[at] = tidy("".join(row[at : at + 1])) or last
    return titles
