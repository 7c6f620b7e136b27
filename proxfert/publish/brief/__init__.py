"""Two pages on a plan, for a reader who is no demographer."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from proxfert.publish.brief import document, figures


def write(connection: DuckDBPyConnection, plan: str | None, path: Path) -> None:
    """Write it as a Word document. With only one plan, none need be named."""
    document.write(figures.of_plan(connection, plan), path)
