"""What the marts are expected to satisfy. Each query gives one `observed` figure for each row."""

from dataclasses import dataclass
from typing import Literal

from duckdb import DuckDBPyConnection

from proxfert.storage import ledger

_ROUNDING = 1e-9
_MISFIT = "tfr_predicted / nullif(tfr_observed, 0) - 1"
_DOMAIN = "survey_id, dimension, category_code, category"


@dataclass(frozen=True)
class Check:
    """`observed` must lie from `lowest` to `highest`, or be null. `detail` words a breach."""

    name: str
    severity: Literal["error", "warning"]
    query: str
    lowest: float
    highest: float
    detail: str


def _gap(one: str, other: str) -> str:
    """The difference of two figures. One null without the other is an infinite difference."""
    return f"if(({one} is null) = ({other} is null), {one} - ({other}), 'infinity') as observed"


def _bounds(name: str, table: str, indices: str) -> Check:
    query = f"""
        select {_DOMAIN}, method, subject, observed
        from marts.{table} unpivot (observed for subject in ({indices}))
    """
    return Check(name, "error", query, 0, 1, "{subject} is {observed:.4g}, outside 0 to 1.")


def _identity(name: str, query: str, fault: str) -> Check:
    return Check(name, "error", query, -_ROUNDING, _ROUNDING, fault + " by {observed:.3g}.")


_ERRORS = (
    _bounds("index_bounds", "indices", "cm, cc, ca, ci, cs"),
    _bounds("age_specific_index_bounds", "age_specific_indices", "cm, cc, ca, ci"),
    _identity(
        "tfr_is_sum_of_asfrs",
        f"""
        select {_DOMAIN}, method, {_gap("tfr", "total")}
        from (
            select {_DOMAIN}, null as method, estimate as tfr
            from marts.indicators where indicator = 'tfr'
            union all
            select {_DOMAIN}, method, tfr_observed from marts.indices
        )
        left join (
            select {_DOMAIN}, 5 * sum(asfr) as total from marts.age_specific group by all
        ) using ({_DOMAIN})
        where survey_id in (select survey_id from raw.surveys where summary_table is null)
        """,
        "The TFR differs from 5 times the sum of its ASFRs",
    ),
    _identity(
        "predicted_tfr_is_product",
        f"""
        select {_DOMAIN}, method, {_gap("tfr_predicted", "cm * cc * ca * ci * cs * tf")}
        from marts.indices
        """,
        "The predicted TFR differs from the product of its factors",
    ),
    _identity(
        "components_add_up",
        """
        select
            to_survey_id as survey_id, dimension, to_category as category, method, scheme as subject,
            sum(if(component = 'total', -births, births)) / (1 + sum(abs(births))) as observed
        from marts.decomposition
        group by from_survey_id, to_survey_id, dimension, from_category, to_category, method, scheme
        having count(births) = count(*)
        """,
        "The {subject} components miss their total, relative to their size,",
    ),
)
_CALENDAR_ERRORS = (
    Check(
        "discontinuation_bounds",
        "error",
        """
        select survey_id, contraceptive || ', ' || reason as subject, rate as observed from marts.discontinuation
        union all
        select survey_id, contraceptive, effectiveness from marts.measured_effectiveness
        """,
        -_ROUNDING,
        1 + _ROUNDING,
        "The figure for {subject} is {observed:.4g}, outside 0 to 1.",
    ),
    _identity(
        "reasons_add_up",
        """
        select survey_id, contraceptive as subject, sum(if(reason = 'any', -rate, rate)) as observed
        from marts.discontinuation where reason != 'switched' group by all having count(*) > 1
        """,
        "The reasons for stopping {subject} miss the share that stopped",
    ),
)
_EXPLAINING_ERRORS = (
    _bounds("varied_index_bounds", "sensitivity", "cm, cc, ca, ci, cs"),
    _identity(  # A variation sums its users in another way than a method does.
        "own_assumption_repeats_method",
        f"""
        select {_DOMAIN}, method, assumption as subject, {_gap("varied.cc * varied.cm", "own.cc * own.cm")}
        from marts.sensitivity as varied
        join marts.indices as own using ({_DOMAIN}, method)
        where (assumption, choice) in (('model', method), ('effectiveness', effectiveness_table))
        """,
        "With its own {subject}, the variation misses the method's Cm and Cc",
    ),
    _identity(
        "composition_adds_up",
        f"""
        with tfrs as (from marts.indicators where indicator = 'tfr' and dimension = 'total')
        select to_survey_id as survey_id, composition.dimension,
            {_gap("composition_births + rate_births", "other.estimate - one.estimate")}
        from marts.composition
        join tfrs as one on one.survey_id = from_survey_id
        join tfrs as other on other.survey_id = to_survey_id
        where composition.category = 'all' and composition.category_code is null
        """,
        "Composition and rates miss the change in the TFR",
    ),
    _identity(
        "plan_reaches_its_target",
        """
        select survey_id, plan as subject, arg_max(tfr, year) - least(max(target_tfr), arg_min(tfr, year)) as observed
        from marts.plans where category = 'all' and category_code is null and not contains(flags, 'not_attainable')
        group by survey_id, plan
        """,
        "The plan {subject} misses its target",
    ),
)
_COUNT_ERRORS = (
    Check(
        "share_bounds",
        "error",
        f"""
        select {_DOMAIN}, indicator as subject, estimate as observed
        from marts.indicators where unit = 'share'
        union all
        select {_DOMAIN}, contraceptive, share from marts.method_mix
        """,
        -_ROUNDING,
        1 + _ROUNDING,
        "The share {subject} is {observed:.4g}, outside 0 to 1.",
    ),
    _identity(
        "method_mix_adds_up",
        f"""
        select {_DOMAIN}, indicator as subject, {_gap("estimate", "coalesce(total, 0)")}
        from marts.indicators
        left join (
            select {_DOMAIN}, 'cpr_' || population as indicator, sum(share) as total
            from marts.method_mix group by all
        ) using ({_DOMAIN}, indicator)
        where indicator in ('cpr_all', 'cpr_married') and cases > 0 and coalesce(estimate, total) is not null
        """,
        "The method mix misses {subject}",
    ),
    _identity(
        "counts_give_indicators",
        f"""
        select {_DOMAIN}, measure as subject, {_gap("estimate", "numerator / nullif(denominator, 0)")}
        from marts.counts
        join (
            select {_DOMAIN}, indicator as measure, 'all' as age_group, estimate from marts.indicators
            union all
            select {_DOMAIN}, measure, age_group, estimate from marts.age_specific
            unpivot include nulls (
                estimate for measure in (asfr, proportion_married, proportion_exposed, cpr_married)
            )
        ) using ({_DOMAIN}, measure, age_group)
        """,
        "The counts miss {subject}",
    ),
)


