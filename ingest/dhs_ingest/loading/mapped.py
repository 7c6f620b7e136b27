"""Puts a mapped survey into the warehouse, unless it is there as it is."""

import datetime
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np
import pyarrow.compute as pc

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Note
from dhs_ingest.loading.mapped_files import Part
from dhs_ingest.options import Options, Outcome
from dhs_ingest.sources.dhs import codes, identity
from dhs_ingest.sources.mapped import joined, pregnancies, wide, women
from dhs_ingest.sources.mapped.answers import Sheet
from dhs_ingest.sources.mapped.entries import LAST_BIRTH, REGION_LABELS
from dhs_ingest.sources.mapped.shape import Mapping, Section
from dhs_ingest.store import surveys as store
from dhs_ingest.store.schema import FORMAT_VERSION

_FIRST_SURVEY_YEAR = 1950


@dataclass(frozen=True)
class Held:
    """A mapped survey that is loaded: the id that its mapping gave, and its files by kind."""

    survey_id: str
    id_in_mapping: str | None
    paths: dict[str, str]
    hashes: dict[str, str]


def held(connection: store.Connection) -> list[Held]:
    """Every mapped survey."""
    rows = connection.execute(
        "select survey_id, id_in_mapping, map(list(kind), list(path)), map(list(kind), list(sha256)) "
        "from raw.mapped_surveys join raw.files using (survey_id) group by all order by survey_id"
    )
    return [Held(*row) for row in rows.fetchall()]


def land(
    connection: store.Connection, mapping: Mapping, parts: dict[str, Part], options: Options
) -> Outcome:
    """Load one survey. Every refusal comes before the first write."""
    name = parts["women"].dataset.name
    alike = [one for one in held(connection) if one.hashes["women"] == parts["women"].sha256]
    same = next((one for one in alike if one.id_in_mapping == mapping.survey_id), None)
    survey_id = options.survey_id or (same.survey_id if same else mapping.survey_id)
    if survey_id is None:
        raise InputError(
            f"{name} is a {mapping.programme or 'mapped'} survey, and no variable names its country. "
            "Give it alone, with --survey-id: the DHS country code and the year, such as GH2017."
        )
    old = next((one for one in alike if one.survey_id == survey_id), None)
    hashes = {kind: part.sha256 for kind, part in parts.items()} | {"mapping": mapping.sha256}
    if old and old.hashes == hashes and not options.replace:
        paths = {kind: part.source.key for kind, part in parts.items()} | {"mapping": mapping.key}
        connection.executemany(  # They may have moved.
            "update raw.files set path = ? where survey_id = ? and kind = ?",
            [(path, survey_id, kind) for kind, path in paths.items()],
        )
        return Outcome("unchanged", f"{name} is already loaded, as {survey_id}.", (survey_id,))
    is_edit = old and (
        old.hashes["mapping"] != mapping.sha256 or old.hashes.items() <= hashes.items()
    )
    taken = connection.execute("from raw.surveys where survey_id = ?", [survey_id]).fetchall()
    if taken and not (is_edit or options.replace):
        raise InputError(
            f"{name} is survey {survey_id}, which is already loaded with other data. Give it with "
            "--replace to take that one's place, or with another --survey-id to keep both."
        )
    renamed = [
        one.survey_id
        for one in alike
        if one.paths["mapping"] == mapping.key and one.id_in_mapping != mapping.survey_id
    ]
    return _write(connection, survey_id, [survey_id, *renamed], mapping, parts, options)


