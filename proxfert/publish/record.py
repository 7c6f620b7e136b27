"""What it takes to make an output again: the version, the settings, and the files. It has no path."""

import json
from pathlib import Path
from typing import NamedTuple

from proxfert import __version__
from proxfert.publish.shared import Shared
from proxfert.publish.words import Words
from proxfert.settings.shape import Settings
from proxfert.storage import ledger


class Entry(NamedTuple):
    """`kind` is version, setting or file. A file's value is its SHA-256."""

    kind: str
    name: str
    value: str


def entries(shared: Shared, surveys: str = "surveys") -> list[Entry]:
    """The settings are those of the last build. Any that is not listed had its default."""
    [settings] = shared.rows(
        "select rate_window_months, standard_errors from marts.method_options limit 1"
    )
    given = Settings.model_validate_json(ledger.recorded(shared.connection, "as_given") or "{}")
    settings |= given.model_dump(mode="json", exclude_defaults=True)
    files = shared.rows(
        "select distinct parse_filename(file_name, 'both_slash') as name, sha256 as value from raw.files "
        f"where kind != 'other_module' and survey_id in (select survey_id from {surveys}) order by all"
    )
    named = ledger.named_files(shared.connection)
    files += [{"name": Path(path).name, "value": own} for path, own in named.items()]
    return [
        Entry("version", "proxfert", __version__),
        *(
            Entry("setting", name, json.dumps(value, ensure_ascii=False))
            for name, value in settings.items()
        ),
        *(Entry("file", **file) for file in files),
    ]


def lines(listed: list[Entry], words: Words) -> list[str]:
    """The same, in words."""
    return [words.template(f"record.{one.kind}").format_map(one._asdict()) for one in listed]
