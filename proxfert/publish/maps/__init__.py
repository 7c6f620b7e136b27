"""Boundary files, and which area is which region."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection


def of_surveys(
    connection: DuckDBPyConnection, paths: Sequence[Path], say: Callable[[str], None]
) -> dict[str, dict[str, Any]]:
    """The map of each survey that some file fits. The table `mapped` then lists those surveys."""
    maps = {}
    if paths:
        from proxfert.publish.maps import drawing

        maps = drawing.maps(connection, paths, say)
    connection.execute("create temp table mapped as select unnest(?::varchar[])", [list(maps)])
    return maps
