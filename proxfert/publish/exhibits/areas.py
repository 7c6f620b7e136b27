"""The tables of small areas: each smoothed figure, beside the district's own."""

from proxfert.publish.exhibits.base import INDICES
from proxfert.publish.exhibits.layout import Column, Table, figure

_SMOOTHED = """
    select
        * replace (replace(flags, 'suppressed', '') as flags), se as estimate_se, lower_95 as estimate_lower,
        upper_95 as estimate_upper,
        if(contains(flags, 'suppressed'), 'suppressed', null) as own_mark
    from small_areas
"""


def _smoothed(name: str, measure: str, decimals: int, scale: int = 1) -> Column:
    return figure(name, decimals, "estimate", f"measure = '{measure}'", scale=scale)


def _own(name: str, measure: str, decimals: int, scale: int = 1) -> Column:
    return Column(
        name, decimals, (f"{scale} * direct", *["null"] * 4, "own_mark"), f"measure = '{measure}'"
    )


SMALL_AREAS = Table(
    name="small_areas",
    mart="small_areas",
    source=f"from ({_SMOOTHED}) where method is null",
    columns=[
        *(_smoothed("smoothed.tfr", "tfr", 2), _own("own.tfr", "tfr", 2)),
        *(_smoothed("smoothed.cpr", "cpr_married", 1, 100), _own("own.cpr", "cpr_married", 1, 100)),
        _smoothed("smoothed.mcpr", "mcpr_married", 1, 100),
        _smoothed("smoothed.need", "unmet_need_married", 1, 100),
    ],
    topics=["small_areas"],
)
SMOOTHED_INDICES = Table(
    name="small_areas",
    key="smoothed_indices",
    mart="small_areas",
    source=f"from ({_SMOOTHED}) where method is not null",
    columns=[_smoothed(f"index.{INDICES[index]}", index, 3) for index in ("cm", "cc", "ci")],
    topics=["indices", "small_areas"],
)
