"""The brief's one figure: users year by year, with the plan and without it."""

import vl_convert

from proxfert.publish.brief.figures import Plan

_SERIES = {
    "Use stays as it is": "#b8c0c9",
    "Added by the plan": "#0b4f8a",
}  # They differ in grey too.
_DOTS_PER_POINT = 300 / 72


def png(plan: Plan) -> bytes:
    """About 16 cm wide. A year in which the plan is impossible has no bar."""
    bars = [
        {"year": row["year"], "series": name, "place": place, "users": users}
        for row in plan.years
        if row["users"] is not None
        for place, (name, users) in enumerate(
            zip(_SERIES, (row["users"] - row["added_users"], row["added_users"]), strict=True)
        )
    ]
    scale = {"domain": list(_SERIES), "range": list(_SERIES.values())}
    chart = {
        "data": {"values": bars},
        "mark": "bar",
        "encoding": {
            "x": {
                "field": "year",
                "type": "ordinal",
                "title": None,
                "axis": {"labelAngle": 0, "labelOverlap": True, "labelSeparation": 4},
            },
            "y": {
                "field": "users",
                "type": "quantitative",
                "title": "Married women using contraception",
                "axis": {"tickCount": 5},
            },
            "color": {
                "field": "series",
                "scale": scale,
                "legend": {"orient": "top", "title": None},
            },
            "order": {"field": "place"},
        },
        "width": 400,
        "height": 160,
        "config": {
            "font": "Liberation Sans",
            "view": {"stroke": None},
            "axis": {"labelFontSize": 9, "titleFontSize": 9, "titleFontWeight": "normal"},
        },
    }
    return vl_convert.vegalite_to_png(chart, scale=_DOTS_PER_POINT, allowed_base_urls=[])
