"""Which tables and charts there are, and which of them a user chose."""

from collections.abc import Sequence
from typing import TypeVar

from proxfert.publish.choice import EVERY_TABLE, Choice
from proxfert.publish.exhibits import areas, births, charts, planning, results, women
from proxfert.publish.exhibits.base import Exhibit

One = TypeVar("One", bound=Exhibit)

# In the order of printing.
TABLES = (
    *(women.WOMEN, women.ASFR, women.METHOD_MIX, women.NEED),
    *(results.INPUTS, results.INDICES, results.BIRTHS_AVERTED),
    *(results.CHANGE, results.CONCLUSIONS, results.GAPS, results.GAP_CHANGES),
    *(
        births.AGE_CHANGE,
        births.ORDER_CHANGE,
        births.FAMILY_BUILDING,
        births.AGE_GAPS,
        births.ORDER_GAPS,
    ),
    *(results.COMPOSITION, results.SENSITIVITY),
    *(areas.SMALL_AREAS, areas.SMOOTHED_INDICES),
    *(women.DISCONTINUATION, women.EFFECTIVENESS, women.PAST_FERTILITY),
    *(planning.SCENARIOS, planning.SET_TARGETS, planning.PLANS, planning.PLAN_YEARS),
)
CHARTS = (
    *(charts.ASFR, charts.METHOD_MIX, charts.INDICES, charts.TRENDS, charts.BIRTHS_AVERTED),
    *(charts.CHANGE, charts.WATERFALL, charts.CONCLUSIONS, charts.AGE_CHANGE, charts.GAPS),
    *(charts.COMPOSITION, charts.COUNTRIES, charts.PAST_FERTILITY, *charts.MAPS),
)


def chosen(exhibits: Sequence[One], choice: Choice) -> list[One]:
    """By its own name, or by its mart's if no exhibit has that. With no choice, all."""
    named = {*choice.tables}
    marts = named - {one.name for one in (*TABLES, *CHARTS)}
    return [
        planning.TARGETS if one is planning.SET_TARGETS and one.name in named else one  # type: ignore[misc]
        for one in exhibits
        if not named or not named.isdisjoint((one.name, EVERY_TABLE)) or one.mart in marts
    ]
