"""The marts as files to share. Nothing else is read, so no export can hold microdata."""

from collections.abc import Sequence
from pathlib import Path

from dhs_ingest.errors import InputError
from proxfert.publish import selection
from proxfert.publish.export import files, workbook

_PER_TABLE = {"csv": files.write_csv, "parquet": files.write_parquet, "dta": files.write_stata}


def write(warehouse: Path, format_name: str, out: Path, countries: Sequence[str]) -> None:
    """Write one workbook, one database, or a folder with a file for each mart."""
    with selection.selection(warehouse, countries) as connection:
        names = selection.names(connection)
        if format_name in _PER_TABLE:
            if out.is_file() or out.suffix.lower() == f".{format_name}":
                raise InputError(
                    f"{out} names a file, but {format_name} takes one file for each table. "
                    "Give --out the name of a folder."
                )
            for name in names:
                with selection.replacing(out / f"{name}.{format_name}", warehouse) as path:
                    _PER_TABLE[format_name](connection, name, path)
        elif format_name == "xlsx":
            with selection.replacing(out, warehouse) as path:
                workbook.write(connection, path)
        else:
            files.refuse_warehouse(out)
            with selection.replacing(out, warehouse) as path:
                files.write_database(connection, names, path)
