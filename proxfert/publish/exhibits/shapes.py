"""The kinds of chart, in Vega-Lite. Each reads the rows of a query, as the dataset `rows`.

Users' text is only ever data. Series differ in shape or lightness too, so that they read in grey.
"""

from typing import Any

Spec = dict[str, Any]

MAP_EMS = 32  # The height of a map.
INK, PALE = "#1c2530", "#c9cfd6"
# From dark to light and back, so that neighbours differ in grey. The hues suit the colour-blind.
COLOURS = ["#08306b", "#e0701a", "#e6c200", "#56b4e9", "#7b3294", "#007a58", "#999999", "#dddddd"]
_SHAPES = [
    "circle",
    "square",
    "diamond",
    "triangle-up",
    "triangle-down",
    "cross",
    "triangle-left",
    "square",
]
# A legend with no entry and no title has no bounds, and Vega then makes the chart endlessly tall.
_MAY_BE_EMPTY = {"title": " ", "titleFontSize": 1, "titlePadding": 0}
YEARS = {
    "field": "year",
    "type": "quantitative",
    "title": None,
    "scale": {"zero": False, "nice": False, "padding": 10},
    "axis": {"format": "d", "tickMinStep": 1, "grid": False},
}


def sized(spec: Spec, font: float) -> Spec:
    """A chart with its looks, for a size of type in pixels. A chart that has rows still needs their height."""
    text = {
        "labelFontSize": font,
        "titleFontSize": font,
        "titleFontWeight": "normal",
        "labelLimit": 0,
    }
    axis = {"gridColor": "#e8ebee", "domainColor": PALE, "tickColor": PALE, "tickCount": 5}
    legend = {"orient": "top", "title": None, "columns": 2, "titleLimit": 0, "offset": font / 2}
    layout = {"anchor": "end", "direction": "vertical", "margin": 1, "offset": font / 2}
    point = {"filled": True, "opacity": 1, "stroke": INK, "strokeWidth": font / 25}
    return {
        "data": {"name": "rows"},
        **spec,
        "height": (MAP_EMS if "projection" in spec else 19) * font,
        "autosize": {"type": "fit-x", "contains": "padding"},
        "padding": font / 3,
        "background": "white",
        "config": {
            **spec["config"],
            "font": "Arial, Liberation Sans, Helvetica, sans-serif",
            "view": {"stroke": None},
            "axis": text | axis | {"labelLineHeight": font},
            "legend": text
            | legend
            | {"symbolSize": 6 * font, "symbolStrokeWidth": 0.5, "layout": layout},
            "point": point | {"size": 0.35 * font**2},
            "rule": {"strokeWidth": font / 10},
            "line": {"strokeWidth": font / 7},
            "text": {"fontSize": font, "lineHeight": font},
        },
    }


def _rows() -> Spec:
    axis = {
        "labelExpr": "split(datum.label, '\\n')",
        "ticks": False,
        "domain": False,
        "labelPadding": 5,
    }
    return {
        "field": "label",
        "type": "nominal",
        "sort": {"field": "line", "op": "min"},
        "title": None,
        "axis": axis,
    }


def _number(name: str, title: str | None, **more: Any) -> Spec:
    return {"field": name, "type": "quantitative", "title": title, **more}


def _series(**ranges: list[Any]) -> tuple[list[Spec], Spec]:
    """The transforms and channels of `series`, in the order of `rank`, which also fixes its looks."""
    key = {"calculate": "pad(datum.rank + '', 4, '0', 'left') + datum.series", "as": "key"}
    looks = [
        {"calculate": f"{values}[datum.rank % {len(values)}]", "as": name}
        for name, values in ranges.items()
    ]
    legend = {"labelExpr": "slice(datum.label, 4)"}
    channels = {
        name: {"field": "key", "scale": {"range": {"field": name}}, "legend": legend}
        for name in ranges
    }
    return [key, *looks], channels


def _layer(mark: str | Spec, *transforms: Spec, **encoding: Any) -> Spec:
    """Each mark shows its `tip` on the page."""
    tip = {"tooltip": {"field": "tip"}}
    return {"transform": list(transforms), "mark": mark, "encoding": encoding | tip}


