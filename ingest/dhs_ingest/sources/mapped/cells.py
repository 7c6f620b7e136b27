"""A column as the rules see it: each distinct cell once, with its number, its text and its label."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dhs_ingest import numerals
from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.mapped.shape import Code, Words
from dhs_ingest.text import tidy


@dataclass(frozen=True)
class Cells:
    """`rows` gives each row's place among the distinct cells. A blank has the text ''."""

    name: str
    rows: np.ndarray
    texts: list[str]
    numbers: np.ndarray
    labels: dict[str, str]

    @classmethod
    def of(cls, dataset: Dataset, column: str, *, is_whole: bool = True) -> "Cells":
        """The cells of one of a dataset's columns."""
        try:
            values = dataset.table[column].cast(pa.string()).fill_null("")
        except pa.ArrowException as error:
            raise InputError(
                f"{dataset.name}, column {column} is neither numbers nor text. Save it as codes."
            ) from error
        distinct = pc.unique(values)
        texts = ["" if numerals.is_missing(text) else tidy(text) for text in distinct.to_pylist()]
        typed = [] if pa.types.is_floating(dataset.table[column].type) else [*filter(None, texts)]
        mark = dataset.thousands_mark(column, typed, is_whole=is_whole)
        numbers = np.array([numerals.parse(text, mark) for text in texts], float)
        labels = {str(code): label for code, label in dataset.labels.get(column, {}).items()}
        rows = np.asarray(pc.index_in(values, distinct).to_numpy(), int)
        return cls(column, rows, texts, numbers, labels | dataset.text_labels.get(column, {}))

    def codes(self) -> list[str]:
        """Each distinct cell in one spelling, so that 01 and 1.0 are both 1. Long ids stay text."""
        return [
            str(int(number)) if abs(number) < 2**53 and number == int(number) else text.lstrip("0")
            for text, number in zip(self.texts, self.numbers.tolist(), strict=True)
        ]

    def wordings(self) -> list[str]:
        """What each distinct cell says: its label, or its own text unless that is a number."""
        said = [
            self.labels.get(code, text if np.isnan(number) else "").removeprefix(f"{code}. ")
            for code, text, number in zip(self.codes(), self.texts, self.numbers, strict=True)
        ]
        return [words if text else "" for words, text in zip(said, self.texts, strict=True)]

    def shown(self, row: int) -> str:
        """A row's code, with its label."""
        code = self.codes()[self.rows[row]]
        return f"'{code}'" + (f" ({self.labels[code]})" if code in self.labels else "")

    def hold(self, codes: tuple[Code, ...]) -> np.ndarray:
        """Whether each row has one of these codes."""
        found = np.zeros(len(self.texts), bool)
        for code in codes:
            if isinstance(code, Words):
                labels = (self.labels.get(own, "") for own in self.codes())
                spellings = zip(self.texts, labels, strict=True)
                found |= [any(map(code.match, filter(None, both))) for both in spellings]
            elif code is None:
                found |= [not text for text in self.texts]
            else:
                found |= (code[0] <= self.numbers) & (self.numbers <= code[1])
        return np.asarray(found[self.rows])
