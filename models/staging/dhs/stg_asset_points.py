"""The first principal component of each survey's assets. SQL has no eigenvectors."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """One row per survey and indicator, with its loading and what it adds to a score."""
    dbt.config(materialized="incremental")
    from proxfert.principal_component import loadings_table

    # The households are those of the surveys that are due.
    # As a relation, so that dbt writes it in the transaction of its hooks.
    return session.from_arrow(loadings_table(dbt.ref("stg_households"), dbt.ref("stg_asset_lists")))
