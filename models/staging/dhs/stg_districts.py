"""The districts of a boundary file, and the clusters of DHS's GPS file in each. SQL has no polygons."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """One row per survey, dimension from boundaries, and district."""
    dbt.config(materialized="table")
    from proxfert.places import districts

    named = (
        dbt.ref("settings")
        .select("unnest(dimensions, max_depth := 2)")
        .filter("boundaries is not null")
    )
    dimensions = named.select("dimension, boundaries, name_column").fetchall()
    placed = dbt.ref("stg_clusters").filter("longitude is not null")
    rows = placed.select(", ".join(districts.Cluster._fields)).fetchall() if dimensions else []
    return session.from_arrow(districts.table(dimensions, [*map(districts.Cluster._make, rows)]))
