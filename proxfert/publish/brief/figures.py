"""What a brief shows of a plan. Subgroups that are too small, or too many, are pooled."""

import json
from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError, nearest
from proxfert.publish import record, selection

Row = dict[str, Any]  # Of marts.plans.

MOST_ROWS = 25
_COUNTS = ("married_women", "users", "added_users", "births_averted")
_SETTINGS_THAT_MATTER = ("rate_window_months", "standard_errors", "subsamples", "region_crosswalk")


@dataclass(frozen=True)
class Plan:
    """`years` are the nation's rows. `shown` and `pooled` are of the last year, with `tfr_now` added."""

    survey: Row
    years: list[Row]
    shown: list[Row]
    pooled: Row | None
    too_small: int
    too_many: int
    mix: list[Row] | None
    dimension: str
    record: str


def of_plan(connection: DuckDBPyConnection, name: str | None) -> Plan:
    """Raises if there is no such plan, or its survey is too small to show."""
    name = _chosen(connection, name)
    connection.execute("set variable plan = ?", [name])
    rows = "from plans where plan = getvariable('plan')"
    years = selection.rows(connection, f"{rows} and {selection.WHOLE_PLAN} order by year")
    if "suppressed" in years[0]["flags"]:
        raise InputError(
            f"The survey of the plan '{name}' is too small to show. Plan from another."
        )
    last = selection.rows(
        connection,
        f"""
        select *, first_value(tfr) over (partition by category_code, category order by year) as tfr_now
        {rows} and not ({selection.WHOLE_PLAN}) qualify year = max(year) over ()
        order by births_averted desc, women desc, category
        """,
    )
    named = [row for row in last if row["category_code"] is not None]
    sound = [
        row for row in named if "suppressed" not in row["flags"] and row["reliability"] != "low"
    ]
    shown = sound[:MOST_ROWS] if years[-1]["users"] is not None else []
    pooled = None
    if shown and len(shown) < len(named):
        pooled = {key: years[-1][key] - sum(row[key] for row in shown) for key in _COUNTS}
    [survey] = selection.rows(
        connection, f"from surveys where survey_id in (select survey_id {rows})"
    )
    dimension = selection.dimension_names(connection)[years[0]["dimension"]]
    [mix] = [own["mix"] for own in selection.setting(connection, "plans") if own["plan"] == name]
    return Plan(
        survey,
        years,
        shown,
        pooled,
        len(named) - len(sound),
        len(sound[MOST_ROWS:]),
        mix,
        dimension,
        _record(connection, name),
    )


def _record(connection: DuckDBPyConnection, name: str) -> str:
    """The survey's files and the settings, without other plans and scenarios, which would not fit."""
    kept = []
    for entry in record.entries(connection, "plans where plan = getvariable('plan')"):
        if entry[:2] == ("setting", "plans"):
            kept.append(
                entry._replace(
                    value=json.dumps({name: json.loads(entry.value)[name]}, ensure_ascii=False)
                )
            )
        elif entry.kind != "setting" or entry.name in _SETTINGS_THAT_MATTER:
            kept.append(entry)
    return "; ".join(str(entry).rstrip(".") for entry in kept) + "."


def _chosen(connection: DuckDBPyConnection, name: str | None) -> str:
    made = {plan for (plan,) in connection.sql("select distinct plan from plans").fetchall()}
    if name in made or (name is None and len(made) == 1):
        return str(name or made.pop())
    failures = connection.execute(
        "select detail from data_quality where \"check\" = 'plan_not_made' and starts_with(detail, ?)",
        [f"plans.{name} " if name else "plans."],
    ).fetchall()
    if failures and (name or not made):
        raise InputError(f"There is no brief, since {failures[0][0]}")
    if not made:
        raise InputError(
            "There is no plan. Add one under `plans` in the settings, and run `proxfert build`."
        )
    if name is None:
        raise InputError(
            f"There are several plans. Choose one with --plan: {', '.join(sorted(made))}."
        )
    raise InputError(f"There is no plan '{name}'. {nearest(name, made)}")
