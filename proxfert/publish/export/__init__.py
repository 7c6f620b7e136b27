"""The marts as files to share. They read `selection` alone, so none can hold microdata."""

from collections.abc import Callable
from pathlib import Path

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from proxfert.publish import selection, staging
from proxfert.publish.export import files, latex, paper, word, workbook
from proxfert.storage import connections

_PER_TABLE = {"csv": files.write_csv, "parquet": files.write_parquet, "dta": files.write_stata}


def write(
    warehouse: Path,
    format_name: str,
    out: Path,
    choice: selection.Choice,
    say: Callable[[str], None],
) -> None:
    """Write one document, workbook or database, or a folder with a file for each mart."""
    with selection.selection(warehouse, choice, say) as connection:
        names = selection.names(connection, choice)
        if format_name in _PER_TABLE:
            _write_folder(connection, names, format_name, out, warehouse)
            return
        if format_name == "duckdb":
            files.refuse_warehouse(out)
            connections.warn_of_name(out, ["marts"], say)
        with staging.replacing(out, warehouse) as path:
            if format_name == "duckdb":
                files.write_database(connection, names, path)
            elif format_name == "xlsx":
                workbook.write(connection, path)
            elif format_name == "brief":
                from proxfert.publish import brief

                brief.write(connection, choice.plan, path)
            elif format_name == "docx":
                word.write(paper.compose(connection, choice, say), path)
            else:
                latex.write(paper.compose(connection, choice, say), path, say)


def _write_folder(
    connection: DuckDBPyConnection, names: list[str], format_name: str, out: Path, warehouse: Path
) -> None:
    if out.is_file() or out.suffix.lower() == f".{format_name}":
        raise InputError(
            f"{out} names a file, but {format_name} takes one file for each table. "
            "Give --out the name of a folder."
        )
    if "counts" not in names and (counts := out / f"counts.{format_name}").exists():
        raise InputError(
            f"{counts} may be from an export that kept small cells, and would give the blanks of "
            "this one back. Delete it, or give --out another folder."
        )
    for name in names:
        with staging.replacing(out / f"{name}.{format_name}", warehouse) as path:
            _PER_TABLE[format_name](connection, name, path)
