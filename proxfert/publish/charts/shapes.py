"""The kinds of chart, in Vega-Lite. Each reads the rows of a query, as the dataset `rows`.

Users' text is only ever data. Series differ in shape or lightness too, so that they read in grey.
"""

from dataclasses import dataclass
from typing import Any, Literal

Spec = dict[str, Any]

INK, PALE = "#1c2530", "#c9cfd6"
# From dark to light and back, so that neighbours differ in grey. The hues suit the colour-blind.
COLOURS = ["#08306b", "#e0701a", "#f0e442", "#56b4e9", "#7b3294", "#007a58", "#999999", "#dddddd"]
_SHAPES = [
    "circle",
    "square",
    "diamond",
    "triangle-up",
    "triangle-down",
    "cross",
    "triangle-left",
    "wedge",
]
_LINES = "split(trim(replace(datum.label, regexp('(.{1,20})(\\\\s+|$)|(.{20})', 'g'), '$1$3\\n')), '\\n')"


@dataclass(frozen=True)
class Chart:
    """`query` reads `mart`. Its rows have a survey_id, flags and reliability, and any of the keys
    method, scheme, dimension, subgroup and from_survey_id, by which those of one chart are chosen.

    A chart shows the subgroups of a dimension, one subgroup, or the nation; in one survey, a pair,
    a country's series, or a collection of countries. `row_ems` is the height of each row, if it has rows.
    """

    name: str
    title: str
    caption: str
    mart: str
    query: str
    spec: Spec
    per: Literal["dimension", "subgroup", "nation"] = "dimension"
    span: Literal["survey", "pair", "series", "collection"] = "survey"
    row_ems: float | None = None
    population: str = "Women aged 15-49"

    @property
    def is_map(self) -> bool:
        """Whether it needs the dataset `areas`."""
        return "projection" in self.spec

    @property
    def group(self) -> str:
        """The name by which a user chooses it."""
        return "maps" if self.is_map else self.name

    def sized(self, font: float, width: float) -> Spec:
        """All but the data, for a size of type and a width, in pixels."""
        text = {
            "labelFontSize": font,
            "titleFontSize": font,
            "titleFontWeight": "normal",
            "labelLimit": 0,
        }
        return self.spec | {
            "data": self.spec.get("data", {"name": "rows"}),
            "width": width,
            "height": {"step": self.row_ems * font, "for": "position"}
            if self.row_ems
            else (32 if self.is_map else 19) * font,
            "autosize": {"type": "fit-x", "contains": "padding"},
            "padding": font / 3,
            "config": {
                "font": "Arial, Liberation Sans, Helvetica, sans-serif",
                "view": {"stroke": None},
                "axis": text
                | {
                    "gridColor": "#e8ebee",
                    "domainColor": PALE,
                    "tickColor": PALE,
                    "tickCount": 5,
                    "labelLineHeight": font,
                },
                "legend": text
                | {
                    "orient": "top",
                    "title": None,
                    "columns": 2,
                    "titleLimit": 0,
                    "symbolSize": 6 * font,
                    "offset": font / 2,
                    "symbolStrokeWidth": 0.5,
                    "layout": {
                        "anchor": "end",
                        "direction": "vertical",
                        "margin": 1,
                        "offset": font / 2,
                    },
                },
                "point": {
                    "size": 0.35 * font**2,
                    "filled": True,
                    "opacity": 1,
                    "stroke": INK,
                    "strokeWidth": font / 25,
                },
                "rule": {"strokeWidth": font / 10},
                "line": {"strokeWidth": font / 7},
                "text": {"fontSize": font},
            },
        }


def _rows() -> Spec:
    axis = {"labelExpr": _LINES, "ticks": False, "domain": False, "labelPadding": 5}
    return {
        "field": "label",
        "type": "nominal",
        "sort": {"field": "place", "op": "min"},
        "title": None,
        "axis": axis,
    }


def _number(name: str, title: str | None, **more: Any) -> Spec:
    return {"field": name, "type": "quantitative", "title": title, **more}


def _series(**ranges: list[Any]) -> tuple[list[Spec], Spec]:
    """The transforms and channels of `series`, in the order of `rank`, which also fixes its looks."""
    key = {"calculate": "pad(datum.rank + '', 3, '0', 'left') + datum.series", "as": "key"}
    looks = [
        {"calculate": f"{values}[datum.rank % {len(values)}]", "as": name}
        for name, values in ranges.items()
    ]
    legend = {"labelExpr": "slice(datum.label, 3)"}
    channels = {
        name: {"field": "key", "scale": {"range": {"field": name}}, "legend": legend}
        for name in ranges
    }
    return [key, *looks], channels


