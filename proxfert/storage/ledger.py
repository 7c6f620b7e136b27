"""Whether the marts are up to date, judged without starting dbt."""

import hashlib
from pathlib import Path

from duckdb import CatalogException, DuckDBPyConnection

from proxfert.settings.resolved import Recipe


def stamp(connection: DuckDBPyConnection, recipe: Recipe | None) -> str:
    """What went into a build. A run that may have skipped the seeds vouches for no recipe."""
    return _files_hash(connection) + (f" {recipe.hash()} {recipe.path}" if recipe else "")


def covers_files(connection: DuckDBPyConnection) -> bool:
    """Whether the last build was finished, and nothing has been loaded or removed since."""
    return (_recorded(connection, "stamp") or "").startswith(_files_hash(connection))


def is_current(connection: DuckDBPyConnection, recipe: Recipe) -> bool:
    """Whether the last build had these inputs, passed its checks, and left every mart."""
    return _recorded(connection, "stamp") == stamp(connection, recipe) and has_marts(
        connection, recipe.project.marts()
    )


def surveys_left(connection: DuckDBPyConnection) -> int:
    """After a batch, 0 if the build is whole, and else the surveys that it has yet to reach."""
    [(units, stamps, left)] = connection.execute(
        "select count(*), count(stamp), (select count(*) from warehouse.raw.surveys) "
        "- count(*) filter (where from_survey_id = to_survey_id) from warehouse.meta.ledger"
    ).fetchall()
    return 0 if units == stamps else max(int(left), 1)


def has_marts(connection: DuckDBPyConnection, names: list[str]) -> bool:
    """Whether these marts exist."""
    tables = connection.execute(
        "select table_name from duckdb_tables() "
        "where database_name = 'warehouse' and schema_name = 'marts'"
    ).fetchall()
    return {name for (name,) in tables}.issuperset(names)


def last_config(connection: DuckDBPyConnection) -> Path | None:
    """The settings file of the last build, if it had one and that is still there."""
    path = _recorded(connection, "config_path")
    return Path(path) if path and Path(path).is_file() else None


def _recorded(connection: DuckDBPyConnection, column: str) -> str | None:
    try:
        rows = connection.execute(f"select {column} from warehouse.meta.ledger limit 1").fetchall()
    except CatalogException:
        return None
    return rows[0][0] if rows else None


def _files_hash(connection: DuckDBPyConnection) -> str:
    files = connection.execute(
        "select survey_id, kind, sha256, loaded_at::varchar from warehouse.raw.files order by all"
    ).fetchall()
    return hashlib.sha256(repr(files).encode()).hexdigest() if files else ""
