"""What a warehouse no longer needs: scratch, the steps of earlier releases, and the room they took."""

import re
from pathlib import Path

from duckdb import DuckDBPyConnection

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
    connection.execute("detach database if exists proxfert_scratch")
    for (path,) in found:
        if path:
            Path(path).unlink(missing_ok=True)


def drop_earlier_steps(connection: DuckDBPyConnection) -> None:
    """Drop the tables that earlier releases kept between the women and the results."""
    tables = connection.execute(
        "select schema_name || '.' || table_name from duckdb_tables() "
        "where database_name = current_database()"
    ).fetchall()
    for (name,) in tables:
        if _OF_EARLIER_RELEASES.fullmatch(name):
            connection.execute(f"drop table {name}")
