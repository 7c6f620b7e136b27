"""The women's file of a mapped survey: who was interviewed, and what each answered."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.options import Options
from dhs_ingest.sources.dhs import codes
from dhs_ingest.sources.joining import SLIPS
from dhs_ingest.sources.mapped import entries, schooling, ticks
from dhs_ingest.sources.mapped.answers import Sheet
from dhs_ingest.sources.mapped.shape import Entry, Mapping

_SPLIT_CLUSTERS = 0.1


@dataclass(frozen=True)
class Women:
    """The rows of raw.mapped_women, and the same women as they stand in the file."""

    table: pa.Table
    sheet: Sheet
    ids: np.ndarray | None
    ids_left_out: set[str]
    regions: dict[int, str]


def read(mapping: Mapping, dataset: Dataset, options: Options) -> Women:
    """The interviewed women, each once."""
    own, sheet = mapping.women.entries, Sheet(dataset)
    for name, entry in own.items():
        if not sheet.has(entry) and (name in ("id", "interviewed") or _is_design(entry)):
            raise InputError(f"{entry.place}: {dataset.name} has no values for {name}. Check it.")
    everyone = set(sheet.keys(own["id"])) if "id" in own else set()
    if "interviewed" in own:
        _keep(sheet, sheet.answers(own["interviewed"]) == "yes", own["interviewed"])
    if "id" in own:
        _keep(sheet, _is_first(sheet, own["id"]), own["id"])
    _keep(sheet, _has_age(sheet, mapping), own["birth_date"])
    interviews = sheet.dates(own["interview_date"])
    columns = {"weight": pa.array(np.ones(len(interviews)))}
    regions: dict[int, str] = {}
    for name, entry in own.items():
        if name in ("id", "interviewed"):
            continue
        if not sheet.has(entry):
            if name == "weight":
                raise InputError(f"{entry.place}: no interviewed woman has a weight. Check it.")
            continue
        try:
            if name == "region":
                columns[name], regions = _regions(sheet, entry)
            elif (values := _column(sheet, entry, interviews, options)) is not None:
                columns[name] = values
        except InputError as error:
            if not (entry.is_optional and name in entries.DIMENSIONS):
                raise
            sheet.notes.append(
                Note("variable_left_out", f"There are no figures by {name}. {error}", "warning")
            )
    table = pa.table(columns)
    if not table["weight"].to_numpy().any():
        raise InputError(f"{own['weight'].place}: every weight is zero. Name another column.")
    if {"cluster", "stratum"} <= columns.keys():
        _check_nesting(table, own["cluster"])
    ids = sheet.keys(own["id"]) if "id" in own else None
    if ids is not None:
        table = table.append_column("case_id", pa.array(ids, pa.string(), mask=ids == ""))
    return Women(table, sheet, ids, everyone.difference(() if ids is None else ids), regions)


def _is_design(entry: Entry) -> bool:
    return not entry.is_optional and entry.name in ("cluster", "interview_date", "birth_date")


def _keep(sheet: Sheet, is_kept: np.ndarray, entry: Entry) -> None:
    if not is_kept.any():
        raise InputError(f"{entry.place}: no woman of {sheet.dataset.name} is left. Check it.")
    sheet.dataset = sheet.dataset.keeping(is_kept)


def _is_first(sheet: Sheet, entry: Entry) -> np.ndarray:
    """A repeat of a woman's row is dropped. Two that disagree are refused."""
    dataset, ids = sheet.dataset, sheet.keys(entry)
    _, firsts, groups = np.unique(ids, return_index=True, return_inverse=True)
    is_first = firsts[groups] == np.arange(len(ids))
    repeats = np.flatnonzero(~is_first)
    rows = (dataset.table.take(at).to_pylist() for at in (repeats, firsts[groups[repeats]]))
    for row, one, other in zip(repeats.tolist(), *rows, strict=True):
        if str(one) != str(other):
            raise InputError(
                f"{entry.place}: rows {dataset.line(firsts[groups[row]])} and {dataset.line(row)} "
                f"of {dataset.name} have one id, and disagree. Name all the columns of the id."
            )
    if len(repeats):
        detail = f"{dataset.name} repeats women in {len(repeats):,} rows. Each is taken once."
        sheet.notes.append(Note("repeated_women", detail))
    return np.asarray(is_first)


def _has_age(sheet: Sheet, mapping: Mapping) -> np.ndarray:
    """Whether her dates are known, and put her within a year of the ages that were sampled."""
    own, name = mapping.women.entries, sheet.dataset.name
    years = (sheet.dates(own["interview_date"]) - sheet.dates(own["birth_date"])) / 12
    youngest, oldest = mapping.ages
    fits = (years >= youngest - 1) & (years < oldest + 2)
    what = f"{(~fits).sum():,} women of {name} have no dates, or ages outside {youngest}-{oldest}"
    if (~fits).mean() > SLIPS:
        raise InputError(
            f"{mapping.ages_place}: {what}, as in row {sheet.dataset.line(int(fits.argmin()))}. "
            "Check ages, interview_date and birth_date, and leave out the women who were not "
            "interviewed. A date is a century-month code, or a year and a month."
        )
    if not fits.all():
        sheet.notes.append(Note("women_left_out", f"{what}, and are left out.", "warning"))
    return np.asarray(fits)


def _column(
    sheet: Sheet, entry: Entry, interviews: np.ndarray, options: Options
) -> pa.Array | None:
    if entry.kind.name == "weight":
        return pa.array(sheet.weights(entry))
    if entry.kind.name == "date":
        return pa.array(sheet.dates(entry, interviews), from_pandas=True).cast(pa.int32())
    if entry.name in entries.ANSWERS:
        if entry.name == "contraceptive":
            answers = ticks.contraceptives(sheet, entry, options.contraceptives)
        else:
            answers = (
                schooling.levels(sheet, entry) if entry.is_from_labels else sheet.answers(entry)
            )
        return pa.array(answers, pa.string(), mask=answers == "")
    keys = sheet.keys(entry)
    if (keys != "").all():
        return pa.array(1 + np.unique(keys, return_inverse=True)[1], pa.int32())
    fault = f"{(keys == '').sum():,} women of {sheet.dataset.name} have no {entry.name}"
    if not entry.is_optional:
        raise InputError(f"{entry.place}: {fault}. Name a column that every woman has.")
    sheet.notes.append(Note("variable_left_out", f"{fault}, so it is left out.", "warning"))
    return None


def _regions(sheet: Sheet, entry: Entry) -> tuple[pa.ChunkedArray, dict[int, str]]:
    column = sheet.name_of(entry.columns[0]) or ""
    coded = codes.to_codes(sheet.dataset, [column], frozenset())
    if not coded.has(column):
        raise InputError(f"{entry.place}: no woman has a region in {column}. Leave region out.")
    return coded.table[column], coded.labels.get(column, {})


def _check_nesting(table: pa.Table, cluster: Entry) -> None:
    strata = table.group_by("cluster").aggregate([("stratum", "count_distinct")])
    if (strata["stratum_count_distinct"].to_numpy() > 1).mean() > _SPLIT_CLUSTERS:
        raise InputError(
            f"{cluster.place}: the same clusters are in several strata. If they are numbered "
            "within each stratum, name both columns, as in `cluster: [stratum, psu]`."
        )
