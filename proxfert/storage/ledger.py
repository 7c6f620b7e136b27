"""Whether the marts are up to date, judged without starting dbt."""

import hashlib
from pathlib import Path

from duckdb import BinderException, CatalogException, DuckDBPyConnection

from dhs_ingest.sources.mapped import files
from proxfert.project import MARTS
from proxfert.settings.resolved import Recipe


def covers_files(connection: DuckDBPyConnection) -> bool:
    """Whether the last build was finished, and nothing has been loaded or removed since."""
    return (recorded(connection, "stamp") or "").startswith(files_hash(connection))


def is_current(connection: DuckDBPyConnection, recipe: Recipe) -> bool:
    """Whether the last build had these inputs, passed its checks, and left every mart."""
    return (
        not edited_mappings(connection)
        and recorded(connection, "stamp") == files_hash(connection) + recipe.stamp()
        and marts(connection) >= {*MARTS}
    )


def edited_mappings(connection: DuckDBPyConnection) -> list[str]:
    """The mappings that are no longer as they were when their surveys were loaded."""
    rows = connection.execute("select distinct path, sha256 from raw.files where kind = 'mapping'")
    return sorted(path for path, sha256 in rows.fetchall() if files.is_edited(path, sha256))


def named_files(connection: DuckDBPyConnection) -> dict[str, str]:
    """The hash of each file that the last build's settings named, by its path."""
    return dict(
        connection.execute(
            "select unnest(boundary_files || census_files, max_depth := 2) from meta.settings"
        ).fetchall()
    )


def awaited_files(connection: DuckDBPyConnection) -> list[Path]:
    """Where the files were that the last build needed to read again, and could not."""
    rows = connection.execute(
        "select path from raw.files join raw.notes using (survey_id, kind) "
        "where check_name = 'not_read_again'"
    ).fetchall()
    return [Path(path) for (path,) in rows]


def marts(connection: DuckDBPyConnection) -> set[str]:
    """The tables in the schema `marts`. An older release made fewer than there are now."""
    tables = connection.execute(
        "select table_name from duckdb_tables() "
        "where database_name = current_database() and schema_name = 'marts'"
    ).fetchall()
    return {name for (name,) in tables}


def last_config(connection: DuckDBPyConnection) -> Path | None:
    """The settings file of the last build, if it had one and that is still there."""
    path = recorded(connection, "config_path")
    return Path(path) if path and Path(path).is_file() else None


def recorded(connection: DuckDBPyConnection, column: str) -> str | None:
    """A column of the last build's ledger. That of an earlier release may lack it."""
    try:
        rows = connection.execute(f"select {column} from meta.ledger limit 1").fetchall()
    except (CatalogException, BinderException):
        return None
    return rows[0][0] if rows else None


def files_hash(connection: DuckDBPyConnection) -> str:
    """Changes whenever a file is loaded or removed."""
    loaded = connection.execute(
        "select survey_id, kind, sha256, loaded_at::varchar from raw.files order by all"
    ).fetchall()
    return hashlib.sha256(repr(loaded).encode()).hexdigest() if loaded else ""
