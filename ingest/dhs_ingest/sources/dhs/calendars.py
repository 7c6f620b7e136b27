"""The reproductive calendar: columns of 80 characters, the latest month first.

The months after the interview are blanks in front, which spreadsheets and CSV readers trim.
"""

import re
from collections.abc import Collection
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.dhs.variables import EVENTS_CALENDAR, REASONS_CALENDAR

_LENGTH = 80
_WITNESSES = ("v017", "v018", "v019")  # Each shows how long a woman's calendar is.
_MOST_UNPLACED = 0.01
_EPISODE = re.compile(r"([^ 0PBT])\1*")


def lined_up(dataset: Dataset, outcomes: str | None) -> Dataset:
    """Give each column its blanks back. `outcomes` is the one that tells terminations apart."""
    if not any(map(dataset.has, _WITNESSES)):
        return dataset
    for name in dict.fromkeys([EVENTS_CALENDAR, REASONS_CALENDAR, outcomes or EVENTS_CALENDAR]):
        if not (dataset.has(name) and _is_trimmed(texts := dataset.table[name])):
            continue
        if name == EVENTS_CALENDAR or pc.any(pc.ends_with(texts, " ")).as_py():
            padded = pc.utf8_lpad(texts, _LENGTH)  # It ends where it did.
            dataset = dataset.with_column(name, padded)
        elif name == outcomes:
            dataset = _on_terminations(dataset, name)
        else:
            dataset = _on_episodes(dataset)
        if dataset.has(name):
            detail = (
                f"{name} in {dataset.name} had lost its leading blanks, and was lined up again."
            )
            dataset = dataset.noting(Note("calendar_lined_up", detail))
    return dataset


def _is_trimmed(texts: pa.ChunkedArray) -> bool:
    has_blanks = pc.any(pc.starts_with(texts, " ")).as_py()
    return not has_blanks and pc.min(pc.utf8_length(texts)).as_py() < _LENGTH


def _with_events(dataset: Dataset, column: str) -> list[tuple[str | None, str]]:
    texts = dataset.table[column].to_pylist()
    has_events = dataset.has(EVENTS_CALENDAR)
    events = dataset.table[EVENTS_CALENDAR].to_pylist() if has_events else [None] * len(texts)
    return [(text, months or "") for text, months in zip(texts, events, strict=True)]


def _placed(text: str, places: Collection[int]) -> str | None:
    """The text where each of its letters meets one of the places, if only one shift does that."""
    letters = [at for at, letter in enumerate(text) if letter != " "]
    starts = [start for start in places if all(start + at in places for at in letters)]
    return " " * starts[0] + text if len(starts) == 1 else None


def _on_terminations(dataset: Dataset, column: str) -> Dataset:
    placed = []
    for row, (text, months) in enumerate(_with_events(dataset, column)):
        ends = {at for at, event in enumerate(months) if event == "T"}
        placed.append(text and _placed(text, ends))
        if text and not placed[-1]:
            raise InputError(
                f"{dataset.place(row, column)}: the calendar has lost its leading blanks, and "
                f"{EVENTS_CALENDAR} does not show where it belongs, so its dates are unknown. "
                "Give the original recode, or save the column with its blanks."
            )
    return dataset.with_column(column, pa.array(placed, pa.string()))


def _on_episodes(dataset: Dataset) -> Dataset:
    """A reason stands in the last month of use. That is seldom the month of the interview."""
    placed, given = [], 0
    for text, months in _with_events(dataset, REASONS_CALENDAR):
        ends = {run.start() for run in _EPISODE.finditer(months)} if text else set()
        interview = len(months) - len(months.lstrip())
        placed.append(text and (_placed(text, ends - {interview}) or _placed(text, ends)))
        given += bool(text)
    unplaced = given - sum(map(bool, placed))
    if unplaced <= _MOST_UNPLACED * given:
        return dataset.with_column(REASONS_CALENDAR, pa.array(placed, pa.string()))
    detail = (
        f"{REASONS_CALENDAR} in {dataset.name} has lost its blanks, and the reasons of {unplaced:,} "
        "women fit no one month, so it is left out. For discontinuation by reason, give the "
        "original recode, or save the column with its blanks."
    )
    noted = dataset.noting(Note("variable_left_out", detail, "warning"))
    return replace(noted, table=dataset.table.drop_columns(REASONS_CALENDAR))
