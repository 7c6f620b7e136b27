"""The last step. Scratch is no longer needed, since there is nothing left to retry; and the warnings are known."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """One row, with the time at which the run ended."""
    dbt.config(materialized="table", group="build", access="private")
    from proxfert.build.dbt_steps import log_advice
    from proxfert.storage import connections, leftovers

    dbt.ref("ledger")
    with connections.cursor(session, dbt.this.database) as connection:
        leftovers.remove_scratch(connection)
        log_advice(connection)
    return session.sql("select now()::timestamp as ended_at")
