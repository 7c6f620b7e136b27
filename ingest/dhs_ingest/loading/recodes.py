"""Puts a parsed recode into the warehouse, unless it is there or another file holds its place."""

from dataclasses import asdict, replace

from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.loading import companions, module_files, overlaps
from dhs_ingest.loading.parsing import Parsed
from dhs_ingest.options import Options, Outcome
from dhs_ingest.sources.dhs import calendars
from dhs_ingest.sources.dhs.identity import Identity, identify, year_of
from dhs_ingest.store import surveys as store
from dhs_ingest.store.surveys import Connection


def land(
    connection: Connection, parsed: Parsed, options: Options, settled: set[tuple[str, str]]
) -> list[Outcome]:
    """Load one survey's recode. Every refusal comes before the first write.

    `settled` has the survey and kind of this run's files, which even --replace leaves alone.
    """
    survey_id = options.survey_id or _loaded_as(connection, parsed)
    identity = identify(parsed.dataset, parsed.file_name, replace(options, survey_id=survey_id))
    displaced: dict[str, str] = {}
    if parsed.kind != "women":
        survey_ids = companions.surveys_of(connection, parsed, identity, survey_id)
    else:
        survey_ids = [survey_id or _own_id(parsed, identity)]
        parsed = with_calendar(parsed, survey_ids[0], options)
        if survey_id is None:
            displaced = overlaps.combined_surveys(connection, parsed, identity)
    outcomes = []
    for key in survey_ids:
        may_replace = key in displaced or (options.replace and (key, parsed.kind) not in settled)
        may_replace |= module_files.completes(connection, key, parsed)
        if _is_loaded(connection, key, parsed, may_replace=may_replace):
            message = f"{parsed.dataset.name} is already loaded, as {key}."
            outcomes.append(Outcome("unchanged", message, (key,)))
            continue
        if others := sorted(displaced.keys() - {key}):
            store.remove(connection, others)
        if parsed.kind == "women":
            store.insert_rows(connection, "surveys", [_survey_row(key, parsed, identity, options)])
        add(connection, key, identity.country_code, parsed, options)
        what = "women" if parsed.kind == "women" else "households"
        message = f"{key}: {parsed.dataset.table.num_rows:,} {what} from {parsed.dataset.name}."
        notes = (*displaced.values(), *(note.detail for note in parsed.dataset.notes))
        outcomes.append(Outcome("loaded", message, (key,), notes))
    return outcomes


def with_calendar(parsed: Parsed, survey_id: str, options: Options) -> Parsed:
    """The recode with its calendar lined up."""
    outcomes = options.abortion_calendars.get(survey_id)
    return replace(parsed, dataset=calendars.lined_up(parsed.dataset, outcomes))


def add(
    connection: Connection, survey_id: str, country: str | None, parsed: Parsed, options: Options
) -> None:
    """Write a recode's rows, labels and notes."""
    dataset = parsed.dataset
    store.add_microdata(connection, survey_id, parsed.kind, dataset)
    store.add_files(connection, [parsed.file_row(survey_id, dataset.table.num_rows)], dataset.notes)
    module_files.record(connection, survey_id, parsed)
    if parsed.kind == "women":
        store.add_extras(
            connection, survey_id, dataset, sorted(options.extras_of(survey_id, country))
        )


def _own_id(parsed: Parsed, identity: Identity) -> str:
    if identity.country_code is None:
        raise InputError(
            f"{parsed.dataset.name} has no v000 and no DHS file name, so its country is unknown. "
            "Load it with an id such as --survey-id KE2014."
        )
    return f"{identity.country_code}{identity.survey_year}"


def _survey_row(
    key: str, parsed: Parsed, identity: Identity, options: Options
) -> dict[str, object]:
    return asdict(identity) | {
        "survey_id": key,
        "area": parsed.area,
        "last_year": identity.last_month and year_of(identity.last_month),
        "programme": "DHS",
        "is_demo": options.is_demo,
    }


def _loaded_as(connection: Connection, parsed: Parsed) -> str | None:
    """The survey that has this very file. The hash is waited for only if one has as many rows."""
    alike = connection.execute(
        "select survey_id, sha256 from raw.files where kind != 'wealth' and row_count = ? "
        "and part is not distinct from ? order by survey_id",
        [parsed.dataset.table.num_rows, parsed.part],
    ).fetchall()
    return next((survey_id for survey_id, digest in alike if digest == parsed.sha256), None)


def _is_loaded(
    connection: Connection, survey_id: str, parsed: Parsed, *, may_replace: bool
) -> bool:
    """Whether the survey has this data. If it has other data, that is removed or the file refused."""
    held = connection.execute(
        "select file_name, sha256, part from raw.files where survey_id = ? and kind = ?",
        [survey_id, parsed.kind],
    ).fetchall()
    if not held:
        return False
    [(held_name, held_hash, held_part)] = held
    is_mapped = store.is_mapped(connection, survey_id)
    if may_replace and is_mapped:
        store.remove(connection, [survey_id])
        return False
    if may_replace:
        store.remove_file(connection, survey_id, parsed.kind)
        store.forget_files(connection, [survey_id])
        if parsed.kind == "women":
            connection.execute("delete from raw.surveys where survey_id = ?", [survey_id])
        return False
    if held_hash == parsed.sha256 and module_files.are_given(connection, survey_id, parsed):
        if held_part not in (None, parsed.part):
            raise InputError(
                f"{parsed.dataset.name} holds two surveys that would both be {survey_id}. "
                "Save the second as a file of its own, and load it with --survey-id."
            )
        connection.execute(  # It may have moved, and is read again for a further variable.
            "update raw.files set path = ? where survey_id = ? and kind = ?",
            [parsed.source.key, survey_id, parsed.kind],
        )
        module_files.record(connection, survey_id, parsed)
        return True
    if not is_mapped and store.holds(connection, survey_id, parsed.kind, parsed.dataset):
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
