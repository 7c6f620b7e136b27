"""The p of each paired t-test. SQL has no t distribution."""

from typing import Any


def model(dbt: Any, session: Any) -> Any:
    """`group_changes` with a two-sided p."""
    dbt.config(materialized="table", group="build")
    import pyarrow as pa

    changes = dbt.ref("group_changes").to_arrow_table()
    p = []
    if changes.num_rows:  # One survey has none, and need not wait for SciPy's import.
        from scipy.special import stdtr

        p = 2 * stdtr(changes["countries"].to_numpy() - 1, -abs(changes["t"].to_numpy()))
    return changes.append_column("p", pa.array(p, pa.float64(), from_pandas=True))