def _write(
    connection: store.Connection,
    survey_id: str,
    displaced: list[str],
    mapping: Mapping,
    parts: dict[str, Part],
    options: Options,
) -> Outcome:
    datasets = [parts[kind].dataset for kind in mapping.sections() if kind != "births"]
    own = women.read(mapping, joined.women(mapping.women, datasets), options)
    variables = [name for name in own.table.column_names if name != LAST_BIRTH]
    sheets, history, table = [own.sheet], None, own.table.select(variables)
    if births := _births(mapping, parts, own):
        section, sheet, mothers = births
        sheets.append(sheet)
        is_whole = mapping.history_months is None
        history = pregnancies.read(section, sheet, own, mothers, is_whole=is_whole)
        variables += pregnancies.variables(section, sheet)
    elif LAST_BIRTH in own.table.column_names:
        history = pregnancies.of_last_births(own)
        variables.append(LAST_BIRTH)
    country = None if mapping.country else identity.country_in(survey_id)
    first, last = pc.min_max(own.table["interview_date"]).as_py().values()
    dates = _dated(survey_id, first, last, options)
    extras = sorted(options.extras_of(survey_id, country))
    further = codes.to_codes(own.sheet.dataset, extras, options.extra_texts)
    notes = _notes(mapping, sheets, dates.survey_year or 0, variables)

    key = {"survey_id": survey_id}
    store.remove(connection, displaced)
    survey = {
        "country_code": country,
        "country": mapping.country,
        "programme": mapping.programme,
        "survey_year": dates.survey_year,
        "first_month": dates.first_month,
        "last_month": dates.last_month,
        "is_demo": False,
    }
    design = {
        "id_in_mapping": mapping.survey_id,
        "youngest_age": mapping.ages[0],
        "oldest_age": mapping.ages[1],
        "postpartum_months": mapping.postpartum_months,
        "history_months": mapping.history_months,
        "months_to_gregorian": (dates.last_month or last) - last,
    }
    rows = {"births": history.num_rows if history else 0}
    files = [
        (kind, part.file_name, part.source.key, part.sha256, rows.get(kind, table.num_rows))
        for kind, part in parts.items()
    ]
    mapping_name = PurePath(mapping.key).name
    files.append(("mapping", mapping_name, mapping.key, mapping.sha256, 0))
    store.insert_rows(connection, "surveys", [key | survey])
    store.insert_rows(connection, "mapped_surveys", [key | design])
    store.add_mapped(connection, survey_id, table, history, variables)
    store.add_labels(connection, survey_id, {REGION_LABELS: own.regions})
    store.add_extras(connection, survey_id, further, extras)
    for file in files:
        row = dict(zip(("kind", "file_name", "path", "sha256", "row_count"), file, strict=True))
        row |= key | {"encoding": options.encoding, "read_by_format": FORMAT_VERSION}
        store.add_files(connection, [row], notes if row["kind"] == "women" else [])
    names = " and ".join(dict.fromkeys(sheet.dataset.name for sheet in sheets))
    message = f"{survey_id}: {own.table.num_rows:,} women from {names}, by {mapping_name}."
    return Outcome("loaded", message, (survey_id,), tuple(note.detail for note in notes))


def _births(
    mapping: Mapping, parts: dict[str, Part], own: women.Women
) -> tuple[Section, Sheet, np.ndarray | None] | None:
    if mapping.women.births:
        return wide.as_rows(mapping.women.births, own.sheet)
    if mapping.births and "births" in parts:
        return mapping.births, Sheet(parts["births"].dataset), None
    return None


def _dated(survey_id: str, first: int, last: int, options: Options) -> identity.Identity:
    """The Gregorian dates. In a calendar that is not known, the year comes from the id."""
    country = identity.country_in(survey_id)
    dates = identity.dated(country, None, first, last, options, survey_id)
    if _FIRST_SURVEY_YEAR <= (dates.survey_year or 0) <= datetime.date.today().year:
        return dates
    if not (named := identity.year_in(survey_id)):
        raise InputError(
            f"The interviews of {survey_id} fall in the year {identity.year_of(first)}. Check "
            "interview_date. If that is the country's own calendar, put the year in --survey-id."
        )
    shift = 12 * (named - identity.year_of(first))
    return identity.Identity(country, None, named, first + shift, last + shift)


def _notes(mapping: Mapping, sheets: list[Sheet], year: int, variables: list[str]) -> list[Note]:
    name = sheets[0].dataset.name
    notes = [note for sheet in sheets for note in sheet.all_notes()]
    if unchecked := sorted(set().union(*(sheet.unchecked for sheet in sheets))):
        detail = f"Codes of {', '.join(unchecked)} have no labels, so they could not be checked."
        notes.append(Note("labels_not_checked", detail, "warning"))
    if "births" not in variables:
        ci = "Ci rests on last births alone" if LAST_BIRTH in variables else "there is no Ci"
        detail = (
            f"{name} came with no birth history, such as MICS's bh.sav. So there is no TFR, Cm or "
            f"Ca, and {ci}. Give that file, if the survey has one."
        )
        notes.append(Note("no_birth_history", detail, "warning"))
    if year > (mapping.last_year or year):
        detail = (
            f"{name} is from {year}, and its mapping is for surveys up to {mapping.last_year}. "
            "Names change their meaning between rounds: check them against the questionnaire."
        )
        notes.append(Note("later_than_mapping", detail, "warning"))
    return notes
