"""Reads further variables from the files of surveys that are already loaded."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from dhs_ingest.errors import InputError
from dhs_ingest.files import archives
from dhs_ingest.files.finding import Source, sha256
from dhs_ingest.loading import seen_files
from dhs_ingest.loading.parsing import parse
from dhs_ingest.options import Options
from dhs_ingest.store import surveys


def read_again(
    connection: surveys.Connection, options: Options, scratch: Path, say: Callable[[str], None]
) -> None:
    """Add the variables that the options name to every survey that lacks them."""
    for survey_id, columns in seen_files.unread_variables(connection, options).items():
        [(file_name, path, digest, encoding)] = connection.execute(
            "select file_name, path, sha256, encoding from raw.files "
            "where survey_id = ? and kind = 'women'",
            [survey_id],
        ).fetchall()
        say(f"Reading {', '.join(columns)} for {survey_id} from {file_name} ...")
        source = Source(Path(path), is_explicit=True)
        for file in archives.data_files(source.path, scratch) if source.path.is_file() else ():
            if isinstance(file, archives.DataFile) and sha256(file.path) == digest:
                parsed = parse(file, source, replace(options, encoding=encoding))
                surveys.add_extras(connection, survey_id, parsed.dataset, columns)
                break
        else:
            raise InputError(
                f"The settings need {', '.join(columns)} from {file_name} ({survey_id}), but "
                f"{path} has moved or changed. Give the file again with `proxfert build PATH`, "
                "and add --replace if it has changed."
            )
