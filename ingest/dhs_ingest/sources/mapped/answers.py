"""A section's entries, worked out on its file."""

from dataclasses import dataclass, field, replace
from itertools import zip_longest

import numpy as np

from dhs_ingest import numerals
from dhs_ingest.errors import InputError, nearest
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.mapped import wording
from dhs_ingest.sources.mapped.cells import Cells
from dhs_ingest.sources.mapped.entries import DIMENSIONS, UNKNOWN
from dhs_ingest.sources.mapped.shape import Column, Entry, Label

_LAST_CMC = 9000  # Above this are the codes for an unknown date.
_OWN_CODES = "Put this file's own codes and labels in a mapping, and give it with --mapping."


@dataclass
class Sheet:
    """One file. `notes`, `unchecked` and `guessed` gather what the user should know."""

    dataset: Dataset
    notes: list[Note] = field(default_factory=list)
    unchecked: set[str] = field(default_factory=set)
    guessed: dict[str, int] = field(default_factory=dict)

    def has(self, entry: Entry) -> bool:
        """Whether the file gives the entry. One that is not optional must find every column."""
        for column in () if entry.is_optional else entry.all_columns():
            if not set(column.names) & set(self.dataset.table.column_names):
                header = [name for name in self.dataset.header if name]
                advice = nearest(column.names[0], header)
                raise InputError(
                    f"{column.place}: {self.dataset.name} has no column '{column.typed}'. "
                    + (advice if len(advice) < 300 else "Check its name.")
                )
        found = [self.name_of(column) for column in entry.own_columns()]
        return any(found) if entry.name == "first_marriage_date" else all(found)

    def name_of(self, column: Column, *, is_key: bool = False) -> str | None:
        """The first of the column's names that has values; for a key, the first with no blanks."""
        blanks = {
            name: Cells.of(self.dataset, name).hold((None,))
            for name in filter(self.dataset.has, column.names)
        }
        whole = [name for name in blanks if is_key and not blanks[name].any()]
        return next(iter(whole + [name for name in blanks if not blanks[name].all()]), None)

    def keys(self, entry: Entry) -> np.ndarray:
        """Text that is equal where all the entry's columns are; '' where one is blank."""
        parts = []
        for column in entry.columns:
            cells = Cells.of(self.dataset, self.name_of(column, is_key=True) or "")
            parts.append(np.array(cells.codes(), object)[cells.rows])
        return np.array(["/".join(row) if all(row) else "" for row in zip(*parts, strict=True)])

    def weights(self, entry: Entry) -> np.ndarray:
        """The numbers of a column of weights."""
        cells = Cells.of(self.dataset, self.name_of(entry.columns[0]) or "", is_whole=False)
        weights = cells.numbers[cells.rows]
        self._refuse(entry, cells, ~(weights >= 0) | np.isinf(weights), "is not a weight")
        return np.asarray(weights)

    def dates(self, entry: Entry, latest: np.ndarray | None = None) -> np.ndarray:
        """Century-month codes, with NaN where unknown. Of several columns, the earliest.

        A year with no month takes its middle, or that of its part up to the date `latest`.
        """
        ruled, parts = self.by_rules(entry), []
        for column, month in zip_longest(entry.columns, entry.months):
            if self.name_of(column):
                numbers = self._whole_numbers(entry, column, ruled)
                parts.append(self._in_year(entry, numbers, month, latest) if month else numbers)
        dates = np.fmin.reduce(np.where(np.array(parts) > 0, parts, np.nan))
        return np.where((ruled != "") | (dates >= _LAST_CMC), np.nan, dates)

    def _in_year(
        self, entry: Entry, years: np.ndarray, column: Column, latest: np.ndarray | None
    ) -> np.ndarray:
        months = self._whole_numbers(entry, column, self.by_rules(entry))
        before = np.where((years > 1900) & (years < 2600), 12 * (years - 1900), np.nan)
        is_unknown = ~((months >= 1) & (months <= 12)) & ~np.isnan(before)
        if entry.name == "interview_date":  # Every rate hangs on it.
            return np.where(is_unknown, np.nan, before + months)
        self.guessed[column.typed] = int(is_unknown.sum())
        last = 12 if latest is None else np.clip(latest - before, 1, 12)
        middle = (last + 1 + np.arange(len(years)) % 2) // 2  # June and July in turn.
        return np.asarray(before + np.where(is_unknown, middle, months))

    def all_notes(self) -> list[Note]:
        """Those of the file, and of what was made of it."""
        guessed = [
            Note(
                "months_unknown",
                f"In {self.dataset.name}, {count:,} dates have a year and no month in {column}. "
                "They are put in the middle of that year.",
            )
            for column, count in self.guessed.items()
            if count
        ]
        return [*self.dataset.notes, *self.notes, *guessed]

    def answers(self, entry: Entry) -> np.ndarray:
        """A choice or a number as text, with '' for a blank. A code with no meaning is refused."""
        for label in entry.labels:
            self._check(label)
        cells = self._cells(entry.columns[0])
        if entry.usual_labels:
            cells = self._recoded(entry, cells)
        answers = self.by_rules(entry, cells)
        is_open = (answers == "") & ~cells.hold((None,))
        if entry.kind.name == "number":
            is_number = is_open & cells.hold(((entry.kind.lowest, entry.kind.highest),))
            answers[is_number] = cells.numbers[cells.rows][is_number].astype(int).astype(str)
            is_open &= ~is_number
        if entry.otherwise is None:
            fault = f"has no meaning in {entry.name}. List it in the codes, if only as {UNKNOWN}"
            self._refuse(entry, cells, is_open, fault)
        elif entry.otherwise == UNKNOWN and is_open.any():
            firsts = np.flatnonzero(is_open)[np.unique(cells.rows[is_open], return_index=True)[1]]
            detail = (
                f"In {self.dataset.name}, {is_open.sum():,} rows have no known {entry.name}: "
                f"{cells.name} is {', '.join(map(cells.shown, firsts[:8]))}."
            )
            is_dimension = entry.name in DIMENSIONS and bool(entry.usual_labels)
            self.notes.append(
                Note("codes_not_mapped", detail, "warning" if is_dimension else "info")
            )
        answers[is_open] = entry.otherwise
        return answers

    def _recoded(self, entry: Entry, cells: Cells) -> Cells:
        """Put codes in place of words. A label that is usual for another answer is refused.

        Countries have their own kinds of residence, so there such a label decides.
        """
        by_label, is_labelled = (
            wording.by_usual_labels(cells, entry),
            np.array(cells.wordings()) != "",
        )
        self.unchecked.update([cells.name] * bool((~is_labelled & (cells.numbers == 1)).any()))
        as_coded = replace(
            cells, numbers=np.where(np.isnan(cells.numbers), by_label, cells.numbers)
        )
        as_labelled = replace(cells, numbers=np.where(np.isnan(by_label), cells.numbers, by_label))
        coded, labelled = (self.by_rules(entry, one) for one in (as_coded, as_labelled))
        is_unlisted = (coded == "") & ~cells.hold((None,))
        coded, labelled = (
            np.where(one == "", entry.otherwise or "", one) for one in (coded, labelled)
        )
        if entry.name == "residence" and (is_unlisted | (coded != labelled)).any():
            return replace(cells, numbers=np.where(is_labelled, by_label, cells.numbers))
        if (coded != labelled).any():
            row = int((coded != labelled).argmax())
            raise InputError(
                f"{entry.place}: in {self.dataset.name}, code {cells.shown(row)} of {cells.name} "
                f"should mean {entry.name}: {coded[row] or UNKNOWN}, and its label says "
                f"{labelled[row]}. {_OWN_CODES}"
            )
        return as_coded

    def _cells(self, column: Column) -> Cells:
        name = self.name_of(column) or next(filter(self._is_there, column.names))
        return Cells.of(self.dataset, name)

    def _is_there(self, name: str) -> bool:
        return name in self.dataset.table.column_names

    def by_rules(self, entry: Entry, own: Cells | None = None) -> np.ndarray:
        """The value of the first rule that each row meets, or ''. `own` stands for its column."""
        values = np.full(self.dataset.table.num_rows, "", object)
        columns = {column.names: column for rule in entry.rules for column, _ in rule.tests}
        cells = {n: self._cells(one) for n, one in columns.items() if any(map(self._is_there, n))}
        cells |= {names: own for names in cells if own and own.name == cells[names].name}
        for rule in reversed(entry.rules):
            if all(column.names in cells for column, _ in rule.tests):
                met = [cells[column.names].hold(codes) for column, codes in rule.tests]
                values[np.logical_and.reduce(met)] = rule.value
        return values

    def _whole_numbers(self, entry: Entry, column: Column, ruled: np.ndarray) -> np.ndarray:
        cells = self._cells(column)
        numbers = cells.numbers[cells.rows]
        is_odd = (numbers % 1 != 0) & ~cells.hold((None,)) & (ruled == "")
        self._refuse(entry, cells, is_odd, "is not a century-month code, a year or a month")
        return np.asarray(numbers)

    def _check(self, label: Label) -> None:
        if not self.name_of(label.column):
            return
        cells, number = self._cells(label.column), numerals.parse(label.code)
        code = label.code if number is None else f"{number:.0f}"
        found = cells.labels.get(code, code)
        if found == code:
            self.unchecked.update([cells.name] if code in cells.codes() else [])
        elif not label.words.match(found.removeprefix(f"{code}.")):
            raise InputError(
                f"{label.place}: code {code} of {cells.name} should be labelled "
                f"'{label.words.typed}', but {self.dataset.name} has '{found}'. {_OWN_CODES}"
            )

    def _refuse(self, entry: Entry, cells: Cells, is_bad: np.ndarray, fault: str) -> None:
        if is_bad.any():
            row = int(is_bad.argmax())
            raise InputError(
                f"{entry.place}: {self.dataset.place(row, cells.name)} has {cells.shown(row)} "
                f"({is_bad.sum():,} such rows), which {fault}."
            )
