"""What every format's reader is asked for, and what it gives back."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import numpy as np
import pyarrow as pa

from dhs_ingest import limits, numerals
from dhs_ingest.errors import InputError
from dhs_ingest.sources.dhs.variables import canonical

Labels = dict[str, dict[int, str]]


@dataclass(frozen=True)
class Note:
    """Something that the user should know. It is shown, and kept for marts.data_quality."""

    check_name: str
    detail: str
    severity: Literal["info", "warning"] = "info"


@dataclass(frozen=True)
class Request:
    """A file on disk, the name by which the user knows it, and the columns to take.

    Under a header that `takes_all` accepts, every column is taken, and named by its position.
    """

    path: Path
    name: str
    wanted: frozenset[str]
    encoding: str | None = None
    takes_all: Callable[[Sequence[str]], bool] = lambda header: False

    def positions(self, header: Sequence[str]) -> dict[str, int]:
        """Where each wanted column stands among the file's own."""
        limits.check_columns(self.name, len(header))
        if self.takes_all(header):
            return {str(position): position for position in range(len(header))}
        found: dict[str, int] = {}
        for position, column in enumerate(map(canonical, header)):
            if column in found:
                raise InputError(f"{self.name} has two columns named {column}. Keep one of them.")
            if column in self.wanted:
                found[column] = position
        return found


@dataclass(frozen=True)
class Dataset:
    """The wanted columns of one file, as numbers or as text, under canonical names.

    `text_labels` are those of codes that are letters. `above` has the rows over a table's header.
    `titles` are the variables' own labels. `worded` columns came as words, which are now labels.
    """

    name: str
    header: tuple[str, ...]
    table: pa.Table
    labels: Labels = field(default_factory=dict)
    lines: Sequence[int] | None = None
    notes: tuple[Note, ...] = ()
    text_labels: dict[str, dict[str, str]] = field(default_factory=dict)
    above: Sequence[Sequence[str]] = ()
    titles: dict[str, str] = field(default_factory=dict)
    worded: frozenset[str] = frozenset()

    def has(self, column: str) -> bool:
        """Whether the column is there and holds any value."""
        at = self.table.schema.get_field_index(column)
        return bool(at >= 0 and self.table.column(at).null_count < self.table.num_rows)

    def numbers(self, column: str) -> np.ndarray:
        """A coded column as floats, with NaN where it is empty."""
        return np.asarray(self.table[column].to_numpy(), dtype=float)

    def line(self, row: int) -> int:
        """The number by which the user would look for a row."""
        return int(self.lines[row]) if self.lines else row + 1

    def place(self, row: int, column: str) -> str:
        """A cell, named as the user would look for it."""
        header, stem = set(map(canonical, self.header)), column.rpartition("_")[0]
        own = stem if stem and stem in header and column not in header else column  # A long module.
        return f"{self.name}, row {self.line(row)}, column {own}"

    def thousands_mark(self, column: str, cells: Collection[str], *, is_whole: bool) -> str:
        """The mark that groups thousands in a column's filled cells, or "" if none does."""
        try:
            return numerals.thousands_mark(cells, is_whole=is_whole)
        except ValueError as error:
            raise InputError(
                f"{self.name}, column {column}: in '{error}' the mark may be a decimal or may "
                "group thousands. Save the numbers with no thousands separator."
            ) from None

    def keeping(self, is_kept: np.ndarray) -> "Dataset":
        """Some of the rows."""
        lines = [self.line(row) for row in np.flatnonzero(is_kept).tolist()]
        return replace(self, table=self.table.filter(pa.array(is_kept)), lines=lines)

    def with_column(self, column: str, values: pa.Array | pa.ChunkedArray) -> "Dataset":
        """The dataset with other values in a column."""
        at = self.table.schema.get_field_index(column)
        return replace(self, table=self.table.set_column(at, column, values))

    def noting(self, *notes: Note) -> "Dataset":
        """The dataset with further notes."""
        return replace(self, notes=(*self.notes, *notes))
