"""Rows of text cells, from a CSV file or a worksheet, into a dataset."""

from collections.abc import Iterator, Sequence
from itertools import islice

import pyarrow as pa

from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.sources.dhs.variables import canonical

Row = tuple[int, Sequence[str]]
HEADER_WITHIN_ROWS = 50
BEYOND_HEADER = "(beyond the header)"
_BLOCK_ROWS = 10_000


def is_header(cells: Sequence[str], request: Request) -> bool:
    """Whether a row names at least two known columns, which a title does not."""
    return len(request.wanted.intersection(map(canonical, cells))) >= 2 or request.takes_all(cells)


def find_header(rows: Iterator[Row], request: Request) -> Sequence[str] | None:
    """Move past any title, up to and including the header."""
    top = islice(rows, HEADER_WITHIN_ROWS)
    return next((cells for _, cells in top if is_header(cells, request)), None)


def no_header(request: Request) -> OtherFileError:
    """The error for a table that is about something else."""
    return OtherFileError(
        f"{request.name} is neither a DHS extract nor a summary table: none of its first "
        f"{HEADER_WITHIN_ROWS} rows is a header with v005 and v008, or with country and year."
    )


def too_many_cells(name: str, line: int) -> InputError:
    """The error for a row that is longer than the header."""
    return InputError(
        f"{name}, row {line} has more cells than the header. Put quotes round any cell "
        "that holds the separator, such as a number with a decimal comma."
    )


def read_body(
    header: Sequence[str],
    rows: Iterator[Row],
    request: Request,
    above: Sequence[Sequence[str]] = (),
) -> Dataset:
    """Collect the wanted columns of the rows under a header."""
    if request.takes_all(header):  # One more column takes what stands beyond the header.
        width = len(header)
        rows = ((line, [*cells[:width], "".join(cells[width:])]) for line, cells in rows)
        header = [*header, BEYOND_HEADER]
    positions = request.positions(header)
    chunks: dict[str, list[pa.Array]] = {column: [] for column in positions}
    lines: list[int] = []
    body = _records(header, rows, list(positions.values()), request.name)
    while block := list(islice(body, _BLOCK_ROWS)):
        lines += [line for line, _ in block]
        columns = zip(*(cells for _, cells in block), strict=True)
        for parts, cells in zip(chunks.values(), columns, strict=True):
            parts.append(pa.array(cells, pa.string()).dictionary_encode())
    text = pa.dictionary(pa.int32(), pa.string())
    table = pa.table({column: pa.chunked_array(parts, text) for column, parts in chunks.items()})
    return Dataset(request.name, tuple(header), table, lines=lines, above=above)


def _records(
    header: Sequence[str], rows: Iterator[Row], positions: list[int], name: str
) -> Iterator[Row]:
    """The wanted cells of each row that has any, less repeats of the header."""
    width = max(at for at, cell in enumerate(header) if cell.strip()) + 1
    names = [header[at] for at in positions]
    for line, cells in rows:
        if any(cell.strip() for cell in cells[width:]):
            raise too_many_cells(name, line)
        wanted = [cells[at] if at < len(cells) else "" for at in positions]
        if wanted != names and any(map(str.strip, wanted)):
            yield line, wanted
