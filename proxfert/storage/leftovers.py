"""What a warehouse no longer needs: scratch, and the steps of earlier releases."""

import re
from pathlib import Path

from duckdb import DuckDBPyConnection

_OF_EARLIER_RELEASES = re.compile(
    r"counts\.cluster_(ages|births|contraceptives|first_ages|rates|shares|use|women)"
    r"|staging\.stg_household(s|_links)|counts\.supplied_abortion|estimates\.est_first_ages"
    r"|meta\.(built|fingerprints)|scratch\.int_\w+"
)
_SMALL_BYTES = 32 * 2**20


def scratch_files(connection: DuckDBPyConnection) -> list[Path]:
    """The database of the running build's scratch steps, if it has one."""
    found = connection.execute(
        "select path from duckdb_databases() where database_name = 'proxfert_scratch'"
    ).fetchall()
    return [Path(path) for (path,) in found]


def remove_scratch(connection: DuckDBPyConnection) -> None:
    """Drop the schema of scratch steps, and delete the database behind it."""
    found = scratch_files(connection)
    connection.execute("drop schema if exists scratch cascade")
    connection.execute("set checkpoint_on_detach = 'disabled'")
    connection.execute("detach database if exists proxfert_scratch")
    connection.execute("reset checkpoint_on_detach")
    for path in found:
        for name in (path, f"{path}.wal"):
            Path(name).unlink(missing_ok=True)


def is_mostly_free(connection: DuckDBPyConnection) -> bool:
    """Whether the file is over twice the size of what it holds, as after an upgrade by plain dbt."""
    [(used, free)] = connection.execute(
        "select used_blocks * block_size, free_blocks * block_size from pragma_database_size() "
        "where database_name = current_database()"
    ).fetchall()
    return bool(free > max(used, _SMALL_BYTES))


def drop_earlier_steps(connection: DuckDBPyConnection) -> bool:
    """Drop what earlier releases kept between the women and the results. Says if there was any."""
    tables = connection.execute(
        "select schema_name || '.' || table_name from duckdb_tables() "
        "where database_name = current_database()"
    ).fetchall()
    names = [name for (name,) in tables if _OF_EARLIER_RELEASES.fullmatch(name)]
    for name in names:
        connection.execute(f"drop table {name}")
    return bool(names)
