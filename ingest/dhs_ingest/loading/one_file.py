"""Puts a parsed file into the warehouse, unless it is there or another file holds its place."""

from dataclasses import asdict
from pathlib import PurePath

from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.loading import companions
from dhs_ingest.loading.parsing import Parsed
from dhs_ingest.options import Options, Outcome
from dhs_ingest.sources.dhs.identity import identify
from dhs_ingest.sources.dhs.variables import SUMMARY_FIGURES
from dhs_ingest.sources.tables import rows as summary
from dhs_ingest.store import surveys as store
from dhs_ingest.store.surveys import Connection


def land(
    connection: Connection, parsed: Parsed, options: Options, settled: set[tuple[str, str]]
) -> Outcome:
    """Load one file. Every refusal comes before the first write.

    `settled` has the survey and kind of this run's files, which even --replace leaves alone.
    """
    if parsed.kind == "summary":
        return _land_table(connection, parsed, options, settled)
    dataset, kind = parsed.dataset, parsed.kind
    survey_id = options.survey_id or _loaded_as(connection, parsed)
    identity = identify(dataset, parsed.file_name, options.calendars, survey_id)
    if survey_id is None and kind == "women":
        if identity.country_code is None:
            raise InputError(
                f"{dataset.name} has no v000 and no DHS file name, so its country is unknown. "
                "Load it with an id such as --survey-id KE2014."
            )
        survey_id = f"{identity.country_code}{identity.year}"
    if kind != "women" or survey_id is None:
        survey_id = companions.survey_of(connection, parsed, identity, survey_id)
    may_replace = options.replace and (survey_id, kind) not in settled
    if _is_loaded(connection, survey_id, parsed, may_replace):
        return Outcome(
            "unchanged", f"{dataset.name} is already loaded, as {survey_id}.", (survey_id,)
        )

    rows = dataset.table.num_rows
    store.add_microdata(connection, survey_id, kind, dataset)
    store.insert_rows(connection, "files", [parsed.file_row(survey_id, rows)])
    if kind == "women":
        store.add_extras(connection, survey_id, dataset, sorted(options.extras_of(survey_id)))
        survey = {"survey_id": survey_id, "survey_year": identity.year, "is_demo": options.is_demo}
        store.insert_rows(connection, "surveys", [survey | asdict(identity)])
    what = "women" if kind == "women" else "households"
    return Outcome("loaded", f"{survey_id}: {rows:,} {what} from {dataset.name}.", (survey_id,))


def _loaded_as(connection: Connection, parsed: Parsed) -> str | None:
    """The survey that has this very file. The hash is waited for only if one has as many rows."""
    alike = connection.execute(
        "select survey_id, sha256 from raw.files where row_count = ? order by survey_id",
        [parsed.dataset.table.num_rows],
    ).fetchall()
    return next((survey_id for survey_id, digest in alike if digest == parsed.sha256), None)


def _is_loaded(connection: Connection, survey_id: str, parsed: Parsed, may_replace: bool) -> bool:
    """Whether the survey has this data. If it has other data, that is removed or the file refused."""
    held = connection.execute(
        "select file_name, sha256 from raw.files where survey_id = ? and kind = ?",
        [survey_id, parsed.kind],
    ).fetchall()
    if not held:
        return False
    [(held_name, held_hash)] = held
    if may_replace:
        store.remove_file(connection, survey_id, parsed.kind)
        return False
    if held_hash == parsed.sha256:
        connection.execute(  # It may have moved, and is read again for a further variable.
            "update raw.files set path = ? where survey_id = ? and kind = ?",
            [parsed.source.key, survey_id, parsed.kind],
        )
        return True
    if store.holds(connection, survey_id, parsed.kind, parsed.dataset):
        if all(
            map(parsed.dataset.has, store.standard_variables(connection, survey_id, parsed.kind))
        ):
            return True
        raise OtherFileError(
            f"{parsed.dataset.name} is an extract of {survey_id}, which is already loaded from "
            f"{held_name}. To use the extract all the same, give it with --replace or --survey-id."
        )
    raise InputError(
        f"{parsed.dataset.name} is survey {survey_id}, which is already loaded with other data "
        f"from {held_name}. Give it alone, with --replace to take that one's place, or with "
        "--survey-id to keep both."
    )


def _land_table(
    connection: Connection, parsed: Parsed, options: Options, settled: set[tuple[str, str]]
) -> Outcome:
    name, table = parsed.dataset.name, options.survey_id or PurePath(parsed.file_name).stem
    surveys: dict[str, dict[str, object]] = {}
    rows = summary.parse(parsed.dataset, options.methods, options.default_method)
    for number, row in enumerate(rows, 1):
        country, year = row.pop("country"), row.pop("year")
        row.update(survey_id=f"{table}:{country}:{year}", row_number=number)
        surveys[row["survey_id"]] = {
            "survey_id": row["survey_id"],
            "country": country,
            "survey_year": year,
            "summary_table": table,
            "is_demo": options.is_demo,
        }
    columns = ("survey_id", "dimension", "category", "method", *SUMMARY_FIGURES)
    held = connection.execute(
        f"select {', '.join(columns)} from raw.summary_rows join raw.surveys using (survey_id) "
        "where summary_table = ? order by row_number",
        [table],
    ).fetchall()
    given = [tuple(row[column] for column in columns) for row in rows]
    if held == given:
        return Outcome("unchanged", f"{name} is already loaded.", tuple(surveys))
    may_replace = options.replace and not any((row[0], "summary") in settled for row in held)
    if held and not may_replace:
        raise InputError(
            f"{name} differs from the table '{table}' that is already loaded. Load it with "
            "--replace to take that one's place, or rename the file to keep both."
        )
    if held:
        store.remove(connection, sorted({row[0] for row in held}))
    store.insert_rows(connection, "summary_rows", rows)
    store.insert_rows(connection, "surveys", list(surveys.values()))
    store.insert_rows(connection, "files", [parsed.file_row(key, len(rows)) for key in surveys])
    return Outcome("loaded", f"{table}: {len(rows):,} summary rows from {name}.", tuple(surveys))
