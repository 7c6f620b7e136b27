"""What the screen says after a build. It is for the analyst, so it names surveys and methods by their ids."""

from collections import defaultdict
from string import ascii_lowercase
from typing import NamedTuple

from proxfert.publish.compose import notes, sentences
from proxfert.publish.exhibits import base
from proxfert.publish.exhibits.base import DETERMINANTS, EXPLAINED, INDICES
from proxfert.publish.shared import Row, Shared
from proxfert.publish.voice import Voice

_MOST_ROWS, _MOST_COUNTRIES = 50, 5
_FIGURES = dict.fromkeys(INDICES, 3) | {"tfr_observed": 2, "tfr_predicted": 2}
# The general methods and the user's own, where they fit on a page; else each survey's lead method.
_NATIONAL = f"""
    with national as (
        from ({EXPLAINED})
        join (select survey_id, source, lead_method, is_simulated from surveys) using (survey_id)
        join (select method, kind from method_options) using (method)
        window own as (partition by survey_id)
        qualify (dimension = 'total' or not bool_or(dimension = 'total') over own)
            and (kind != 'study' or method = lead_method or not bool_or(kind != 'study') over own)
    )
    from national
    qualify count(*) over () <= {_MOST_ROWS} or (
        method = arg_min(method, (method != lead_method, method)) over (partition by survey_id)
        and source = min(source) over ()
    )
    order by source, survey_id, dimension, category_code, method limit {_MOST_ROWS}
"""


class Summary(NamedTuple):
    """A table, its notes, and a paragraph for each of the first few countries."""

    header: list[str]
    rows: list[list[str]]
    notes: list[str]
    changes: list[str]


def compose(shared: Shared) -> Summary:
    """Surveys go before published tables."""
    say, rows = base.voice(shared), shared.rows(_NATIONAL)
    shown = [name for name in _FIGURES if any(row[name] not in (None, 1) for row in rows)]
    subjects = [INDICES.get(name) for name in shown]
    said = [
        [*own, *say.maybe(f"caveat.{row['reliability']}")]
        for row, own in zip(rows, notes.of_rows(say, rows, DETERMINANTS, subjects), strict=True)
    ]
    common, partial = notes.split(said)
    letters = dict(zip(partial, ascii_lowercase + ascii_lowercase.upper(), strict=False))
    lines = [
        [
            *(_survey(row, say), say.surveys[row["survey_id"]]["label"], row["method"]),
            *(_figure(row, name, say) for name in shown),
            ", ".join(letter for text, letter in letters.items() if text in own),
        ]
        for row, own in zip(rows, said, strict=True)
    ]
    kinds = {say.surveys[row["survey_id"]]["standard_errors"] for row in rows} - {None}
    legend = [say(f"screen.errors.{kind}") for kind in sorted(kinds)]
    legend += [*common, *(f"({letter}) {text}" for text, letter in letters.items())]
    header = [say(f"screen.{name}") for name in ("survey", "years", "method", *shown, "notes")]
    return Summary(header, lines, legend, _changes(shared, say))


def _survey(row: Row, say: Voice) -> str:
    name = " ".join([row["survey_id"], *[row["category"]] * (row["dimension"] != "total")])
    return say("screen.simulated", name=name) if row["is_simulated"] else name


def _figure(row: Row, name: str, say: Voice) -> str:
    if row[name] is None:
        return "-"
    value, se = (say.words.number(row[key] or 0, _FIGURES[name]) for key in (name, f"{name}_se"))
    return f"{value} ({se})" if row[f"{name}_se"] else value


def _changes(shared: Shared, say: Voice) -> list[str]:
    by_country = defaultdict(list)
    for rows in sentences.comparisons(shared, "time", "dimension = 'total'"):
        survey = say.surveys[rows[0]["survey_id"]]
        if rows[0]["is_lead"] and rows[-1]["births"] is not None:
            by_country[survey["source"], survey["series"]].append(rows)
    first = min((source for source, _ in by_country), default=None)
    changes = [sentences.longest(own, say) for key, own in by_country.items() if key[0] == first]
    said = [
        say(
            "screen.change",
            rows[0],
            text=" ".join(sentences.on_comparison(rows, say, notes.Style(True))),
        )
        for rows in changes[:_MOST_COUNTRIES]
    ]
    return said + [say("screen.more", countries=len(changes))] * (len(changes) > _MOST_COUNTRIES)
