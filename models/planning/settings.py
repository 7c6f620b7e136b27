"""The user's settings as one row. They arrive as data, so their text never meets Jinja."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """Read and check the settings, and bring the raw data up to them."""
    dbt.config(materialized="table")
    from proxfert.settings.dbt_table import for_this_run

    return for_this_run(session, dbt.this.database)
