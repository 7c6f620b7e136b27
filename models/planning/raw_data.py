"""The first step. It upgrades an older warehouse, and reads files again for what the settings need."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """One row, with a hash of the files that are loaded."""
    dbt.config(materialized="table")
    from proxfert.build.dbt_steps import prepared_raw_data

    return prepared_raw_data(session, dbt.this.database)
