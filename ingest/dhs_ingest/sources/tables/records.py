"""A table as it was typed, into one record for each subgroup and year.

This undoes what is done for the eye: ditto marks, cells left blank under a name, footnotes, a
column for each dimension, and years across the top.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches

from dhs_ingest import numerals
from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.formats import grid
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.sources.tables import columns
from dhs_ingest.sources.tables.columns import AGE_FIGURES, FIGURES, INDICATOR, KEYS, YEAR, Column
from dhs_ingest.text import fold, tidy

_DITTO = re.compile(r"""["\u201c\u201d\u201e\u2033\u3003]|''|,,|-?do[-.]?|ditto|idem|id\.""", re.I)
_FOOTNOTE = re.compile(
    r"(data )?(sources?|notes?|n\.?b\.?|fuentes?|notas?)\b|[*\u2020\u2021#]+ ?\w", re.I
)
_PLACES = {"urban", "urbain", "urbaine", "urbano", "urbana", "rural", "rurale"}
_TOTAL = ("total", "ensemble")
_WORLD_REGION = re.compile(
    r"\b([aá]fri(ca|que)|asi[ae]|am[eé]ri(ca|que)s?|europ[ae]|oc[eé]an[ií][ae]|caribbean|caribe|cara[iï]bes)\b",
    re.I,
)


@dataclass(frozen=True)
class Cell:
    """A cell's text, what its header says, and its place for messages."""

    text: str
    column: Column
    place: str


@dataclass(frozen=True)
class Record:
    """The filled cells of one subgroup and year, by name, and the row that they begin in."""

    row: int
    cells: dict[str, Cell]


def read(dataset: Dataset) -> tuple[list[Record], list[str]]:
    """The records, and the names of the columns or indicators that were not understood."""
    header = [tidy(name) for name in dataset.header]
    rows = list(_rows(dataset))
    known = _known_columns(dataset, header, [cells for _, cells in rows])
    if known.keys().isdisjoint(AGE_FIGURES) or "age_group" not in known:  # Neither serves alone.
        known = {name: at for name, at in known.items() if name not in ("age_group", *AGE_FIGURES)}
    years = (
        [] if "year" in known else [at for at, name in enumerate(header) if YEAR.fullmatch(name)]
    )
    unknown = [
        name or f"column {at + 1}"
        for at, name in enumerate(header)
        if at not in {*years, *(at for at, _ in known.values())}
        and any(cells[at] for _, cells in rows)
        and (name or at)  # R and pandas number the rows in a first column with no name.
    ]
    _check_header(dataset, set(known) | ({"year"} if years else set()), unknown)
    records = list(_records(dataset, header, rows, known))
    if years:
        return _years_down(dataset, header, years, dict(rows), records, unknown)
    if INDICATOR in known:
        unknown.append(header[known[INDICATOR][0]])
    _require_figures(dataset, set(known), unknown)
    return [record for record in records if record.cells.keys() & columns.RANGES], unknown


def _rows(dataset: Dataset) -> Iterator[tuple[int, list[str]]]:
    above = [""] * len(dataset.header)
    for row, stored in enumerate(dataset.table.to_pylist()):
        cells = ["" if cell is None else tidy(str(cell)) for cell in stored.values()]
        if _FOOTNOTE.match(next(filter(None, cells), "")):
            continue
        if dataset.header[-1] == grid.BEYOND_HEADER and cells[-1]:
            raise grid.too_many_cells(dataset.name, dataset.line(row))
        above = [
            last if _DITTO.fullmatch(cell) else "" if numerals.is_missing(cell) else cell
            for cell, last in zip(cells, above, strict=True)
        ]
        yield row, above


def _known_columns(
    dataset: Dataset, header: list[str], rows: list[list[str]]
) -> dict[str, tuple[int, Column]]:
    """Each understood column's position, by its header or else by what it holds."""
    known: dict[str, tuple[int, Column]] = {}
    for at, name in enumerate(header):
        texts = {cells[at] for cells in rows} - {""}
        column = columns.meaning(name)
        if column is None and _PLACES & set(map(fold, texts)):
            is_residence = set(map(fold, texts)) <= {*_PLACES, *columns.EVERYONE}
            column = Column("residence") if is_residence else None
        elif column is None and not name and any(map(_names_a_figure, texts)):
            column = Column(INDICATOR)
        elif column and column.name in columns.DIMENSIONS and _describes_countries(texts):
            column = None
        if column and column.name in known:
            raise InputError(
                f"{dataset.name} has two columns for {column.name}, "
                f"'{header[known[column.name][0]]}' and '{name}'. Keep one of them."
            )
        if column:
            known[column.name] = at, column
    return known


