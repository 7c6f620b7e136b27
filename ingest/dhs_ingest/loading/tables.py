"""Puts a parsed summary table into the warehouse."""

from pathlib import PurePath

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Note
from dhs_ingest.loading.parsing import Parsed
from dhs_ingest.options import Options, Outcome
from dhs_ingest.sources.published import indicators
from dhs_ingest.sources.tables import rows
from dhs_ingest.sources.tables.ages import Row
from dhs_ingest.store import surveys as store
from dhs_ingest.store.schema import FIRST_CHECKED_FORMAT


def land(
    connection: store.Connection, parsed: Parsed, options: Options, settled: set[tuple[str, str]]
) -> list[Outcome]:
    """Load a table whole. Each of its countries and years becomes a survey."""
    name, table = parsed.dataset.name, options.survey_id or PurePath(parsed.file_name).stem
    given, notes = rows.parse(parsed.dataset, options.methods, options.default_method)
    surveys: dict[str, dict[str, object]] = {}
    for number, row in enumerate(given, 1):
        country, year, kind = row.pop("country"), row.pop("year"), row.pop("kind")
        suffix = "" if kind in (None, "DHS") else f" {kind}"  # A malaria survey may share a year.
        row.update(survey_id=f"{table}:{country}:{year}{suffix}", row_number=number)
        surveys[row["survey_id"]] = {
            "survey_id": row["survey_id"],
            "country": country,
            "survey_year": year,
            "last_year": row.pop("last_year"),
            "summary_table": table,
            "programme": kind and "DHS",
            "is_demo": options.is_demo,
        }
    compared = [name for name in given[0] if name != "row_number"]
    held = connection.execute(
        f"select sha256, read_by_format, survey_id, {', '.join(compared)} from raw.summary_rows "
        "join raw.surveys using (survey_id) join raw.files using (survey_id) "
        "where summary_table = ? order by row_number",
        [table],
    ).fetchall()
    held_ids = sorted({row[2] for row in held})
    is_same = [row[3:] for row in held] == [tuple(map(row.get, compared)) for row in given]
    is_outdated = bool(held) and held[0][1] < FIRST_CHECKED_FORMAT
    if is_same and not is_outdated:
        return [Outcome("unchanged", f"{name} is already loaded.", tuple(surveys))]
    may_replace = options.replace and not any((key, "summary") in settled for key in held_ids)
    if held and not (may_replace or is_same or held[0][0] == parsed.sha256):
        raise InputError(
            f"{name} differs from the table '{table}' that is already loaded. Load it with "
            "--replace to take that one's place, or rename the file to keep both."
        )
    if held:
        store.remove(connection, held_ids)
    notes = [*parsed.dataset.notes, *notes]
    store.insert_rows(connection, "summary_rows", given)
    store.insert_rows(connection, "surveys", list(surveys.values()))
    published = [row for row in given if surveys[row["survey_id"]]["programme"]]
    lacks = _lacks(name, published)
    for note in {None, *lacks.values()}:
        files = [parsed.file_row(key, len(given)) for key in surveys if lacks.get(key) == note]
        store.add_files(connection, files, [*notes, note] if note else notes)
    notes += dict.fromkeys(lacks.values())
    message = f"{table}: {len(given):,} summary rows from {name}."
    return [Outcome("loaded", message, tuple(surveys), tuple(note.detail for note in notes))]


def _lacks(name: str, published: list[Row]) -> dict[str, Note]:
    """For each published survey that lacks an input of the model, the indicators to download."""
    figures: dict[str, set[str]] = {}
    for row in published:
        given = figures.setdefault(row["survey_id"], set())
        given.update(method["contraceptive"] for method in row["mix"] or ())
        for part in (row, *(row["ages"] or ())):
            given.update(figure for figure in part if part[figure] is not None)
    detail = f"A survey in {name} lacks inputs. Download these too, into the same file:"
    return {
        key: Note("indicators_missing", f"{detail} {lacking}.", "warning")
        for key, given in figures.items()
        if (lacking := indicators.to_download(given))
    }