def _tooltip(*names: str) -> list[Spec]:
    figures = [
        {"field": name, "format": ".3f", "title": name.replace("_", " ")}
        for name in ("estimate", "lower_95", "upper_95")
    ]
    return [*({"field": name} for name in names), *figures]


_ZERO = {
    "mark": {"type": "rule", "color": INK},
    "data": {"values": [{}]},
    "encoding": {"x": {"datum": 0, "type": "quantitative"}},
}


def dots(title: str, **scale: Any) -> Spec:
    """A row for each `label`, with a dot and an interval for each `series`."""
    transforms, looks = _series(fill=COLOURS, shape=_SHAPES)
    x = _number("estimate", title, scale=scale)
    across = {
        "y": _rows() | {"scale": {"paddingInner": 0.3, "paddingOuter": 0.15}},
        "yOffset": {"field": "key"},
    }
    across["y"]["axis"] |= {"grid": True, "tickBand": "extent"}
    return {
        "transform": transforms,
        "layer": [
            _ZERO,
            {
                "mark": {"type": "rule", "color": INK},
                "encoding": across | {"x": x | {"field": "lower_95"}, "x2": {"field": "upper_95"}},
            },
            {
                "mark": "point",
                "encoding": across | looks | {"x": x, "tooltip": _tooltip("label", "series")},
            },
        ],
    }


def stacks(title: str, dot: str = "") -> Spec:
    """A bar for each `label`, made of its `series`. A row with no rank is the `dot` on it."""
    transforms, looks = _series(fill=COLOURS)
    across = {"y": _rows(), "x": _number("estimate", title), "tooltip": _tooltip("label", "series")}
    bars = {
        "transform": [{"filter": "isValid(datum.rank)"}, *transforms],
        "mark": {"type": "bar", "stroke": INK, "strokeWidth": 0.3, "height": {"band": 0.75}},
        "encoding": across | looks | {"order": {"field": "place_in_bar"}},
    }
    shape = {"field": "series", "scale": {"domain": [dot], "range": ["diamond"]}}
    dots = {
        "transform": [{"filter": "!isValid(datum.rank)"}],
        "mark": {"type": "point", "fill": "white", "strokeWidth": 1},
        "encoding": across | {"shape": shape | {"legend": {"symbolFillColor": "white"}}},
    }
    return {"layer": [bars, dots] if dot else [bars]}


def ranges(title: str) -> Spec:
    """For each `label`: a bar from `lowest` to `highest`, a dot with its interval, and a `verdict`."""
    x, y = _number("estimate", title), _rows()
    names = ["Range over assumptions", "Estimate and 95% interval"]
    colour = {"scale": {"domain": names, "range": [COLOURS[3], INK]}, "legend": {"columns": 1}}
    return {
        "layer": [
            _ZERO,
            {
                "mark": {"type": "bar", "height": {"band": 0.3}},
                "encoding": {
                    "y": y,
                    "x": x | {"field": "lowest"},
                    "x2": {"field": "highest"},
                    "fill": colour | {"datum": names[0]},
                },
            },
            {
                "mark": {"type": "rule", "color": INK},
                "encoding": {"y": y, "x": x | {"field": "lower_95"}, "x2": {"field": "upper_95"}},
            },
            {
                "mark": "point",
                "encoding": {
                    "y": y,
                    "x": x,
                    "fill": colour | {"datum": names[1]},
                    "tooltip": _tooltip("label", "verdict"),
                },
            },
            {
                "mark": {
                    "type": "text",
                    "align": "left",
                    "baseline": "top",
                    "x": 2,
                    "fontStyle": "italic",
                },
                "encoding": {"y": y | {"bandPosition": 0}, "text": {"field": "verdict"}},
            },
        ]
    }


