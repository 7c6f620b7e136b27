"""The tables that describe the women: their fertility, marriage, contraception and needs."""

from dataclasses import replace

from proxfert.project import Project
from proxfert.publish.exhibits.layout import Column, Table, bare, figure, people

AGE_GROUPS = [row["age_group"] for row in Project().seed("age_groups")]
_CONTRACEPTIVES = [row["contraceptive"] for row in Project().seed("contraceptives")]
_REASONS = (
    *("failure", "wants_pregnancy", "other_fertility", "side_effects", "more_effective"),
    *("method_related", "other", "any", "switched"),
)
_DESCRIBED = """
    select *, se as estimate_se, lower_95 as estimate_lower, upper_95 as estimate_upper, position as place
    from indicators
    -- A blank is no sign that the survey has the indicator.
    qualify count(estimate) over (partition by survey_id, indicator) > 0
"""


def _indicator(name: str, subject: str | None = None, *, is_share: bool = True) -> Column:
    return figure(
        name,
        1 if is_share else 2,
        "estimate",
        f"indicator = '{name}'",
        scale=100 if is_share else 1,
        mark="own_reliability",
        subject=subject,
    )


def _of_indicators(name: str, columns: list[Column], *, but: str) -> Table:
    """Of the surveys that give one of them, `but` for one that every survey has."""
    source = f"""
        from ({_DESCRIBED}) where {" or ".join(column.test for column in columns)}
        qualify count(estimate) filter (where indicator != '{but}' and cases is not null)
            over (partition by survey_id) > 0
    """
    return Table(name=name, mart="indicators", source=source, columns=columns, topics=[name])


WOMEN = _of_indicators(
    "women",
    [
        people("women", "cases", "indicator = 'proportion_married'", mark="null"),
        _indicator("proportion_married", "exposure"),
        _indicator("median_age_first_marriage", is_share=False),
        _indicator("mean_children_ever_born", is_share=False),
        _indicator("cpr_married", "contraception"),
        _indicator("mcpr_married", "contraception"),
        _indicator("mean_insusceptibility", "postpartum", is_share=False),
    ],
    but="",
)
NEED = _of_indicators(
    "need",
    [
        *(_indicator(f"unmet_need{kind}_married") for kind in ("_spacing", "_limiting", "")),
        _indicator("unmet_need_own_definition_married"),
        *(_indicator(name, is_share=False) for name in ("wanted_tfr", "tfr")),
    ],
    but="tfr",
)
INDICATORS = Table(
    name="women",
    key="indicators",
    mart="indicators",
    source=_DESCRIBED,
    entry="if(unit = 'share', 'name.share', 'name.indicator')",
    places=["indicator", "label", "unit", "base"],
    columns=[
        figure("percent", 1, "estimate", "unit = 'share'", scale=100, mark="own_reliability"),
        figure("estimate", 2, test="unit != 'share'", mark="own_reliability"),
    ],
    per="subgroup",
    topics=["women", "orders", "family_building"],
)
ASFR = Table(
    name="asfr",
    mart="age_specific",
    source=f"""
        from age_specific semi join surveys
            on age_specific.survey_id = surveys.survey_id and age_group[:2]::integer <= coalesce(oldest_age, 49)
        union all by name
        select * exclude (flags), if(flags = 'suppressed', flags, '') as flags from ({_DESCRIBED})
        semi join age_specific using (survey_id, dimension, category) where indicator = 'tfr'
    """,
    columns=[
        *(figure(ages, 0, "asfr", f"age_group = '{ages}'", scale=1000) for ages in AGE_GROUPS),
        figure("tfr", 2, "estimate", "indicator = 'tfr'"),
    ],
)
METHOD_MIX = Table(
    name="method_mix",
    mart="method_mix",
    source="from method_mix where population = 'married'",
    columns=[
        figure(
            f"contraceptive.{name}",
            1,
            "share",
            f"contraceptive = '{name}'",
            scale=100,
            mark="own_reliability",
        )
        for name in _CONTRACEPTIVES
    ],
    most=6,
)
EVERY_METHOD = replace(
    METHOD_MIX,
    key="every_method",
    source=f"select *, list_position({_CONTRACEPTIVES}, contraceptive) as place from method_mix",
    entry="'column.contraceptive.' || contraceptive",
    columns=[
        figure(
            f"of_{name}", 1, "share", f"population = '{name}'", scale=100, mark="own_reliability"
        )
        for name in ("married", "all")
    ],
    per="subgroup",
    most=None,
)
DISCONTINUATION = Table(
    name="discontinuation",
    mart="discontinuation",
    source=f"select *, list_position({[*_CONTRACEPTIVES, 'all']}, contraceptive) as place from discontinuation",
    entry=EVERY_METHOD.entry,
    columns=[
        *(figure(f"stopped.{why}", 1, "rate", f"reason = '{why}'", scale=100) for why in _REASONS),
        people("episodes"),
    ],
    per="nation",
    basis="episodes",
    topics=["discontinuation"],
)
EFFECTIVENESS = Table(
    name="effectiveness",
    mart="measured_effectiveness",
    source=f"select *, list_position({_CONTRACEPTIVES}, contraceptive) as place from measured_effectiveness",
    entry=EVERY_METHOD.entry,
    columns=[
        bare("failure_rate", 1, "100 * failure_rate"),
        bare("effectiveness", 3),
        bare("basis", None, "'basis.' || source"),
    ],
    per="nation",
    basis="episodes",
    topics=["effectiveness"],
)
PAST_FERTILITY = Table(
    name="past_fertility",
    mart="past_fertility",
    source="select *, year as place from past_fertility where not contains(flags, 'beyond_birth_history')",
    entry="'name.year'",
    places=["year"],
    columns=[figure("tfr_15_34", 2)],
    per="nation",
    basis="woman_years",
    topics=["past_fertility"],
)
