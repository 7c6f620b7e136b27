"""Marts and users' models as they are: CSV, Parquet, Stata and DuckDB."""

import codecs
import shutil
from collections.abc import Mapping
from pathlib import Path

import duckdb
from duckdb import DuckDBPyRelation

from dhs_ingest.errors import InputError
from proxfert.publish import record
from proxfert.publish.own_models import quoted
from proxfert.publish.shared import Shared
from proxfert.storage import connections

# A mart's description under "", and each of its columns' under the column's name.
Descriptions = Mapping[str, str]
Tables = Mapping[str, tuple[DuckDBPyRelation, Descriptions]]

_STATA_LABEL_LENGTH = 80
_RECORD = {
    "": "What these tables were made from.",
    "kind": "version, setting or file.",
    "name": "The name of the program, setting or file.",
    "value": "The version, the setting as JSON, or the SHA-256 of the file.",
}


def described(shared: Shared, schema: str, table: str) -> Descriptions:
    """Those that the warehouse has, in the order of the columns."""
    own = "database_name = 'warehouse' and schema_name = $1 and table_name = $2 and comment is not null"
    query = f"""
        select '' as name, comment, 0 as place from duckdb_tables() where {own} union all
        select column_name, comment, column_index from duckdb_columns() where {own} order by place
    """
    rows = shared.connection.execute(query, [schema, table]).fetchall()
    return {column: text for column, text, _ in rows}


def mart(shared: Shared, name: str) -> tuple[DuckDBPyRelation, Descriptions]:
    """The rows that may be shared, in the mart's own columns."""
    descriptions = described(shared, "marts", name)
    columns = ", ".join(quoted(column) for column in descriptions if column)
    return shared.connection.sql(f"select {columns} from {name} order by all"), descriptions


def write_csv(rows: DuckDBPyRelation, _: Descriptions, path: Path) -> None:
    """UTF-8 with a byte-order mark, without which Excel garbles accents.

    Text that a spreadsheet would take for a formula gets an apostrophe in front.
    """
    columns = [
        rf"regexp_replace({column}, '^[=+@\t\r-]', '''\0') as {column}"
        if sql_type == "VARCHAR"
        else column
        for column, sql_type in zip(map(quoted, rows.columns), rows.types, strict=True)
    ]
    rows.select(", ".join(columns)).write_csv(str(unmarked := path.with_suffix(".unmarked")))
    with unmarked.open("rb") as text, path.open("wb") as marked:
        marked.write(codecs.BOM_UTF8)
        shutil.copyfileobj(text, marked)
    unmarked.unlink()


def write_parquet(rows: DuckDBPyRelation, _: Descriptions, path: Path) -> None:
    """Write one mart."""
    rows.write_parquet(str(path))


def write_stata(rows: DuckDBPyRelation, descriptions: Descriptions, path: Path) -> None:
    """Stata 14 and later, with descriptions as labels and booleans as 0 and 1."""
    frame = rows.df()
    for column, sql_type in zip(rows.columns, rows.types, strict=True):
        if sql_type == "BOOLEAN":
            frame[column] = frame[column].astype("Int8")
        elif frame[column].dtype.kind == "O":
            frame[column] = frame[column].astype("string").fillna("").astype(object)
    labels = {key: text[:_STATA_LABEL_LENGTH] for key, text in descriptions.items()}
    frame.to_stata(
        path,
        write_index=False,
        version=118,
        data_label=labels.pop("", None),
        variable_labels=labels,
        # pandas cannot size a text column that has no rows.
        convert_strl=list(frame.select_dtypes(object)) if frame.empty else None,
    )


def write_database(shared: Shared, tables: Tables, path: Path) -> None:
    """A new DuckDB file with the marts, their descriptions and the record."""
    run = shared.connection.execute

    def describe(name: str, descriptions: Descriptions) -> None:
        for column, text in descriptions.items():
            table = f"export.marts.{quoted(name)}"
            target = f"column {table}.{quoted(column)}" if column else f"table {table}"
            run(f"comment on {target} is {duckdb.ConstantExpression(text)}")

    connections.attach(shared.connection, path, "export", write=True)
    try:
        run("create schema export.marts")
        for name, (rows, descriptions) in tables.items():
            run(f"create table export.marts.{quoted(name)} as {rows.sql_query()}")
            describe(name, descriptions)
        run("create table export.marts.record (kind varchar, name varchar, value varchar)")
        entries = record.entries(shared)
        shared.connection.executemany("insert into export.marts.record values (?, ?, ?)", entries)
        describe("record", _RECORD)
        run("checkpoint export")
    finally:
        run("detach export")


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
