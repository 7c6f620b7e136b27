"""The reproductive calendar: 80 characters, the latest month first.

The months after the interview are blanks in front, which spreadsheets and CSV readers trim.
"""

import pyarrow as pa

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.dhs.variables import EVENTS_CALENDAR

_LENGTH = 80


def lined_up(dataset: Dataset, column: str) -> Dataset:
    """Give the calendar of events, and the one that tells terminations apart, their blanks back."""
    if not dataset.has("v017"):
        return dataset
    for name in filter(dataset.has, dict.fromkeys([EVENTS_CALENDAR, column])):
        texts = dataset.table[name].to_pylist()
        filled = [text for text in texts if text]
        if any(text[0] == " " for text in filled) or all(len(t) >= _LENGTH for t in filled):
            continue
        if name == EVENTS_CALENDAR or any(text[-1] == " " for text in filled):
            texts = [text and text.rjust(_LENGTH) for text in texts]  # It ends where it did.
        else:
            texts = _on_terminations(dataset, name, texts)
        detail = f"{name} in {dataset.name} had lost its leading blanks, and was lined up again."
        dataset = dataset.with_column(name, pa.array(texts, pa.string()))
        dataset = dataset.noting(Note("calendar_lined_up", detail))
    return dataset


def _on_terminations(dataset: Dataset, column: str, texts: list[str | None]) -> list[str | None]:
    """Trimmed at both ends, a text fits only where each of its letters meets a T."""
    has_events = dataset.has(EVENTS_CALENDAR)
    events = dataset.table[EVENTS_CALENDAR].to_pylist() if has_events else [None] * len(texts)
    placed: list[str | None] = []
    for row, (text, months) in enumerate(zip(texts, events, strict=True)):
        letters = [at for at, letter in enumerate(text or "") if letter != " "]
        ends = {at for at, event in enumerate(months or "") if event == "T"}
        starts = [start for start in ends if ends.issuperset(start + at for at in letters)]
        if text and len(starts) != 1:
            raise InputError(
                f"{dataset.place(row, column)}: the calendar has lost its leading blanks, and "
                f"{EVENTS_CALENDAR} does not show where it belongs, so its dates are unknown. "
                "Give the original recode, or save the column with its blanks."
            )
        placed.append(text and " " * starts[0] + text)
    return placed
