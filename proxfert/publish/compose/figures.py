"""Turns a chart's rows into a figure: what it draws, and a caption that says only what is there."""

import re
import textwrap
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from proxfert.publish.compose import notes
from proxfert.publish.compose.notes import BLANK, SIGNS, Style
from proxfert.publish.document import Absent, Figure
from proxfert.publish.exhibits.charts import Chart
from proxfert.publish.exhibits.results import ASSUMPTIONS
from proxfert.publish.maps.drawing import Outline
from proxfert.publish.shared import Row
from proxfert.publish.voice import Voice

_FIGURES = ("estimate", "lower_95", "upper_95", "lowest", "highest", "start", "end", "verdict")
_KEPT = (
    *("survey_id", "from_survey_id", "dimension", "category", "subgroup", "method"),
    *("age_group", "year", "rank", "place", "reliability"),
)
_LETTERS_IN_LINE = 20


def draw(
    chart: Chart, rows: Sequence[Row], say: Voice, style: Style, outline: Outline | None = None
) -> Figure | Absent:
    """A row that is blank keeps its place, and is marked."""
    rows = [_blanked(row, style) for row in rows]
    subjects = {*chart.subjects, *(row.get("subject") for row in rows)}
    telling = {_series(row) for row in rows if _tells(row, chart)}
    drawn = [row for row in rows if _series(row) in telling]
    if not drawn:
        is_blank = any(row["mark"] == "blank" for row in rows)
        return Absent(" ".join(notes.why_absent(say, rows, subjects, is_blank)))
    dimensions = [*dict.fromkeys(row["dimension"] for row in drawn if row["dimension"] != "total")]
    data = [_datum(row, chart, say, has_dimensions=len(dimensions) > 1) for row in drawn]
    labels = {label: at for at, label in enumerate(dict.fromkeys(one.get("label") for one in data))}
    lines = max(str(label).count("\n") + 1 for label in labels)
    surveys = notes.surveys_of(say, drawn)
    about = notes.place_of(say, drawn, chart.per)
    if dimensions and chart.per == "dimension":
        names = say.words.listed([say.dimension(name) for name in dimensions])
        about.append(say("about.dimensions", dimensions=names))
    gaps = (row for row in drawn if row["from_category"])
    about += dict.fromkeys(say("about.reference", row) for row in gaps)
    said = [
        *_explained(chart, drawn, say),
        *_on_rows(chart, rows, drawn, say),
        *(
            f"{SIGNS.get(mark, BLANK)} {text}"
            for mark, text in notes.on_marks(
                say, {r["mark"] for r in drawn}, chart.basis, drawn
            ).items()
        ),
        *notes.on_women(say, surveys) * (chart.basis == "women"),
        *notes.on_method(say, drawn),
        *notes.on_sources(say, surveys),
        *(outline.notes if outline else []),
    ]
    return Figure(
        name=_name(chart, drawn, surveys, dimensions),
        title=say(chart.message("title"), drawn[0]),
        about=" ".join(about),
        note=" ".join(said),
        spec=chart.shape(say) | {"config": say.words.chart_config()},
        datasets={
            "rows": [one | {"line": labels[one.get("label")]} for one in data],
            "areas": outline.areas if outline else [],
        },
        row_ems=chart.row_ems and max(chart.row_ems, lines + 0.6),
    )


def _blanked(row: Row, style: Style) -> Row:
    is_blank = row["estimate"] is None and "suppressed" in row["flags"]
    if is_blank or (row["estimate"] is not None and style.hides(row["reliability"])):
        return row | {name: None for name in _FIGURES if name in row} | {"mark": "blank"}
    no_interval = {} if _has_interval(row) else {"lower_95": None, "upper_95": None}
    return row | no_interval | {"mark": None if row["estimate"] is None else row["reliability"]}


def _has_interval(row: Row) -> bool:
    return row.get("lower_95") is not None and row["upper_95"] - row["lower_95"] > 1e-9


