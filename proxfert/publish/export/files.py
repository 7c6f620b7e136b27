"""Marts as they are: CSV, Parquet, Stata and DuckDB."""

import codecs
import shutil
from collections.abc import Sequence
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from dhs_ingest.errors import InputError
from proxfert.publish import record
from proxfert.storage import connections

_STATA_LABEL_LENGTH = 80
_RECORD = {
    "table shared.marts.record": "What these tables were made from.",
    "column shared.marts.record.kind": "version, setting or file.",
    "column shared.marts.record.name": "The name of the program, setting or file.",
    "column shared.marts.record.value": "The version, the setting as JSON, or the SHA-256 of the file.",
}


def _sorted(connection: DuckDBPyConnection, name: str) -> DuckDBPyRelation:
    return connection.sql(f"from {name} order by all")


def _descriptions(connection: DuckDBPyConnection, name: str) -> dict[str, str]:
    """A mart's description under "", and each of its columns' under the column's name."""
    mart = "database_name = 'warehouse' and schema_name = 'marts' and table_name = $1"
    rows = connection.execute(
        f"select '', comment from duckdb_tables() where {mart} union all "
        f"select column_name, comment from duckdb_columns() where {mart}",
        [name],
    )
    return dict(rows.fetchall())


def write_csv(connection: DuckDBPyConnection, name: str, path: Path) -> None:
    """UTF-8 with a byte-order mark, without which Excel garbles accents.

    Text that a spreadsheet would take for a formula gets an apostrophe in front.
    """
    rows = _sorted(connection, name)
    columns = [
        rf"""regexp_replace("{column}", '^[=+@\t\r-]', '''\0') as "{column}" """
        if sql_type == "VARCHAR"
        else f'"{column}"'
        for column, sql_type in zip(rows.columns, rows.types, strict=True)
    ]
    rows.select(", ".join(columns)).write_csv(str(unmarked := path.with_name("unmarked.csv")))
    with unmarked.open("rb") as text, path.open("wb") as marked:
        marked.write(codecs.BOM_UTF8)
        shutil.copyfileobj(text, marked)


def write_parquet(connection: DuckDBPyConnection, name: str, path: Path) -> None:
    """Write one mart."""
    _sorted(connection, name).write_parquet(str(path))


def write_stata(connection: DuckDBPyConnection, name: str, path: Path) -> None:
    """Stata 14 and later, with descriptions as labels and booleans as 0 and 1."""
    rows = _sorted(connection, name)
    frame = rows.df()
    for column, sql_type in zip(rows.columns, rows.types, strict=True):
        if sql_type == "VARCHAR":
            frame[column] = frame[column].astype(object).fillna("")
        elif sql_type == "BOOLEAN":
            frame[column] = frame[column].astype("Int8")
    labels = {
        key: text[:_STATA_LABEL_LENGTH] for key, text in _descriptions(connection, name).items()
    }
    frame.to_stata(
        path,
        write_index=False,
        version=118,
        data_label=labels.pop(""),
        variable_labels=labels,
        # pandas cannot size a text column that has no rows.
        convert_strl=list(frame.select_dtypes(object)) if frame.empty else None,
    )


def write_database(connection: DuckDBPyConnection, names: Sequence[str], path: Path) -> None:
    """A new DuckDB file with the marts, their descriptions and the record."""
    connections.attach(connection, path, "shared", write=True)
    try:
        _copy_marts(connection, names)
    finally:
        connection.execute("detach shared")


def _copy_marts(connection: DuckDBPyConnection, names: Sequence[str]) -> None:
    connection.execute("create schema shared.marts")
    for name in names:
        connection.execute(f"create table shared.marts.{name} as from {name} order by all")
        for column, text in _descriptions(connection, name).items():
            target = (
                f'column shared.marts.{name}."{column}"' if column else f"table shared.marts.{name}"
            )
            connection.execute(f"comment on {target} is {duckdb.ConstantExpression(text)}")
    connection.execute(
        "create table shared.marts.record (kind varchar, name varchar, value varchar)"
    )
    connection.executemany(
        "insert into shared.marts.record values (?, ?, ?)", record.entries(connection)
    )
    for target, text in _RECORD.items():
        connection.execute(f"comment on {target} is '{text}'")
    connection.execute("checkpoint shared")


def refuse_warehouse(out: Path) -> None:
    """Raise if an export would overwrite anything but an earlier export."""
    if not out.is_file() or out.stat().st_size == 0:
        return
    with duckdb.connect() as connection:
        try:
            connections.attach(connection, out, "earlier", write=False)
            others = connection.execute(
                "from duckdb_tables() where schema_name != 'marts'"
            ).fetchall()
        except duckdb.Error:
            others = [()]
    if others:
        raise InputError(f"{out} is in use, or is not an earlier export. Give --out another name.")
