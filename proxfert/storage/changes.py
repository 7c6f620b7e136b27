"""What has changed since the last build, in words, for whoever shares its figures."""

import json
from collections.abc import Iterator
from pathlib import Path

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from dhs_ingest.files.finding import sha256
from proxfert.settings import yaml_file
from proxfert.storage import ledger


def since_last_build(connection: DuckDBPyConnection, config: Path | None) -> list[str]:
    """The settings, their files and the mappings that differ. `config` is the settings file that the user named."""
    edited = [f"the mapping {Path(path).name}" for path in ledger.edited_mappings(connection)]
    edited += [
        Path(path).name
        for path, digest in ledger.named_files(connection).items()
        if Path(path).is_file() and sha256(Path(path)) != digest
    ]
    return [*_settings(connection, config), *edited]


def language(connection: DuckDBPyConnection, config: Path | None) -> str | None:
    """That of the settings file as it is now: no build depends on it."""
    try:
        return yaml_file.read(_file(connection, config)).language
    except InputError:  # `since_last_build` says so.
        return None


def _file(connection: DuckDBPyConnection, config: Path | None) -> Path | None:
    here = yaml_file.DEFAULT_PATH
    return config or (here if here.is_file() else ledger.last_config(connection))


def _settings(connection: DuckDBPyConnection, config: Path | None) -> Iterator[str]:
    built = ledger.recorded(connection, "as_given")
    here, path = yaml_file.DEFAULT_PATH, _file(connection, config)
    was_here = ledger.recorded(connection, "config_path") == str(here.resolve())
    if not (built and (path or was_here)):
        return
    try:
        now = yaml_file.read(path).model_dump(mode="json")
    except InputError:
        yield f"{path}, which cannot be read now"
        return
    if names := [name for name, value in json.loads(built).items() if now[name] != value]:
        yield f"{', '.join(names)} in {path or here}"