def _interval(x: Spec, prefix: str = "", /, **across: Any) -> Spec:
    ends = {"x": x | {"field": f"{prefix}lower_95"}, "x2": {"field": f"{prefix}upper_95"}}
    return _layer({"type": "rule", "color": INK}, **across, **ends)


def _every_row(y: Spec) -> Spec:
    """It draws nothing, but keeps a row that has no figure on the axis."""
    return {"mark": {"type": "tick", "opacity": 0}, "encoding": {"y": y}}


_ZERO = {
    "mark": {"type": "rule", "color": INK},
    "data": {"values": [{}]},
    "encoding": {"x": {"datum": 0, "type": "quantitative"}},
}


def dots(title: str, **scale: Any) -> Spec:
    """A row for each `label`, with a dot and an interval for each `series`."""
    transforms, looks = _series(fill=COLOURS, shape=_SHAPES)
    x = _number("estimate", title, scale=scale)
    y = _rows() | {"scale": {"paddingInner": 0.3, "paddingOuter": 0.15}}
    y["axis"] |= {"grid": True, "tickBand": "extent"}
    across = {"y": y, "yOffset": {"field": "key"}}
    layers = [_interval(x, **across), _layer("point", x=x, **across, **looks), _every_row(y)]
    return {"transform": transforms, "layer": [_ZERO, *layers]}


def stacks(title: str) -> Spec:
    """A bar for each `label`, made of its `series`. A row with no rank is a dot on it."""
    transforms, looks = _series(fill=COLOURS)
    across = {"y": _rows(), "x": _number("estimate", title)}
    bar = {"type": "bar", "stroke": INK, "strokeWidth": 0.3, "height": {"band": 0.75}}
    shape = {
        "field": "series",
        "scale": {"range": ["diamond"]},
        "legend": _MAY_BE_EMPTY | {"symbolFillColor": "white"},
    }
    dot = {"type": "point", "fill": "white", "strokeWidth": 1}
    is_bar = "isValid(datum.rank)"
    return {
        "layer": [
            _layer(
                bar, {"filter": is_bar}, *transforms, order={"field": "place"}, **across, **looks
            ),
            _layer(dot, {"filter": f"!{is_bar}"}, shape=shape, **across),
            _every_row(_rows()),
        ]
    }


def columns(title: str) -> Spec:
    """A column for each `year`, made of its `series`."""
    transforms, looks = _series(fill=COLOURS)
    axis = {"labelAngle": 0, "labelOverlap": True, "labelSeparation": 4}
    x = {"field": "year", "type": "ordinal", "title": None, "axis": axis}
    y = _number("estimate", title)
    return _layer("bar", *transforms, x=x, y=y, order={"field": "place"}, **looks)


def ranges(title: str) -> Spec:
    """For each `label`: a bar from `lowest` to `highest`, a dot with its interval, and a `verdict`."""
    x, y = _number("estimate", title), _rows()
    bar = {"type": "bar", "height": {"band": 0.3}, "color": COLOURS[3]}
    text = {"type": "text", "align": "left", "baseline": "top", "x": 2, "fontStyle": "italic"}
    return {
        "layer": [
            _ZERO,
            _layer(bar, y=y, x=x | {"field": "lowest"}, x2={"field": "highest"}),
            _interval(x, y=y),
            _layer({"type": "point", "fill": INK}, y=y, x=x),
            _layer(text, y=y | {"bandPosition": 0}, text={"field": "verdict"}),
        ]
    }


