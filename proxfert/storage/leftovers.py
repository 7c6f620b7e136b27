"""What a warehouse no longer needs: scratch, and the steps of earlier releases."""

import re
from contextlib import suppress
from pathlib import Path

from duckdb import DuckDBPyConnection, Error

_OF_EARLIER_RELEASES = re.compile(
    r"counts\.cluster_(ages|births|contraceptives|first_ages|rates|shares|use|women)"
    r"|staging\.stg_household(s|_links)|meta\.(built|fingerprints)|scratch\.int_\w+"
)


def remove_scratch(connection: DuckDBPyConnection) -> None:
    """Drop the schema of scratch steps, and delete the database behind it."""
    found = connection.execute(
        "select path from duckdb_databases() where database_name = 'proxfert_scratch'"
    ).fetchall()
    connection.execute("drop schema if exists scratch cascade")
    connection.execute("set checkpoint_on_detach = 'disabled'")
    connection.execute("detach database if exists proxfert_scratch")
    connection.execute("reset checkpoint_on_detach")
    for (path,) in found:
        for name in (path, f"{path}.wal"):
            Path(name).unlink(missing_ok=True)


def drop_earlier_steps(connection: DuckDBPyConnection) -> bool:
    """Drop what earlier releases kept between the women and the results. Says if there was any."""
    tables = connection.execute(
        "select schema_name || '.' || table_name from duckdb_tables() "
        "where database_name = current_database()"
    ).fetchall()
    names = [name for (name,) in tables if _OF_EARLIER_RELEASES.fullmatch(name)]
    for name in names:
        connection.execute(f"drop table {name}")
    if names:
        with suppress(Error):  # So that the build uses their room, and the file can end sooner.
            connection.execute("checkpoint")
    return bool(names)