def waterfall(title: str) -> Spec:
    """Bars from `start` to `end`, of which the `series` is a level, a fall or a rise."""
    transforms, looks = _series(fill=COLOURS)
    x, y = _number("start", title), _rows()
    reach = [
        {"calculate": f"isValid(datum.{end}) ? datum.start + datum.{end} : null", "as": f"at_{end}"}
        for end in ("lower_95", "upper_95")
    ]
    right = {"calculate": "max(datum.start, datum.end, datum.at_upper_95)", "as": "right"}
    return {
        "transform": [
            *transforms,
            *reach,
            right,
            {"calculate": "datum.right * 1.17", "as": "room"},
        ],
        "layer": [
            {
                "mark": {"type": "bar", "height": {"band": 0.7}},
                "encoding": looks
                | {"y": y, "x": x, "x2": {"field": "end"}, "tooltip": _tooltip("label")},
            },
            {
                "mark": {"type": "rule", "color": INK},
                "encoding": {
                    "y": y,
                    "x": x | {"field": "at_lower_95"},
                    "x2": {"field": "at_upper_95"},
                },
            },
            {
                "mark": {"type": "text", "align": "left", "dx": 3},
                "encoding": {"y": y, "x": x | {"field": "right"}, "text": {"field": "printed"}},
            },
            {
                "mark": {"type": "rule", "opacity": 0},
                "encoding": {"y": y, "x": x | {"field": "room"}},
            },
        ],
    }


def lines(x: Spec, title: str) -> Spec:
    """A line with intervals for each `series`."""
    transforms, looks = _series(
        color=[COLOURS[at] for at in (0, 1, 5, 3, 4, 6)] + [INK, "#b8a600"], shape=_SHAPES
    )
    y = _number("estimate", title)
    colour = {"color": looks["color"] | {"legend": None}}
    return {
        "transform": transforms,
        "encoding": {"x": x},
        "layer": [
            {"mark": "line", "encoding": colour | {"y": y}},
            {
                "mark": "rule",
                "encoding": colour | {"y": y | {"field": "lower_95"}, "y2": {"field": "upper_95"}},
            },
            {
                "mark": "point",
                "encoding": {
                    "fill": looks["color"],
                    "shape": looks["shape"],
                    "y": y,
                    "tooltip": _tooltip("series", x["field"]),
                },
            },
        ],
    }


def areas(title: list[str], *, is_darker_when_lower: bool) -> Spec:
    """The dataset `areas`, shaded by the `estimate` of the row with their `category`."""
    found = {"data": {"name": "rows"}, "key": "category", "fields": ["estimate", "printed"]}
    known, blank = "isValid(datum.estimate)", "datum.absence || datum.printed || 'Unknown'"
    shades = {"scheme": {"name": "blues", "extent": [0.05, 0.8]}, "reverse": is_darker_when_lower}
    reasons = ["Not surveyed", "Not in this survey", "Too few women", "Unknown"]
    outline = {"type": "geoshape", "stroke": "#6b7682", "strokeWidth": 0.5}
    at = {"longitude": {"field": "x"}, "latitude": {"field": "y"}, "text": {"field": "words"}}
    words = {"type": "text", "lineBreak": "\n"}
    labelled = [
        {"filter": "datum.is_labelled"},
        {"calculate": f"datum.name + '\\n' + ({known} ? datum.printed : '')", "as": "words"},
    ]
    return {
        "data": {"name": "areas"},
        "transform": [{"lookup": "category", "from": found}, {"calculate": blank, "as": "why"}],
        "projection": {"type": "identity", "reflectY": True},
        "layer": [
            {
                "transform": [{"filter": known}],
                "mark": outline,
                "encoding": {
                    "fill": _number(
                        "estimate",
                        None,
                        scale=shades,
                        legend={"title": title, "direction": "horizontal", "columns": 0},
                    ),
                    "tooltip": [{"field": "name"}, {"field": "printed"}],
                },
            },
            {
                "transform": [
                    {"filter": f"!{known}"},
                    {
                        "calculate": f"{['white', '#f7f0dc', '#e0701a', '#bbbbbb']}[indexof({reasons}, datum.why)]",
                        "as": "shade",
                    },
                ],
                "mark": outline | {"strokeDash": [2, 1]},
                "encoding": {
                    "fill": {
                        "field": "why",
                        "scale": {"range": {"field": "shade"}},
                        "legend": {"orient": "bottom", "symbolType": "square", "columns": 0},
                    }
                },
            },
            {
                "transform": labelled,
                "mark": words | {"stroke": "white", "strokeWidth": 2, "strokeJoin": "round"},
                "encoding": at,
            },
            {"transform": labelled, "mark": words, "encoding": at},
        ],
        "resolve": {"scale": {"fill": "independent"}},
    }
