"""The modules from which a survey was loaded: their record in raw.files, and reading them again."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from dhs_ingest.errors import InputError
from dhs_ingest.files import archives
from dhs_ingest.files.finding import Source
from dhs_ingest.loading.module_groups import place
from dhs_ingest.loading.parsing import Parsed, parse
from dhs_ingest.options import Options
from dhs_ingest.sources.dhs import modules
from dhs_ingest.store import surveys as store
from dhs_ingest.store.schema import MODULE, OTHER_MODULE


@dataclass(frozen=True)
class Held:
    """One module of a loaded survey."""

    survey_id: str
    kind: str
    path: str
    sha256: str
    encoding: str | None


def held(connection: store.Connection, survey_id: str | None = None) -> list[Held]:
    """The modules of one survey or of all, each survey's first one first."""
    rows = connection.execute(
        "select survey_id, kind, path, sha256, encoding from raw.files "
        "where kind in $1 and coalesce(survey_id = $2, true) "
        "qualify count(*) over (partition by survey_id) > 1 "
        "order by survey_id, list_position($1, kind), file_name, sha256",
        [["women", MODULE, OTHER_MODULE], survey_id],
    )
    return [Held(*row) for row in rows.fetchall()]


def record(connection: store.Connection, survey_id: str, parsed: Parsed) -> None:
    """Record a recode's modules, or the paths to which they have moved."""
    known = {file.sha256 for file in held(connection, survey_id)} if parsed.modules else set()
    for module in parsed.modules:
        if module.sha256 in known:
            connection.execute(
                "update raw.files set path = ? where survey_id = ? and sha256 = ?",
                [module.source.key, survey_id, module.sha256],
            )
        else:
            row = module.file_row(survey_id, module.dataset.table.num_rows)
            store.add_files(connection, [row], [])


def are_given(connection: store.Connection, survey_id: str, parsed: Parsed) -> bool:
    """Whether a recode has every module from which a loaded survey took variables."""
    needed = {file.sha256 for file in held(connection, survey_id) if file.kind != OTHER_MODULE}
    return parsed.kind != "women" or needed <= {one.sha256 for one in (parsed, *parsed.modules)}


def completes(connection: store.Connection, survey_id: str, parsed: Parsed) -> bool:
    """Whether a recode is a loaded survey's own modules, and one more with a variable that it lacks."""
    if not (parsed.modules and held(connection, survey_id)):
        return False
    lacking = connection.execute(
        "select variable from raw.variables where survey_id = ? and not is_present", [survey_id]
    ).fetchall()
    adds = any(parsed.dataset.has(name) for (name,) in lacking)
    return adds and are_given(connection, survey_id, parsed)


def recalled(
    connection: store.Connection, given: Sequence[Parsed], options: Options, scratch: Path
) -> list[list[Parsed]]:
    """The modules of each loaded survey to which the given ones may belong."""
    if not given or (options.replace and any(modules.is_first(one.dataset) for one in given)):
        return []
    folders = {place(one.source) for one in given}
    in_hand = {one.sha256: one for one in given}
    surveys = []
    files = held(connection, options.survey_id)
    for survey_id in dict.fromkeys(file.survey_id for file in files):
        own = [file for file in files if file.survey_id == survey_id]
        places = {place(Source(Path(file.path), is_explicit=False)) for file in own}
        if options.survey_id or folders & places or own[0].sha256 in in_hand:
            absent = [file for file in own if file.sha256 not in in_hand]
            found = in_hand | {one.sha256: one for one in read(absent, options, scratch)}
            if own[0].sha256 in found:
                surveys.append([found[file.sha256] for file in own if file.sha256 in found])
    return surveys


def read(files: Sequence[Held], options: Options, scratch: Path) -> Iterator[Parsed]:
    """Those of the modules that are still where they were, and unchanged."""
    encodings = {file.sha256: file.encoding for file in files}
    for path in dict.fromkeys(Path(file.path) for file in files):
        source = Source(path, is_explicit=False)
        with suppress(InputError, OSError):
            for file, digest in archives.with_hashes(path, encodings, scratch):
                yield from parse(file, source, replace(options, encoding=encodings[digest]))
