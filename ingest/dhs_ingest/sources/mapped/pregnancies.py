"""The births or pregnancies file of a mapped survey, joined to its women."""

import numpy as np
import pyarrow as pa

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Note
from dhs_ingest.sources.joining import SLIPS
from dhs_ingest.sources.mapped.answers import Sheet
from dhs_ingest.sources.mapped.entries import LAST_BIRTH, LOSSES, NO_BIRTH, UNKNOWN
from dhs_ingest.sources.mapped.shape import Entry, Section
from dhs_ingest.sources.mapped.women import Women

_UNDATED = 0.05
_MISCOUNTED = 0.1


def read(
    section: Section, sheet: Sheet, women: Women, mothers: np.ndarray | None, *, is_whole: bool
) -> pa.Table:
    """The rows of raw.mapped_pregnancies. A history that `is_whole` must hold every birth.

    Without `mothers`, each one's row among the women, the ids tell.
    """
    own = {name: entry for name, entry in section.entries.items() if sheet.has(entry)}
    for name in section.entries.keys() & {"id", "date", "outcome"} - own.keys():
        where = section.entries[name].place
        raise InputError(f"{where}: {sheet.dataset.name} has no values for {name}. Check it.")
    is_event = sheet.by_rules(own["date"]) != NO_BIRTH
    if not is_event.any():
        raise InputError(f"{own['date'].place}: every date is {NO_BIRTH}. Check the codes.")
    sheet.dataset = sheet.dataset.keeping(is_event)
    mothers = _mothers(sheet, own["id"], women) if mothers is None else mothers[is_event]
    answers = {
        name: sheet.answers(own[name]) if name in own else np.full(len(mothers), default, object)
        for name, default in (("outcome", "live_birth"), ("children", ""), ("gestation_months", ""))
    }
    interviews = women.table["interview_date"].to_numpy()[mothers]
    dates = sheet.dates(own["date"], interviews)
    has_ended = (mothers >= 0) & (answers["outcome"] != "still_pregnant")
    is_odd = has_ended & ~(
        (dates > women.table["birth_date"].to_numpy()[mothers])
        & (dates <= interviews)
        & ~np.isin(answers["outcome"], ["", UNKNOWN])
    )
    _leave_out(sheet, own["date"], is_odd, _UNDATED, "have no outcome, or no date in her life")
    children = np.array([int(text) if text.isdigit() else 1 for text in answers["children"]], int)
    if is_whole and "children_ever_born" in women.table.column_names:
        is_birth = has_ended & (answers["outcome"] == "live_birth")
        _check_count(section, sheet, women, np.repeat(mothers[is_birth], children[is_birth]))
    columns = {
        "row_number": 1 + mothers,
        "date": np.nan_to_num(dates).astype(int),
        "outcome": answers["outcome"],
        "children": children,
        "gestation_months": answers["gestation_months"],
    }
    return pa.table(columns).filter(has_ended & ~is_odd)


def of_last_births(women: Women) -> pa.Table:
    """The same rows from each woman's last birth, for a survey that has no history."""
    dates, born, asked = (
        women.table[name].to_numpy() for name in (LAST_BIRTH, "birth_date", "interview_date")
    )
    rows = np.flatnonzero((dates > born) & (dates <= asked))
    is_dated = ~np.isnan(dates)
    if is_dated.sum() - len(rows) > _UNDATED * is_dated.sum():
        raise InputError(
            f"{women.sheet.dataset.name} has {is_dated.sum() - len(rows):,} last births outside "
            f"the woman's life. Check {LAST_BIRTH} in the mapping, or give the birth history."
        )
    columns = {
        "row_number": 1 + rows,
        "date": dates[rows].astype(int),
        "outcome": np.full(len(rows), "live_birth"),
        "children": np.ones(len(rows), int),
    }
    return pa.table(columns)


def variables(section: Section, sheet: Sheet) -> list[str]:
    """What the history tells, in the words of the seed fact_variables."""
    outcome, gestation = (section.entries.get(name) for name in ("outcome", "gestation_months"))
    told = {rule.value for rule in outcome.rules} | {outcome.otherwise} if outcome else set()
    return [
        "births",
        *(f"{loss}s" for loss in LOSSES if loss in told),
        *["losses"] * ("other_loss" in told or told.issuperset(LOSSES)),
        *["gestation_months"] * bool(gestation and sheet.has(gestation)),
    ]


def _mothers(sheet: Sheet, entry: Entry, women: Women) -> np.ndarray:
    rows = {key: row for row, key in enumerate(() if women.ids is None else women.ids) if key}
    ids = sheet.keys(entry)
    mothers = np.array([rows.get(key, -1) for key in ids], int)
    is_stray = (mothers < 0) & np.array([key not in women.ids_left_out for key in ids], bool)
    _leave_out(sheet, entry, is_stray, SLIPS, "belong to no woman of the women's file")
    return mothers


def _leave_out(sheet: Sheet, entry: Entry, is_odd: np.ndarray, most: float, fault: str) -> None:
    if not is_odd.any():
        return
    dataset = sheet.dataset
    what = f"{is_odd.sum():,} of the {len(is_odd):,} rows of {dataset.name} {fault}"
    if is_odd.mean() > most:
        raise InputError(
            f"{entry.place}: {what}, such as row {dataset.line(int(is_odd.argmax()))}. Check "
            f"{entry.name}, and that both files are whole and of one survey."
        )
    sheet.notes.append(Note("births_left_out", f"{what}, and are left out.", "warning"))


def _check_count(section: Section, sheet: Sheet, women: Women, mothers: np.ndarray) -> None:
    said = women.table["children_ever_born"].fill_null("").to_pylist()
    is_known = np.array(list(map(str.isdigit, said)))
    born, listed = sum(int(text) for text in said if text.isdigit()), is_known[mothers].sum()
    if abs(listed - born) > _MISCOUNTED * born:
        raise InputError(
            f"{section.place}: {sheet.dataset.name} has {listed:,} births, and the women report "
            f"{born:,} children ever born. Give the whole file. If it has recent births only, add "
            "`months` to its section; if it has other pregnancies too, add `outcome`."
        )
