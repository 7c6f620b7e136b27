"""CSV and its relatives, as spreadsheets, R and Stata save them."""

import csv
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, TextIO

from dhs_ingest import limits
from dhs_ingest.errors import InputError, OtherFileError, damaged
from dhs_ingest.formats import grid
from dhs_ingest.formats.dataset import Dataset, Note, Request
from dhs_ingest.text import LEGACY_ENCODING, legacy_note, open_text

Dialect = dict[str, Any]
_DELIMITERS = ",;\t| "


def read(request: Request) -> Dataset:
    """Read a delimited text file. Its cells come back as text."""
    with open_text(request.path, request.encoding, newline="") as file:
        lines = _lines(file, request)
        above, header, dialect = _header(lines, request)
        header, rows = _align(header, _rows(lines, dialect, len(above) + 1, request), request)
        dataset = grid.read_body(header, rows, request, [_cells(one, dialect) for one in above])
    if request.encoding or file.encoding != LEGACY_ENCODING:
        return dataset
    way_out = "load it again with --replace and an --encoding such as cp1250 or cp1251"
    return dataset.noting(Note("encoding_guessed", legacy_note(request.name, way_out)))


def _lines(file: TextIO, request: Request) -> Iterator[str]:
    while line := file.readline(limits.LINE_BYTES):
        if len(line) == limits.LINE_BYTES:
            raise OtherFileError(
                f"{request.name} has a line over the limit of {limits.LINE_BYTES // 2**20} MB. "
                "If it is an extract, save it with fewer columns."
            )
        yield line.replace("\x1a", "").replace("\0", "").lstrip("\ufeff")


def _header(lines: Iterator[str], request: Request) -> tuple[list[str], list[str], Dialect]:
    """The lines above the header, its cells, and the dialect under which it is a header.

    The known column names decide. Sniffers take a short table's title and notes for its rows.
    """
    above: list[str] = []
    for line in islice(lines, grid.HEADER_WITHIN_ROWS):
        # R's write.table separates with spaces and quotes its header; a title has no quotes.
        for delimiter in _DELIMITERS if '" "' in line else _DELIMITERS[:-1]:
            # Leading blanks are data in a calendar, unless the header has them too.
            dialect: Dialect = {"delimiter": delimiter, "skipinitialspace": f"{delimiter} " in line}
            if grid.is_header(cells := _cells(line, dialect), request):
                return above, cells, dialect
        above.append(line)
    raise grid.no_header(request)


def _cells(line: str, dialect: Dialect) -> list[str]:
    try:
        return next(csv.reader([line], **dialect), [])
    except csv.Error:
        return []


def _rows(
    lines: Iterator[str], dialect: Dialect, above: int, request: Request
) -> Iterator[grid.Row]:
    reader = csv.reader(lines, **dialect)
    try:
        for cells in reader:
            if any("\n" in cell and cell.count(dialect["delimiter"]) > 2 for cell in cells[-1:]):
                raise csv.Error("a quote is opened and never closed")
            if any(map(str.strip, cells)):
                yield above + reader.line_num, cells
    except csv.Error as error:
        raise damaged(request.name, f"line {above + reader.line_num}: {error}") from error


def _align(
    header: list[str], rows: Iterator[grid.Row], request: Request
) -> tuple[list[str], Iterator[grid.Row]]:
    """Allow for R's unnamed row numbers, and see that no microdata row is cut short."""
    top = list(islice(rows, 20))
    numbers = {cells[0] for _, cells in top if len(cells) == len(header) + 1 and cells[0].isdigit()}
    has_last_cell = any(cells[-1].strip() for _, cells in top)
    if top and len(numbers) == len(top) and has_last_cell:
        header = ["", *header]
    rows = chain(top, rows)
    is_padded = all(len(cells) >= len(header) for _, cells in top[:-1])
    if is_padded and not request.takes_all(header):
        rows = _whole(rows, len(header), request)
    return header, rows


def _whole(rows: Iterator[grid.Row], width: int, request: Request) -> Iterator[grid.Row]:
    for line, cells in rows:
        if len(cells) < width:
            raise InputError(
                f"{request.name}, row {line} has {len(cells)} of the header's {width} cells, so "
                "the file may be cut short. Save it again, with nothing under the data."
            )
        yield line, cells
