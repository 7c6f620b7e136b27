"""Great Expectations over the marts. An error fails the build; warnings become rows."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """One row per warning."""
    dbt.config(materialized="table", group="build", access="private")
    from proxfert.checks.validation import findings_or_raise

    # The suites name these tables in SQL, so that `proxfert check` can run them without dbt.
    dbt.ref("surveys")
    dbt.ref("indices")
    dbt.ref("indicators")
    dbt.ref("age_specific")
    dbt.ref("age_specific_indices")
    dbt.ref("decomposition")
    dbt.ref("age_decomposition")
    dbt.ref("order_decomposition")
    dbt.ref("method_mix")
    dbt.ref("counts")
    dbt.ref("plans")
    dbt.ref("small_areas")
    dbt.ref("sensitivity")
    dbt.ref("conclusions")
    dbt.ref("composition")
    dbt.ref("discontinuation")
    dbt.ref("measured_effectiveness")
    dbt.ref("fertility_models")
    dbt.ref("constants")
    dbt.ref("methods")
    dbt.ref("age_groups")
    dbt.ref("method_options")
    return findings_or_raise(session)
