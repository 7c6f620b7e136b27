"""What every format's reader is asked for, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from dhs_ingest import limits
from dhs_ingest.errors import InputError
from dhs_ingest.sources.dhs.variables import canonical

Labels = dict[str, dict[int, str]]


@dataclass(frozen=True)
class Request:
    """A file on disk, the name by which the user knows it, and the columns to take."""

    path: Path
    name: str
    wanted: frozenset[str]
    encoding: str | None = None

    def positions(self, header: Sequence[str]) -> dict[str, int]:
        """Where each wanted column stands among the file's own."""
        limits.check_columns(self.name, len(header))
        found: dict[str, int] = {}
        for position, column in enumerate(map(canonical, header)):
            if column in found:
                raise InputError(f"{self.name} has two columns named {column}. Keep one of them.")
            if column in self.wanted:
                found[column] = position
        return found


@dataclass(frozen=True)
class Dataset:
    """The wanted columns of one file, as numbers or as text, under canonical names."""

    name: str
    header: tuple[str, ...]
    table: pa.Table
    labels: Labels = field(default_factory=dict)
    lines: Sequence[int] | None = None
    notes: tuple[str, ...] = ()

    def has(self, column: str) -> bool:
        """Whether the column is there and holds any value."""
        at = self.table.schema.get_field_index(column)
        return bool(at >= 0 and self.table.column(at).null_count < self.table.num_rows)

    def place(self, row: int, column: str) -> str:
        """A cell, named as the user would look for it."""
        return f"{self.name}, row {self.lines[row] if self.lines else row + 1}, column {column}"
