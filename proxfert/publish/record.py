"""What it takes to make an output again: the version, the settings, and the files. It has no path."""

import json
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from proxfert import __version__
from proxfert.publish import selection
from proxfert.settings.shape import Settings
from proxfert.storage import ledger


class Entry(NamedTuple):
    """`kind` is version, setting or file. A file's value is its SHA-256."""

    kind: str
    name: str
    value: str

    def __str__(self) -> str:
        shapes = {
            "version": "Made with {} {}.",
            "setting": "Setting {}: {}",
            "file": "File {}, SHA-256 {}",
        }
        return shapes[self.kind].format(self.name, self.value)


def entries(connection: DuckDBPyConnection, surveys: str = "surveys") -> list[Entry]:
    """The settings are those of the last build. Any that is not listed had its default."""
    [options] = selection.rows(connection, "from marts.method_options limit 1")
    settings = {name: options[name] for name in ("rate_window_months", "standard_errors")}
    given = Settings.model_validate_json(ledger.recorded(connection, "as_given") or "{}")
    settings |= given.model_dump(mode="json", exclude_defaults=True)
    files = connection.execute(
        f"select distinct parse_filename(file_name, 'both_slash'), sha256 from raw.files "
        f"where kind != 'other_module' and survey_id in (select survey_id from {surveys}) order by all"
    ).fetchall()
    return [
        Entry("version", "proxfert", __version__),
        *(
            Entry("setting", name, json.dumps(value, ensure_ascii=False))
            for name, value in settings.items()
        ),
        *(Entry("file", *file) for file in files),
    ]


def lines(connection: DuckDBPyConnection) -> list[str]:
    """The same, in words."""
    return list(map(str, entries(connection)))
