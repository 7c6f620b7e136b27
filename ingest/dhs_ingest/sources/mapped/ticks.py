"""A woman's contraceptive, from one column for each method. Labels tell which method that is."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from dhs_ingest import numerals
from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Note
from dhs_ingest.options import Contraceptive
from dhs_ingest.sources.mapped.answers import Sheet
from dhs_ingest.sources.mapped.cells import Cells
from dhs_ingest.sources.mapped.entries import KIND_UNKNOWN
from dhs_ingest.sources.mapped.shape import Entry, Tick, Words
from dhs_ingest.sources.mapped.wording import NO_ANSWER
from dhs_ingest.text import plain

_YES = Words("yes|oui|si|sim|true|mentioned")
_NO = Words("no|non|nao|false|not mentioned")


def contraceptives(sheet: Sheet, entry: Entry, known: Sequence[Contraceptive]) -> np.ndarray:
    """Each woman's answer. Of a user's methods a modern one counts first, then the earliest."""
    answers = sheet.answers(entry)
    is_open = answers == KIND_UNKNOWN
    ranks = {KIND_UNKNOWN: 1} | {one.name: 0 if one.is_modern else 2 for one in known}
    ticked = [one for tick in entry.ticks for one in _ticked(sheet, tick, known)]
    _refuse_marks_of_non_users(sheet, entry, ticked, answers == "none")
    unrecognised = []
    for method, has_it, shown in sorted(ticked, key=lambda one: ranks[one[0]]):
        if method == KIND_UNKNOWN and (is_open & has_it).any():
            unrecognised.append(f"{(is_open & has_it).sum():,} have {shown}")
        answers[is_open & has_it] = method
        is_open &= ~has_it
    if unknown := int((answers == KIND_UNKNOWN).sum()):
        unrecognised += [f"{is_open.sum():,} name none"] * bool(entry.ticks and is_open.any())
        which = f" ({'; '.join(unrecognised)})" if unrecognised else ""
        detail = (
            f"In {sheet.dataset.name}, {unknown:,} women use a method of unknown kind{which}. They "
            "count as users, neither modern nor traditional, with the mean effectiveness of the "
            "other users. If you know their methods, name them in a mapping."
        )
        sheet.notes.append(Note("method_not_recognised", detail, "warning"))
    return answers


def _refuse_marks_of_non_users(
    sheet: Sheet, entry: Entry, ticked: list[tuple[str, np.ndarray, str]], uses_none: np.ndarray
) -> None:
    """What most non-users have is no mark of a method, as where factors lost their labels."""
    for method, has_it, shown in ticked:
        if (has_it & uses_none).sum() > uses_none.sum() / 2:
            raise InputError(
                f"{entry.place}: in {sheet.dataset.name}, most women who use no method have {shown}, "
                f"which should mean {method}. Give the original file, or one that keeps its labels."
            )


def _ticked(
    sheet: Sheet, tick: Tick, known: Sequence[Contraceptive]
) -> Iterator[tuple[str, np.ndarray, str]]:
    """For each kind of mark in a column: its method, the rows that have it, and how it reads."""
    if not (name := sheet.name_of(tick.column)):
        return
    cells = Cells.of(sheet.dataset, name)
    titled = _recognised(sheet.dataset.titles.get(name, ""), known)
    marks = zip(cells.texts, cells.codes(), cells.wordings(), strict=True)
    for at, (text, code, said) in enumerate(marks):
        # R's factors give an empty cell a code, whose label is empty.
        if (code.isdecimal() and cells.labels.get(code) == "") or not _is_mark(text, said):
            continue
        if _says_nothing(said):
            sheet.unchecked.update([] if titled or tick.usual == KIND_UNKNOWN else [name])
            method = titled or tick.usual
        else:
            method = _recognised(said, known) or titled or KIND_UNKNOWN
        yield method, cells.rows == at, f"{name} '{said or text}'"


def _is_mark(text: str, said: str) -> bool:
    """A column has a letter, a yes, a 1 or the method's name. `?` is no answer."""
    if text in ("", "?") or (len(text) == 1 and text.isalpha()):
        return text.isalpha()
    if (number := numerals.parse(said or text)) is not None:
        return number == 1
    return any(map(str.isalpha, said)) and not (_NO.match(said) or NO_ANSWER.match(said))


def _says_nothing(said: str) -> bool:
    return sum(map(str.isalpha, said)) < 2 or _YES.match(said) or NO_ANSWER.match(said)


def _recognised(label: str, known: Sequence[Contraceptive]) -> str | None:
    """A label may begin with the question, and with the letter."""
    text = re.sub(r"^[a-z] ?[-.)] ", "", plain(label.rstrip(": ").rpartition(":")[2]))
    return next((one.name for one in known if re.search(one.label_pattern, text)), None)
