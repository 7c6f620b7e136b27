"""Two pages on a plan, for a reader who is no demographer. Subgroups that do not fit go in an annex."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from dhs_ingest.errors import InputError, nearest
from proxfert.publish import record
from proxfert.publish.compose import figures, notes, settings, tables
from proxfert.publish.compose.notes import Style
from proxfert.publish.document import Block, Document, Figure, Table, Text
from proxfert.publish.exhibits import charts, planning
from proxfert.publish.shared import WHOLE_PLAN, Row, Shared
from proxfert.publish.voice import Voice

_MOST_ROWS = 25
_LONGEST_NAME = 36  # A row then takes one line, and the pages stay two.
_OWN = "plan = getvariable('plan')"
_PEOPLE = (
    *("women", "users", "more_users", "women_in_need", "births_averted", "added_users"),
    *("added_users_lowest", "added_users_highest", "added_users_lower", "added_users_upper"),
)


def compose(shared: Shared, say: Voice) -> Document:
    """With only one plan, none need be named."""
    name = _chosen(shared)
    shared.connection.execute("set variable plan = ?", [name])
    years = shared.rows(f"from plans where {_OWN} and {WHOLE_PLAN} order by year")
    now, end = years[0], years[-1]
    if end["flags"] == "suppressed":
        raise InputError(
            f"The survey of the plan '{name}' is too small to show. Plan from another."
        )
    style, places = Style(shared.choice.keeps_small_cells), _places(now, end, say)

    def text(*keys: str) -> str:
        return " ".join(say(f"brief.{key}", end, **places) for key in keys)

    [mix] = [own["mix"] for own in shared.setting("plans") if own["plan"] == name]
    places["mix"] = settings.mix_in_words(say, mix or [])
    figure = figures.draw(charts.PLAN, list(charts.PLAN.rows(shared)), say, style)
    body, annex = _tables(shared, say, style) if end["users"] is not None else ([], [])
    entries = record.entries(shared, f"plans where {_OWN}")
    made_of = [*notes.on_sources(say, [say.surveys[end["survey_id"]]]), text("model")]
    blocks: list[Block] = [
        Text("title", text("title")),
        Text("lead", text(*_answer(end))),
        Text("body", text(*_wanted(end))),
        *([figure] if isinstance(figure, Figure) else []),
        *body,
        Text("subheading", text("assumes")),
        *(Text("bullet", text(*keys)) for keys in _assumptions(end, bool(mix))),
        Text("bullet", " ".join([text("survey"), *made_of])),
        Text(
            "small", " ".join(record.lines([e for e in entries if e.kind != "setting"], say.words))
        ),
        *[Text("title", text("annex"))] * bool(annex),
        *annex,
    ]
    return Document(say.words.language, blocks)


def _places(now: Row, end: Row, say: Voice) -> dict[str, Any]:
    """The figures, as the table prints them."""
    survey = say.surveys[end["survey_id"]]
    figures = {
        **{name: (end[name], 1, 0) for name in _PEOPLE},
        "change": (abs(end["more_users"] or 0), 1, 0),
        "women_now": (now["women"], 1, 0),
        "tfr_now": (now["tfr"], 1, 2),
        "wanted_tfr": (end["wanted_tfr"], 1, 2),
        "cpr_now": (now["cpr"], 100, 1),
        "cpr": (end["cpr"], 100, 1),
        "need_met": (end["need_met"], 100, 1),
        "interviewed": (survey["women"], 1, 0),
    }
    places = {
        name: say.words.number(scale * value, decimals)
        for name, (value, scale, decimals) in figures.items()
        if value is not None
    }
    window = next(iter(say.methods.values()))["rate_window_months"]
    ages = {name: survey[name] for name in ("youngest_age", "oldest_age")}
    return places | ages | {"first_year": now["year"], "rate_window_months": window}


def _answer(end: Row) -> list[str]:
    flags = end["flags"].split(",")
    for flag in ("already_at_target", "not_attainable"):
        if flag in flags:
            return [flag]
    need = [flag for flag in ("no_unmet_need", "beyond_unmet_need") if flag in flags]
    users = "users_fall" if end["more_users"] < 0 else "users_rise"
    return ["added_users", users, *(need or ["need_met"]), "births_averted"]


def _wanted(end: Row) -> list[str]:
    if end["wanted_tfr"] is None:
        return ["no_wanted_tfr"]
    return ["wanted_tfr", *["below_wanted"] * (round(end["wanted_tfr"], 2) > end["target_tfr"])]


def _assumptions(end: Row, has_mix: bool) -> Iterator[Sequence[str]]:
    flags = end["flags"].split(",")
    yield ["no_forecast"]
    reach = "reach.non_users" if "no_unmet_need" in flags else "reach.need"
    yield [
        reach,
        "own_mix" if has_mix else "same_mix",
        *["older_need"] * ("older_unmet_need" in flags),
    ]
    yield ["population"]
    if "smoothed" in flags:
        yield ["like_region"]
    if end["added_users"]:
        yield ["range", *["interval"] * (end["added_users_lower"] is not None)]
    if end["reliability"] == "low":
        yield ["unreliable"]


def _tables(shared: Shared, say: Voice, style: Style) -> tuple[list[Table], list[Table]]:
    """The subgroups in order of births averted, with the whole country; and those that do not fit."""
    *rows, whole = planning.BRIEF.rows(shared)
    rows.sort(key=lambda row: (bool(row["pool"]), row["value_0"] is None, -(row["value_0"] or 0)))
    for row in rows[:_MOST_ROWS]:
        if len(row["category"]) > _LONGEST_NAME:
            row["category"] = row["category"][: _LONGEST_NAME - 1] + "…"
    table = (
        planning.BRIEF if len(rows) <= _MOST_ROWS else replace(planning.BRIEF, key="brief_begun")
    )
    kept = "smoothed" * ("smoothed" in whole["flags"])  # Other flags are among the assumptions.
    parts = [(table, rows[:_MOST_ROWS]), (planning.BRIEF, rows[_MOST_ROWS:])]
    made = [
        [tables.tabulate(own, [row | {"flags": kept} for row in (*some, whole)], say, style)]
        if some
        else []
        for own, some in parts
    ]
    title = say(planning.BRIEF.message("title"), whole)
    body, annex = ([replace(t, title=title) for t in own if isinstance(t, Table)] for own in made)
    return body, annex


def _chosen(shared: Shared) -> str:
    name = shared.choice.plan
    made = {row["plan"] for row in shared.rows("select distinct plan from plans")}
    if name in made or (name is None and len(made) == 1):
        return str(name or made.pop())
    start = f"plans.{name} " if name else "plans."
    failures = shared.rows("""select detail from data_quality where "check" = 'plan_not_made'""")
    failures = [row for row in failures if (row["detail"] or "").startswith(start)]
    if failures and (name or not made):
        raise InputError(f"There is no brief, since {failures[0]['detail']}")
    if not made:
        raise InputError(
            "There is no plan. Add one under `plans` in the settings, and run `proxfert build`."
        )
    if name is None:
        raise InputError(
            f"There are several plans. Choose one with --plan: {', '.join(sorted(made))}."
        )
    raise InputError(f"There is no plan '{name}'. {nearest(name, made)}")