def _names_a_figure(text: str) -> bool:
    return (column := columns.meaning(text)) is not None and column.name in FIGURES


def _describes_countries(texts: set[str]) -> bool:
    """Whether a column holds world regions, or figures such as mean years of schooling."""
    return bool(texts) and (
        all(map(_WORLD_REGION.search, texts))
        or any(re.fullmatch(r"[0-9]+[.,][0-9]*[1-9]0*%?", text) for text in texts)
    )


def _check_header(dataset: Dataset, known: set[str], unknown: list[str]) -> None:
    absent = [name for name in (*KEYS, *FIGURES) if name not in known]
    for own in unknown:
        name = canonical(own)
        close = get_close_matches(name, absent, n=1, cutoff=0.8)
        if close and not name.endswith(("_se", "_note", "_source", "_code", "_id")):
            raise InputError(
                f"{dataset.name} has a column '{own}', which is not read. Name it '{close[0]}' "
                "if it is that, or else something less like it."
            )
    for name in ("country", "year"):
        if name in absent:
            raise InputError(f"{dataset.name} has no column '{name}'. A summary table needs it.")


def _require_figures(dataset: Dataset, known: set[str], unknown: list[str]) -> None:
    if known.isdisjoint(columns.RANGES):
        raise OtherFileError(
            f"{dataset.name} has no figure of a summary table, such as tfr or cpr_percent. "
            f"Not understood: {', '.join(unknown[:8]) or 'nothing'}. Rename any that is one."
        )


def _records(
    dataset: Dataset,
    header: list[str],
    rows: list[tuple[int, list[str]]],
    known: dict[str, tuple[int, Column]],
) -> Iterator[Record]:
    above: dict[str, Cell] = {}
    for row, texts in rows:
        cells = {
            name: Cell(texts[at], column, dataset.place(row, header[at]))
            for name, (at, column) in known.items()
            if texts[at]
            and (texts[at].lower() != "none" or name in ("category", *columns.DIMENSIONS))
        }
        # A name is often typed on the first of its rows alone.
        is_same_country = "country" not in cells or _text(above, "country") == cells["country"].text
        carried = ["country", "year"] if is_same_country else []
        if is_same_country and "category" in cells and fold(cells["category"].text) not in _TOTAL:
            carried.append("dimension")
        if is_same_country and _is_next_age(above, cells):
            carried += ["dimension", "category", "method", *columns.DIMENSIONS]
        above = {name: above[name] for name in carried if name in above} | cells
        yield Record(row, above)


def _is_next_age(above: dict[str, Cell], cells: dict[str, Cell]) -> bool:
    last, this = (_text(row, "age_group") or "" for row in (above, cells))
    return last[:2].isdigit() and this[:2].isdigit() and last[:2] < this[:2]


def _text(cells: dict[str, Cell], name: str) -> str | None:
    return cells[name].text if name in cells else None


def _years_down(
    dataset: Dataset,
    header: list[str],
    years: list[int],
    rows: dict[int, list[str]],
    records: list[Record],
    unknown: list[str],
) -> tuple[list[Record], list[str]]:
    """From a row for each indicator to a record for each year."""
    found: dict[tuple[object, ...], Record] = {}
    for record in records:
        keys = {name: cell for name, cell in record.cells.items() if name != INDICATOR}
        name = _text(record.cells, INDICATOR) or f"row {dataset.line(record.row)}"
        column = columns.meaning(name)
        for at in (at for at in years if rows[record.row][at]):
            if column is None or column.name not in FIGURES:
                unknown += [name] * (name not in unknown)
                continue
            place = dataset.place(record.row, header[at])
            key = (at, *((name, cell.text) for name, cell in sorted(keys.items())))
            year = {"year": Cell(header[at], Column("year"), place)}
            cells = found.setdefault(key, Record(record.row, keys | year)).cells
            if column.name in cells:
                raise InputError(f"{place}: a second figure for {column.name}. Remove one.")
            cells[column.name] = Cell(rows[record.row][at], column, place)
    _require_figures(dataset, {name for one in found.values() for name in one.cells}, unknown)
    return list(found.values()), unknown
