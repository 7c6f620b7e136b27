"""The user's settings as one row. They arrive as data, so their text never meets Jinja."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """Read and check the settings."""
    dbt.config(materialized="table")
    from proxfert.build.dbt_steps import for_this_run

    dbt.ref("raw_data")
    return for_this_run(session, dbt.this.database)
