"""Reads a loaded file again: for variables that the settings add, an edited mapping, or a newer release."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from dhs_ingest.errors import InputError
from dhs_ingest.files import archives
from dhs_ingest.files.finding import Source
from dhs_ingest.loading import mapped, module_files, recodes, tables
from dhs_ingest.loading.mapped_files import Part, Picker
from dhs_ingest.loading.parsing import Parsed, join, parse
from dhs_ingest.options import Extra, Options
from dhs_ingest.sources.dhs import variables
from dhs_ingest.sources.dhs.identity import identify, year_of
from dhs_ingest.sources.mapped import files
from dhs_ingest.store import surveys as store
from dhs_ingest.store.schema import FIRST_CHECKED_FORMAT, FIRST_MAPPED_FORMAT, OTHER_MODULE

_NOT_READ_AGAIN = "not_read_again"
_RESULTS = {"vcal_2": "discontinuation by reason", "v626a": "unmet need", "v613": "wanted TFR"}


@dataclass(frozen=True)
class _Loaded:
    """A women's recode, or a summary table, as it stands in the warehouse."""

    name: str
    survey_ids: list[str]
    country_code: str | None
    is_demo: bool
    kind: str
    file_name: str
    path: str
    sha256: str
    encoding: str | None
    part: int | None
    read_by_format: int
    looked_for: list[str]

    @property
    def is_checked(self) -> bool:
        """Whether the release that read it made today's checks."""
        return self.read_by_format >= FIRST_CHECKED_FORMAT


def read_again(
    connection: store.Connection, options: Options, scratch: Path, say: Callable[[str], None]
) -> None:
    """Bring every survey up to date. One whose file is gone keeps what it has, with a note."""
    mapped_surveys = {one.survey_id: one for one in mapped.held(connection)}
    for loaded in _all_loaded(connection):
        wanted = (
            options.extras_of(loaded.name, loaded.country_code) if loaded.kind == "women" else {}
        )
        held = mapped_surveys.get(loaded.name)
        if loaded.kind == "women" and not held and loaded.is_checked:
            wanted = dict.fromkeys(variables.WOMEN, False) | wanted
        lacking = {name: needed for name, needed in wanted.items() if name not in loaded.looked_for}
        is_edited = held is not None and files.is_edited(
            held.paths["mapping"], held.hashes["mapping"]
        )
        is_old_mapping = held is not None and loaded.read_by_format < FIRST_MAPPED_FORMAT
        if not (lacking or is_edited or is_old_mapping) and loaded.is_checked:
            continue
        own = _options_for(connection, loaded, options)
        try:
            connection.begin()
            try:
                if held:
                    _map_again(connection, held, own, scratch, say)
                else:
                    _replace(connection, loaded, _parse(connection, loaded, own, scratch, say), own)
            except BaseException:
                connection.rollback()
                raise
            connection.commit()
        except InputError as error:
            if held and is_edited and held.paths["mapping"] not in files.shipped():
                raise InputError(f"The mapping of {loaded.name} was edited. {error}") from error
            if needed := sorted(name for name in lacking if lacking[name]):
                raise InputError(
                    f"The settings need {', '.join(needed)} from {loaded.file_name} "
                    f"({loaded.name}). {error}"
                ) from error
            _keep(connection, loaded, _lost(loaded, sorted(lacking), is_old_mapping), error, say)


def _all_loaded(connection: store.Connection) -> Iterator[_Loaded]:
    rows = connection.execute(
        """
        select
            coalesce(summary_table, survey_id) as name, list(survey_id), country_code, is_demo, kind,
            file_name, path, sha256, encoding, part, read_by_format, coalesce(looked_for, [])
        from raw.surveys join raw.files using (survey_id)
        left join (
            select survey_id, list(variable) as looked_for from raw.variables group by survey_id
        ) using (survey_id)
        where kind in ('women', 'summary')
        group by all order by name
        """
    ).fetchall()
    return (_Loaded(*row) for row in rows)


def _options_for(connection: store.Connection, loaded: _Loaded, options: Options) -> Options:
    """The survey keeps its id, and the variables that earlier settings asked for."""
    earlier = connection.execute(
        "select distinct variable from raw.extra_values where survey_id = ? and code is not null",
        [loaded.name],
    ).fetchall()
    return replace(
        options,
        extra_codes=(*options.extra_codes, *(Extra(name) for (name,) in earlier)),
        survey_id=None if loaded.part else loaded.name,
        replace=True,
        encoding=loaded.encoding,
        is_demo=loaded.is_demo,
    )


