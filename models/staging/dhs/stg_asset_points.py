"""The first principal component of each survey's assets. SQL has no eigenvectors."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """One row per survey and indicator, with its loading and what it adds to a score."""
    dbt.config(materialized="incremental")
    from proxfert.principal_component import loadings_table

    households = dbt.ref("stg_households")
    if dbt.is_incremental:  # The pre-hook has left the surveys that are kept.
        households = households.filter(f"survey_id not in (select survey_id from {dbt.this})")
    # As a relation, so that dbt writes it in the transaction of its hooks.
    return session.from_arrow(loadings_table(households, dbt.ref("stg_asset_lists")))