def waterfall(title: str) -> Spec:
    """Bars from `start` to `end`, of which the `series` is a level, a fall or a rise."""
    transforms, looks = _series(fill=COLOURS)
    x, y = _number("start", title), _rows()
    made = {
        f"at_{end}": f"isValid(datum.{end}) ? datum.start + datum.{end} : null"
        for end in ("lower_95", "upper_95")
    } | {"right": "max(datum.start, datum.end, datum.at_upper_95)", "room": "datum.right * 1.17"}
    text = {"type": "text", "align": "left", "dx": 3}
    return {
        "transform": [*transforms, *({"calculate": how, "as": name} for name, how in made.items())],
        "layer": [
            _layer(
                {"type": "bar", "height": {"band": 0.7}}, y=y, x=x, x2={"field": "end"}, **looks
            ),
            _interval(x, "at_", y=y),
            _layer(text, y=y, x=x | {"field": "right"}, text={"field": "printed"}),
            _layer({"type": "rule", "opacity": 0}, y=y, x=x | {"field": "room"}),
        ],
    }


def ages(title: str) -> Spec:
    """An axis of age groups."""
    return {"field": "age_group", "type": "ordinal", "title": title, "axis": {"labelAngle": 0}}


def lines(x: Spec, title: str, *, of_rounds: bool) -> Spec:
    """A line with intervals for each `series`. It breaks where a figure is missing.

    Rounds take their colours from a ramp, so that none repeats however many there are.
    """
    transforms, looks = _series(color=COLOURS, shape=_SHAPES)
    if of_rounds:
        looks["color"]["scale"] = {"scheme": {"name": "viridis", "extent": [0.8, 0]}}
        looks["color"]["type"] = "ordinal"
    y, colour = _number("estimate", title), looks["color"] | {"legend": None}
    return {
        "transform": transforms,
        "encoding": {"x": x},
        "layer": [
            _layer({"type": "line", "invalid": "break-paths-show-domains"}, color=colour, y=y),
            _layer("rule", color=colour, y=y | {"field": "lower_95"}, y2={"field": "upper_95"}),
            _layer("point", fill=looks["color"], shape=looks["shape"], y=y),
        ],
    }


def areas(title: list[str], *, is_darker_when_lower: bool, starts_at_zero: bool) -> Spec:
    """The dataset `areas`, shaded by the `estimate` of the row with their `category`. One with none says `why`."""
    fields = ["estimate", "printed", "missing", "tip"]
    found = {"data": {"name": "rows"}, "key": "category", "fields": fields}
    made = {
        "why": "datum.absence || datum.missing",
        "words": "datum.number || datum.name + (datum.printed ? '\\n' + datum.printed : '')",
    }
    known, is_labelled = "isValid(datum.estimate)", {"filter": "isValid(datum.x)"}
    shades = {"scheme": {"name": "blues", "extent": [0.05, 0.8]}, "reverse": is_darker_when_lower}
    shades["zero"] = starts_at_zero
    shaded = _number(
        "estimate", None, scale=shades, legend={"title": title, "direction": "horizontal"}
    )
    plain = {
        "field": "why",
        "scale": {"range": ["white", "#f7e3b5", "#bbbbbb", "#e0701a"]},
        "legend": _MAY_BE_EMPTY | {"orient": "bottom", "symbolType": "square"},
    }
    outline = {"type": "geoshape", "stroke": "#6b7682", "strokeWidth": 0.5}
    at = {"longitude": {"field": "x"}, "latitude": {"field": "y"}}
    to = {"longitude2": {"field": "to_x"}, "latitude2": {"field": "to_y"}}
    words = {"type": "text", "lineBreak": "\n"}
    halo = words | {"stroke": "white", "strokeWidth": 2, "strokeJoin": "round"}
    return {
        "data": {"name": "areas"},
        "transform": [
            {"lookup": "category", "from": found},
            *({"calculate": how, "as": name} for name, how in made.items()),
        ],
        "projection": {"type": "identity", "reflectY": True},
        "layer": [
            _layer(outline, {"filter": known}, fill=shaded),
            _layer(outline | {"strokeDash": [2, 1]}, {"filter": f"!{known}"}, fill=plain),
            _layer({"type": "rule", "color": INK}, {"filter": "isValid(datum.to_x)"}, **at, **to),
            *(_layer(mark, is_labelled, text={"field": "words"}, **at) for mark in (halo, words)),
        ],
        "resolve": {"scale": {"fill": "independent"}},
    }