def _parse(
    connection: store.Connection,
    loaded: _Loaded,
    options: Options,
    scratch: Path,
    say: Callable[[str], None],
) -> Parsed:
    if held := module_files.held(connection, loaded.name):
        say(f"Reading the modules of {loaded.name} again ...")
        found = {one.sha256: one for one in module_files.read(held, options, scratch)}
        for module in held:
            if module.sha256 not in found and module.kind != OTHER_MODULE:
                raise _gone(module.path)
        own = [found[file.sha256] for file in held if file.sha256 in found]
        return join(own, options)[(loaded.part or 1) - 1]
    for file, source in _found_again(loaded.path, loaded.sha256, scratch):
        say(f"Reading {file.name} again, for {loaded.name} ...")
        return parse(file, source, options)[(loaded.part or 1) - 1]
    raise _gone(loaded.path)


def _found_again(
    path: str, digest: str, scratch: Path
) -> Iterator[tuple[archives.DataFile, Source]]:
    source = Source(Path(path), is_explicit=True)
    return ((file, source) for file, _ in archives.with_hashes(source.path, [digest], scratch))


def _gone(path: str) -> InputError:
    return InputError(
        f"{path} has moved or changed. Give the file again with `proxfert build PATH`, "
        "and add --replace if it has changed."
    )


def _map_again(
    connection: store.Connection,
    held: mapped.Held,
    options: Options,
    scratch: Path,
    say: Callable[[str], None],
) -> None:
    options = replace(options, mapping=held.paths["mapping"], survey_id=None)
    picker = Picker(options)
    [mapping] = picker.mappings
    paths = {kind: path for kind, path in held.paths.items() if kind in mapping.sections()}
    parts: list[Part] = []
    for kind, path in paths.items():
        for file, source in _found_again(path, held.hashes[kind], scratch):
            parts += filter(None, [picker.part(file, source)])
            break
        else:
            raise _gone(path)
    if mapping.survey_id in (None, held.id_in_mapping):
        options = replace(options, survey_id=held.survey_id)
    else:  # The new id must not take another survey's place.
        options = replace(options, replace=False)
    mapped.land(connection, *picker.survey(parts), options).tell(say)


def _replace(
    connection: store.Connection, loaded: _Loaded, parsed: Parsed, options: Options
) -> None:
    if loaded.kind == "summary":
        tables.land(connection, parsed, options, set())
        return
    parsed = recodes.with_calendar(parsed, loaded.name, options)
    identity = identify(parsed.dataset, parsed.file_name, options)
    store.remove_file(connection, loaded.name, "women")
    recodes.add(connection, loaded.name, loaded.country_code, parsed, options)
    last_month = identity.last_month or 0
    connection.execute(
        "update raw.surveys set phase = coalesce(?, phase), survey_year = ?, first_month = ?, "
        "last_month = ?, last_year = ?, area = ? where survey_id = ?",
        [
            *(identity.phase, identity.survey_year, identity.first_month),
            *(last_month, year_of(last_month), parsed.area, loaded.name),
        ],
    )


def _lost(loaded: _Loaded, lacking: list[str], is_old_mapping: bool) -> str:
    if is_old_mapping:
        return "Its methods could not be checked, nor births with no month added"
    if loaded.is_checked:
        stems = dict.fromkeys(re.sub(r"_\d\d$", "", name) for name in lacking)
        lost = f"{', '.join(stems) or 'Changes to its mapping'} could not be added"
        if losses := [what for name, what in _RESULTS.items() if name in lacking]:
            lost += f", so it has no {' and no '.join(losses)}"
        return lost
    if loaded.kind == "summary":
        return "It could not be checked for columns that were not read"
    return (
        "Its codes could not be checked against their labels, nor its women for repeats, nor "
        "who was asked the postpartum questions; and children ever born, ages at marriage and "
        "first sex, knowledge, strata, v528, the calendar, unmet need and wanted fertility "
        "could not be added"
    )


def _keep(
    connection: store.Connection,
    loaded: _Loaded,
    lost: str,
    cause: InputError,
    say: Callable[[str], None],
) -> None:
    detail = f"{loaded.name} stays as it was loaded. {lost}. {cause}"
    key = [loaded.survey_ids, _NOT_READ_AGAIN]
    held = connection.execute(
        "select detail from raw.notes where survey_id in ? and check_name = ?", key
    )
    if held.fetchone() != (detail,):
        say(f"Note: {detail}")
        connection.execute("delete from raw.notes where survey_id in ? and check_name = ?", key)
        connection.execute(
            "insert into raw.notes by name select unnest(?) as survey_id, ? as check_name, "
            "? as kind, ? as detail, 'warning' as severity",
            [*key, loaded.kind, detail],
        )