def _series(row: Row) -> str | None:
    return row.get("subject") or row.get("series")


def _tells(row: Row, chart: Chart) -> bool:
    estimate = row["estimate"]
    return estimate is not None and (abs(estimate - chart.idle) > 1e-9 or _has_interval(row))


def _datum(row: Row, chart: Chart, say: Voice, *, has_dimensions: bool) -> Row:
    """A row as the chart reads it."""
    made = {name: row[name] for name in (*_KEPT, *_FIGURES) if name in row}
    made |= {name: say(row[name], row) for name in ("label", "series", "verdict") if row.get(name)}
    sign = BLANK if row["mark"] == "blank" else SIGNS.get(row["mark"], "")
    if has_dimensions:
        made["label"] = say.whose(row)
    names = [made[name] for name in ("label", "series") if name in made] or [say.subgroup(row)]
    if "label" in made:
        made["label"] = "\n".join(textwrap.wrap(made["label"] + sign, _LETTERS_IN_LINE))
    made["tip"] = ", ".join(names)
    if row["estimate"] is None:
        made["missing"] = say("map.blank" if sign else "map.unknown") if chart.is_map else None
        made["printed"] = sign
    else:
        value = say.words.number(round(row["estimate"], 3))
        made["tip"] = say("name.tip", names=made["tip"], value=value)
        plus = "+" if row.get("start") else ""
        printed = say.words.number(row["estimate"], chart.decimals, plus) if chart.decimals else ""
        made["printed"] = printed + sign * ("label" not in made)
    return made


def _explained(chart: Chart, rows: Sequence[Row], say: Voice) -> list[str]:
    """The chart's own note, and the meaning of its terms, lines and bars."""
    terms = [row.get(name) for name in ("subject", "verdict") for row in rows]
    terms += [f"pool.{row['pool']}" for row in rows]
    said = say.maybe(chart.message("note"), rows[0])
    said += [text for term in dict.fromkeys(terms) for text in say.maybe(f"term.{term}", rows[0])]
    ranged = [row for row in rows if row.get("lowest") is not None]
    if tried := [
        name for name in ASSUMPTIONS if any(name in r["assumptions_tried"] for r in ranged)
    ]:
        said.append(say("note.ranges", assumptions=say.listed("assumption", tried)))
    return said + [say("note.intervals.drawn")] * any(map(_has_interval, rows))


def _on_rows(chart: Chart, rows: Sequence[Row], drawn: Sequence[Row], say: Voice) -> list[str]:
    """A note that is not of all names its subgroups, or its surveys."""
    shown = {row.get("subject") for row in drawn}
    subjects = {*chart.subjects, *(row.get("subject") for row in rows)}
    nil = {row.get("subject") for row in rows if row["estimate"] is not None} - shown
    rows = [row for row in drawn if row["mark"] != "blank"]
    has_surveys = len({row["survey_id"] for row in rows}) > 1
    said: dict[str, list[str]] = defaultdict(list)
    for row, own in zip(rows, notes.of_rows(say, rows, subjects, shown, nil), strict=True):
        said[row["survey_id"] if has_surveys else say.subgroup(row)] += own
    return (notes.by_survey if has_surveys else notes.by_name)(say, said)


def _name(chart: Chart, rows: Sequence[Row], surveys: Sequence[Row], dimensions: list[str]) -> str:
    first, last = rows[0], surveys[-1]
    where = [last["collection"]] if chart.span == "collection" else [last["series"], last["years"]]
    whose = [first["category"]] * (chart.per == "subgroup" and bool(dimensions))
    parts = [*where, chart.key or chart.name, *dimensions, *whose, first["method"] or ""]
    plain = unicodedata.normalize("NFKD", " ".join(parts)).encode("ascii", "ignore").decode()
    return re.sub("[^a-z0-9]+", "-", plain.lower()).strip("-")[:120]
