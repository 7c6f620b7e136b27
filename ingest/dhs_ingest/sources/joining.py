"""Joins a further file to a survey's women by key. Keys that fit poorly are refused."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset, Note

SLIPS = 0.01  # The share of rows that may be left out, with a note. More is a wrong file.


@dataclass(frozen=True)
class Keyed:
    """A file, with the key of each row as text. A blank key is null."""

    dataset: Dataset
    keys: pa.Array

    def rows_of(self, keys: pa.Array) -> np.ndarray:
        """The first row that has each key, or -1."""
        rows = pc.index_in(keys, self.keys, skip_nulls=True).fill_null(-1)
        return np.asarray(rows.to_numpy(), int)


@dataclass(frozen=True)
class Join:
    """A file of women and another, and the notes on how they fit."""

    women: Keyed
    other: Keyed
    notes: list[Note]

    def refusal(self, fault: str) -> InputError:
        """The error that names both files."""
        return InputError(
            f"{self.other.dataset.name} cannot be joined to {self.women.dataset.name}: {fault}. "
            "Check that both are whole and of one survey, and keep each survey in its own folder."
        )

    def allow(self, is_odd: np.ndarray, fault: str, most: float = SLIPS) -> None:
        """Refuse many odd rows, and note a few."""
        if count := int(is_odd.sum()):
            what = f"{count:,} of {len(is_odd):,} {fault}"
            if count > most * len(is_odd):
                raise self.refusal(what)
            detail = f"Joining {self.other.dataset.name} to {self.women.dataset.name}: {what}."
            self.notes.append(Note("rows_not_joined", detail, "warning"))

    def refuse_repeats(self, file: Keyed) -> None:
        """Refuse a file in which two rows have one key."""
        first = file.rows_of(file.keys)
        if (is_repeat := (first >= 0) & (first != np.arange(len(first)))).any():
            row, dataset = int(is_repeat.argmax()), file.dataset
            raise self.refusal(
                f"keys repeat in {dataset.name}, as '{file.keys[row]}' does in rows "
                f"{dataset.line(int(first[row]))} and {dataset.line(row)}"
            )

    def owners(self) -> np.ndarray:
        """For each row of the other file, its woman's row, or -1."""
        self.refuse_repeats(self.women)
        rows = self.women.rows_of(self.other.keys)
        self.allow(rows < 0, "rows have the key of no woman")
        return rows

    def one_row_each(self, is_expected: np.ndarray) -> pa.Table:
        """The other file in the order of the women. Those who are expected must have a row."""
        self.refuse_repeats(self.other)
        self.owners()
        rows = self.other.rows_of(self.women.keys)
        self.allow(rows[is_expected] < 0, "interviewed women have no row")
        return taken(self.other.dataset.table, rows)


def taken(table: pa.Table, rows: np.ndarray) -> pa.Table:
    """Some rows of a table, with an empty one for each -1."""
    return table.take(pa.array(rows, mask=rows < 0))
