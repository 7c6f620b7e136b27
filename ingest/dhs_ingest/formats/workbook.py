"""Excel workbooks."""

import datetime
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import Any, BinaryIO

import openpyxl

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
    sheet = _unmerged(openpyxl.load_workbook(file, data_only=True)[title])
    rows = _rows(sheet)
    header = grid.find_header(rows, request) or header
    above = takewhile(lambda cells: cells != header, (cells for _, cells in _rows(sheet)))
    return grid.read_body(header, rows, request, list(islice(above, grid.HEADER_WITHIN_ROWS)))


def _unmerged(sheet: Any) -> Any:
    """A cell that is merged downwards holds for each of its rows."""
    for area in list(sheet.merged_cells.ranges):
        top = sheet.cell(area.min_row, area.min_col)
        sheet.unmerge_cells(area.coord)
        for row in range(area.min_row + 1, area.max_row + 1):
            sheet.cell(row, area.min_col, top.value).number_format = top.number_format
    return sheet


def _rows(sheet: Any) -> Iterator[grid.Row]:
    for line, cells in enumerate(sheet.iter_rows(), 1):
        yield line, [_text(cell) for cell in cells]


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
