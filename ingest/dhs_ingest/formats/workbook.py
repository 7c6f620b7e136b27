"""Excel workbooks."""

import datetime
import warnings
import zipfile
import zlib
from bisect import bisect
from collections.abc import Iterator
from itertools import chain, takewhile
from typing import Any, BinaryIO

import openpyxl
from openpyxl.utils import range_boundaries
from openpyxl.xml.functions import iterparse

from dhs_ingest import limits
from dhs_ingest.errors import InputError, damaged
from dhs_ingest.formats import grid
from dhs_ingest.formats.dataset import Dataset, Request

# openpyxl lets through whatever its zip and XML parsers raise.
_FAULTS = (
    *(zipfile.BadZipFile, zlib.error, EOFError, SyntaxError, RuntimeError, OSError),
    *(KeyError, ValueError, TypeError, IndexError),
)


def read(request: Request) -> Dataset:
    """Read the one sheet of a workbook that holds a table. Its cells come back as text."""
    with request.path.open("rb") as file, warnings.catch_warnings(action="ignore"):
        try:
            _check_size(file, request.name)
            return _read_sheets(file, request)
        except _FAULTS as error:
            raise damaged(request.name, error) from error


def _check_size(file: BinaryIO, name: str) -> None:
    with zipfile.ZipFile(file) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > limits.WORKBOOK_UNZIPPED_BYTES:
        raise InputError(
            f"{name} unpacks to {size / 1e9:.1f} GB, and the limit for a workbook is "
            f"{limits.WORKBOOK_UNZIPPED_BYTES / 1e9:.0f} GB. Save it as CSV."
        )


def _read_sheets(file: BinaryIO, request: Request) -> Dataset:
    book = openpyxl.load_workbook(file, read_only=True, data_only=True)
    rows: Iterator[grid.Row]
    tables = {}
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some writers declare a range smaller than the data.
        rows = _rows(sheet)
        if sheet.sheet_state == "visible" and (header := grid.find_header(rows, request)):
            tables[sheet.title] = (header, rows)
    if not tables:
        raise grid.no_header(request)
    if len(tables) > 1:
        raise InputError(
            f"{request.name} has a table on more than one sheet ({', '.join(tables)}). "
            "Put them on one sheet, or save each as a file of its own."
        )
    title, (header, rows) = tables.popitem()
    if not request.takes_all(header):
        return grid.read_body(header, rows, request)
    # A summary table is small, and may have merged cells.
    table = _unmerged(book[title])
    width = max(len(cells) for _, cells in table)
    top = [
        (line, [*cells, *[""] * (width - len(cells))])
        for line, cells in table[: grid.HEADER_WITHIN_ROWS]
    ]
    rows = chain(top, table[len(top) :])
    header = grid.find_header(rows, request) or header
    above = takewhile(lambda cells: cells != header, (cells for _, cells in top))
    return grid.read_body(header, rows, request, list(above))


def _unmerged(sheet: Any) -> list[tuple[int, list[str]]]:
    """The rows. A cell that is merged downwards holds for each of them that has anything."""
    rows = dict(_rows(sheet))
    lines = list(rows)
    for column, first, _, last in _merged_ranges(sheet):
        if len(top := rows.get(first, [])) >= column:
            for line in lines[bisect(lines, first) : bisect(lines, last)]:
                if cells := rows[line]:
                    cells += [""] * (column - len(cells))
                    cells[column - 1] = top[column - 1]
    return list(rows.items())


def _merged_ranges(sheet: Any) -> Iterator[tuple[int, int, int, int]]:
    """openpyxl gives these only by making every cell in them, and a column has a million."""
    with sheet._get_source() as source:
        for _, element in iterparse(source):
            if element.tag.endswith("}mergeCell"):
                yield range_boundaries(element.get("ref"))
            element.clear()


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    """Each row up to its last value. Empty ones count only where a header may stand."""
    for line, cells in enumerate(sheet.iter_rows(), 1):
        texts = [_text(cell) for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        if texts or line <= grid.HEADER_WITHIN_ROWS:
            yield line, texts


def _text(cell: Any) -> str:
    """A cell's full value, with the percent sign that Excel shows."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m}"  # What Excel makes of a typed "2005-06".
    if isinstance(value, int | float) and "%" in cell.number_format:
        is_literal = '"%"' in cell.number_format or "\\%" in cell.number_format
        return f"{value if is_literal else value * 100:.14g}%"
    return str(value)
