"""The tables of indices, and of why fertility differs."""

from dataclasses import replace

from proxfert.publish.exhibits.base import (
    COMPONENTS,
    DETERMINANTS,
    EFFECTS,
    EXPLAINED,
    POOL,
    compared,
)
from proxfert.publish.exhibits.base import INDICES as INDEX_OF
from proxfert.publish.exhibits.layout import Column, Table, bare, figure

ASSUMPTIONS = ["model", "effectiveness", "postpartum", "abortion", "timing"]


def _parts(measure: str) -> list[Column]:
    return [
        figure(name, 2, measure, f"component = '{name}'", p="p_value", subject=name)
        for name in COMPONENTS
    ]


def verdicts(comparison: str) -> str:
    """The rows of marts.conclusions that have a figure or a blank, with a range only where something moved it."""
    return f"""
        select
            * replace (
                if(assumptions_tried = '', null, lowest) as lowest, if(assumptions_tried = '', null, highest) as highest
            ),
            lower_95 as births_lower, upper_95 as births_upper, list_position({COMPONENTS}, component) as place
        from ({compared("conclusions", comparison)}) where verdict is distinct from 'not_measured'
    """


INDICES = Table(
    name="indices",
    mart="indices",
    source=EXPLAINED,
    columns=[
        *(
            figure(f"index.{name}", 3, index, subject=name, idle=1)
            for index, name in INDEX_OF.items()
        ),
        *(figure(name, 2) for name in ("tfr_observed", "tfr_predicted", "tf_implied")),
    ],
    topics=["indices"],
)
METHODS = replace(
    INDICES,
    key="methods",
    source=f"select *, '' as shown_under from ({EXPLAINED})",
    entry="'name.method'",
    per="subgroup",
)
INPUTS = Table(
    name="inputs",
    mart="indices",
    source=EXPLAINED,
    columns=[
        figure("u", 1, scale=100, subject="contraception"),
        figure("e", 3, subject="contraception"),
        figure("i", 2, subject="postpartum"),
        figure("tar", 2, subject="abortion"),
    ],
    topics=["indices"],
)
BIRTHS_AVERTED = Table(
    name="births_averted",
    mart="inhibiting_effects",
    source=EFFECTS,
    columns=[
        figure(name, 2, "births_averted", f"determinant = '{name}'", subject=name)
        for name in DETERMINANTS
    ],
    topics=["indices", "averted"],
)
CHANGE = Table(
    name="change",
    mart="decomposition",
    source=compared("decomposition", "time"),
    columns=[bare("from_tfr", 2), bare("to_tfr", 2), *_parts("births")],
    span="pair",
    topics=["indices", "decomposition", "change"],
)
GAPS = Table(
    name="gaps",
    mart="decomposition",
    source=compared("decomposition", "gap"),
    columns=[bare("reference_tfr", 2, "from_tfr"), bare("tfr", 2, "to_tfr"), *_parts("births")],
    topics=["indices", "decomposition", "gaps"],
)
GAP_CHANGES = Table(
    name="gap_changes",
    mart="gap_changes",
    source=compared("gap_changes", None),
    columns=_parts("change"),
    span="pair",
    topics=["indices", "decomposition", "gaps", "gap_changes"],
)
CONCLUSIONS = Table(
    name="conclusions",
    mart="conclusions",
    source=verdicts("time"),
    entry="'column.' || component",
    places=["component"],
    subjects=DETERMINANTS,
    columns=[
        figure("births", 2, p="p_value"),
        bare("lowest", 2, idle=None),
        bare("highest", 2, idle=None),
        bare(
            "tried",
            None,
            "'assumption.' || replace(nullif(assumptions_tried, ''), ',', ',assumption.')",
        ),
        bare("verdict", None, "'verdict.' || verdict"),
        bare("reason", None, "'reason.' || nullif(reason, 'passed_every_test')"),
    ],
    per="subgroup",
    span="pair",
    topics=["indices", "decomposition", "change", "verdicts", "sensitivity"],
)
SENSITIVITY = Table(
    name="sensitivity",
    mart="sensitivity",
    source=f"""
        select
            * replace (concat_ws(',', flags, lacking) as flags), list_position({ASSUMPTIONS}, assumption) as place,
            choice in (select table_name from seeds.effectiveness) or choice = 'measured'
                or assumption != 'effectiveness' as is_ours
        from sensitivity
        left join (
            select survey_id, dimension, category, method, string_agg(determinant || '.' || status) as lacking
            from inhibiting_effects where status in ('not_measured', 'not_in_model') group by all
        ) using (survey_id, dimension, category, method)
        where choice != 'interview'
    """,
    entry="'choice.' || assumption || '.' || if(is_ours, choice, 'own')",
    places=["choice"],
    columns=[
        *(
            bare(f"index.{name}", 3, index, subject=name, idle=1)
            for index, name in INDEX_OF.items()
        ),
        bare("tfr_predicted", 2),
    ],
    per="subgroup",
    topics=["indices", "sensitivity"],
)
COMPOSITION = Table(
    name="composition",
    mart="composition",
    source=f"select *, to_survey_id as survey_id, {POOL} from composition",
    columns=[figure("composition_births", 2), figure("rate_births", 2)],
    span="pair",
    topics=["composition"],
)