def all_checks(connection: DuckDBPyConnection) -> list[Check]:
    """The errors, and the warnings, whose bounds come from the seeds."""
    models = connection.execute(
        "select lowest_fecundity, highest_fecundity, list(model order by model) "
        "from seeds.fertility_models group by all order by all"
    ).fetchall()
    [(tolerance,)] = connection.execute(
        "select amount from seeds.constants where name = 'predicted_tfr_tolerance'"
    ).fetchall()
    # A subgroup's misfit is mostly chance, so only the nation's is checked.
    indices = f"""
        select {_DOMAIN}, method, {_MISFIT} as misfit, {{}} as observed,
            -- Nothing can be done about the fit of a published table, or of a study's own method.
            source = 'microdata' and method not in (select method from seeds.methods where method != model) as matters
        from marts.indices join marts.surveys using (survey_id) where dimension = 'total'
    """
    fecundity = [
        Check(
            "implied_tf_in_range",
            "warning",
            indices.format("tf_implied") + f" and model in {names}",
            lowest,
            highest,
            f"Implied TF is {{observed:.2f}}, outside the model's {lowest:g} to {highest:g}.",
        )
        for lowest, highest, names in models
    ]
    fit = Check(
        "predicted_tfr_near_observed",
        "warning",
        indices.format(_MISFIT),
        -tolerance,
        tolerance,
        "The predicted TFR is {observed:+.0%} from the observed one.",
    )
    # A warehouse of an earlier release has fewer marts, until its next build.
    later = {"counts": _COUNT_ERRORS, "plans": _CALENDAR_ERRORS + _EXPLAINING_ERRORS}
    built = ledger.marts(connection)
    errors = [check for mart, checks in later.items() if mart in built for check in checks]
    return [*_ERRORS, *errors, *fecundity, fit]
