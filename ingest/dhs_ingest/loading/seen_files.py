"""The memory of files already dealt with, so that an unchanged folder is not read again."""

from collections.abc import Sequence
from pathlib import PurePath

import duckdb

from dhs_ingest.errors import OtherFileError
from dhs_ingest.files.finding import Source, printable
from dhs_ingest.files.names import refuse_by_name
from dhs_ingest.options import Options, Outcome


def split(
    connection: duckdb.DuckDBPyConnection, sources: Sequence[Source], options: Options
) -> tuple[list[Outcome], list[Source]]:
    """The outcomes of files that have not changed, and the files that must be read."""
    if options.replace or options.survey_id or options.mapping:
        return [], list(sources)
    rows = connection.execute(
        "select path, signature, list(distinct message order by message), count(survey_id) > 0 "
        "from raw.seen_files group by all"
    ).fetchall()
    seen = {(path, signature): rest for path, signature, *rest in rows}
    outcomes, pending = [], []
    for source in sources:
        if not source.is_explicit and (skipped := _skipped_by_name(source)):
            outcomes.append(skipped)
            continue
        key = (source.key, source.signature()) if source.path.is_file() else ("", "")
        messages, is_loaded = seen.get(key, ([], False))
        if is_loaded or (messages and not source.is_explicit):
            outcomes += [Outcome("unchanged" if is_loaded else "skipped", m) for m in messages]
        else:
            pending.append(source)
    return outcomes, pending


def _skipped_by_name(source: Source) -> Outcome | None:
    name = printable(source.path.name)
    try:
        refuse_by_name(name, name)
    except OtherFileError as error:
        return Outcome("skipped", str(error))
    return None


def remember(
    connection: duckdb.DuckDBPyConnection, key: str, signature: str, outcomes: Sequence[Outcome]
) -> None:
    """Record a file's outcomes. One with a failure is tried again the next time."""
    connection.execute("delete from raw.seen_files where path = ?", [key])
    if any(outcome.status == "failed" for outcome in outcomes):
        return
    survey_ids = sorted({name for outcome in outcomes for name in outcome.survey_ids})
    messages = [outcome.message for outcome in outcomes]
    if survey_ids:
        shown = ", ".join(survey_ids[:3]) + (" and others" if len(survey_ids) > 3 else "")
        messages = [f"{PurePath(key).name} is already loaded, as {shown}."]
    connection.execute(
        "insert into raw.seen_files select survey_id, $1, $2, message "
        "from unnest($4::varchar[]) as a (message) "
        "left join unnest($3::varchar[]) as b (survey_id) on true",
        [key, signature, survey_ids, messages],
    )
