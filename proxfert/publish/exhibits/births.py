"""The tables of where a difference lay: at which ages and birth orders, and in starting, spacing or stopping."""

from dataclasses import replace

from proxfert.publish.exhibits.base import by_its_end
from proxfert.publish.exhibits.layout import Column, Table, figure
from proxfert.publish.exhibits.women import AGE_GROUPS

_ORDERS = ("1", "2", "3", "4+")
_SHARES = ("no_next_birth_1", "no_next_birth_2_plus", "stopping")


def by_age(comparison: str) -> str:
    """The whole part of each age group that either side sampled."""
    return f"""
        select *, try_cast(age_group[:2] as integer) as place
        from ({by_its_end("age_decomposition", comparison, "is_total")}) as own
        where place <= (
            select max(coalesce(oldest_age, 49)) from surveys where survey_id in (own.from_survey_id, own.to_survey_id)
        )
    """


def _change(name: str) -> Column:
    decimals, scale = (1, 100) if name in _SHARES else (2, 1)
    return figure(name, decimals, "change", f"indicator = '{name}'", scale=scale, p="p_value")


AGE_CHANGE = Table(
    name="age_change",
    mart="age_decomposition",
    source=by_age("time"),
    columns=[
        figure(ages, 2, "births", f"age_group = '{ages}'", p="p_value") for ages in AGE_GROUPS
    ],
    span="pair",
    topics=["change", "ages", "family_building"],  # A paper's sentences on those go with it.
)
AGE_GAPS = replace(
    AGE_CHANGE, name="age_gaps", source=by_age("gap"), span="survey", topics=["gaps", "ages"]
)
ORDER_CHANGE = Table(
    name="order_change",
    mart="order_decomposition",
    source=by_its_end("order_decomposition", "time"),
    columns=[
        figure(f"order.{order}", 2, "births", f"birth_order = '{order}'", p="p_value")
        for order in _ORDERS
    ],
    span="pair",
    topics=["change", "orders"],
)
ORDER_GAPS = replace(
    ORDER_CHANGE,
    name="order_gaps",
    source=by_its_end("order_decomposition", "gap"),
    span="survey",
    topics=["gaps", "orders"],
)
FAMILY_BUILDING = Table(
    name="family_building",
    mart="family_building",
    source=by_its_end("family_building", "time"),
    columns=[_change(name) for name in ("starting_age", "spacing_months", *_SHARES)],
    span="pair",
    topics=["change", "family_building"],
)
