"""What the marts are expected to satisfy. Each query gives one `observed` figure for each row."""

from duckdb import DuckDBPyConnection

from proxfert.checks import bounds, recount
from proxfert.checks.check import DOMAIN, Check, gap, identity, share

_MISFIT = "tfr_predicted / nullif(tfr_observed, 0) - 1"
# A variation sums its users in another way than a method does. One that changes nothing is a second way to its indices.
_UNCHANGED = "(assumption, choice) in (('model', method), ('effectiveness', effectiveness_table))"
_SIDES = "from_survey_id, to_survey_id, dimension, from_category, to_category"


def _adds_up(name: str, parts: str, what: str) -> Check:
    """The `parts` of each comparison and method add up to the difference of its TFRs."""
    return identity(
        name,
        f"""
        with tfrs as (select {DOMAIN}, estimate from marts.indicators where indicator = 'tfr')
        select
            to_survey_id as survey_id, parts.dimension, to_category as category, method,
            {gap("births", "other.estimate - one.estimate")}
        from (select {_SIDES}, method, sum(births) as births from ({parts}) group by all) as parts
        join tfrs as one
            on (one.survey_id, one.dimension, one.category) = (from_survey_id, parts.dimension, from_category)
        join tfrs as other
            on (other.survey_id, other.dimension, other.category) = (to_survey_id, parts.dimension, to_category)
        where births is not null
        """,
        f"The parts of the {what} miss the difference of their two TFRs",
    )


_ERRORS = (
    _adds_up("ages_add_up", "from marts.age_decomposition", "age groups"),
    _adds_up(
        "orders_add_up", "select *, null as method from marts.order_decomposition", "birth orders"
    ),
    identity(
        "predicted_tfr_is_product",
        f"""
        with varied as (
            select {DOMAIN}, method, any_value(other.cm * other.cc * other.ca * other.ci * other.cs) as product
            from marts.sensitivity as other join marts.indices using ({DOMAIN}, method)
            where {_UNCHANGED} group by all
        )
        select {DOMAIN}, method, {gap("tfr_predicted", "coalesce(product, cm * cc * ca * ci * cs) * tf")}
        from marts.indices left join varied using ({DOMAIN}, method)
        """,
        "The predicted TFR differs from the product of its factors",
    ),
    identity(
        "components_add_up",
        """
        with parts as (
            select
                from_survey_id, to_survey_id, dimension, from_category, to_category, method, scheme,
                unnest([
                    sum(births) filter (where component != 'total'), sum(births) filter (where component = 'total')
                ]) as births,
                1 + sum(abs(decomposition.births)) as size
            from marts.decomposition
            group by from_survey_id, to_survey_id, dimension, from_category, to_category, method, scheme
            having count(decomposition.births) filter (where component = 'residual') > 0
        )
        select
            to_survey_id as survey_id, parts.dimension, to_category as category, parts.method, scheme as subject,
            (births - coalesce(other.tfr_observed - one.tfr_observed, other.tfr_predicted - one.tfr_predicted)) / size
                as observed
        from parts
        join marts.indices as one
            on (one.survey_id, one.dimension, one.category, one.method)
            = (from_survey_id, parts.dimension, from_category, parts.method)
        join marts.indices as other
            on (other.survey_id, other.dimension, other.category, other.method)
            = (to_survey_id, parts.dimension, to_category, parts.method)
        """,
        "The {subject} components miss the difference of their two TFRs, relative to their size,",
    ),
    share(
        "discontinuation_bounds",
        "error",
        """
        select survey_id, contraceptive || ', ' || reason as subject, rate as observed from marts.discontinuation
        union all
        select survey_id, contraceptive, effectiveness from marts.measured_effectiveness
        """,
        "The figure for {subject} is {observed:.4g}, outside 0 to 1.",
    ),
    identity(
        "reasons_add_up",
        """
        select survey_id, contraceptive as subject, sum(if(reason = 'any', -rate, rate)) as observed
        from marts.discontinuation where reason != 'switched' group by all having count(*) > 1
        """,
        "The reasons for stopping {subject} miss the share that stopped",
    ),
    identity(
        "own_assumption_repeats_method",
        f"""
        select {DOMAIN}, method, assumption as subject, {gap("varied.cc * varied.cm", "own.cc * own.cm")}
        from marts.sensitivity as varied
        join marts.indices as own using ({DOMAIN}, method)
        where {_UNCHANGED}
        """,
        "With its own {subject}, the variation misses the method's Cm and Cc",
    ),
    identity(
        "composition_adds_up",
        f"""
        with tfrs as (from marts.indicators where indicator = 'tfr' and dimension = 'total')
        select to_survey_id as survey_id, composition.dimension,
            {gap("composition_births + rate_births", "other.estimate - one.estimate")}
        from marts.composition
        join tfrs as one on one.survey_id = from_survey_id
        join tfrs as other on other.survey_id = to_survey_id
        where composition.category = 'all' and composition.category_code is null
        """,
        "Composition and rates miss the change in the TFR",
    ),
    identity(
        "plan_reaches_its_target",
        """
        with rates as (
            select survey_id, dimension, category_code,
                5 * sum(numerator / national_years) as part_of_tfr
            from (
                select *, max(denominator) filter (where dimension = 'total') over (partition by survey_id, age_group)
                    as national_years
                from marts.counts where measure = 'asfr' and survey_id in (select survey_id from marts.plans)
            )
            group by all
        ),
        ends as (
            from marts.plans where not regexp_matches(flags, 'not_attainable|smoothed')
            qualify year = max(year) over (partition by plan)
        )
        -- Each category's part of the national TFR falls as its births do.
        select
            survey_id, plan as subject,
            sum(part_of_tfr * births_averted / nullif(births + births_averted, 0))
            - greatest(any_value(estimate - target_tfr), 0) as observed
        from ends
        join (select survey_id, estimate from marts.indicators where indicator = 'tfr' and dimension = 'total')
            using (survey_id)
        join (select * rename (category_code as code) from rates) using (survey_id, dimension)
        where code = category_code or dimension = 'total'
        group by survey_id, plan
        """,
        "The plan {subject} misses its target",
    ),
    share(
        "share_bounds",
        "error",
        f"""
        select {DOMAIN}, indicator as subject, estimate as observed
        from marts.indicators where unit = 'share'
        union all
        select {DOMAIN}, contraceptive, share from marts.method_mix
        """,
        "The share {subject} is {observed:.4g}, outside 0 to 1.",
    ),
    share(
        "smoothed_between_own_figures",
        "error",
        f"""
        select {DOMAIN}, measure as subject, round(
            (estimate - min(direct) over fit) / nullif(max(direct) over fit - min(direct) over fit, 0), 9
        ) as observed
        from marts.small_areas window fit as (partition by survey_id, dimension, measure)
        """,
        "The smoothed {subject} lies beyond the own figures of all the districts.",
    ),
    identity(
        "method_mix_adds_up",
        f"""
        select {DOMAIN}, indicator as subject, {gap("estimate", "coalesce(total, 0)")}
        from marts.indicators
        left join (
            select {DOMAIN}, 'cpr_' || population as indicator, sum(share) as total
            from marts.method_mix group by all
        ) using ({DOMAIN}, indicator)
        where indicator in ('cpr_all', 'cpr_married') and cases > 0 and coalesce(estimate, total) is not null
        """,
        "The method mix misses {subject}",
    ),
    identity(
        "counts_give_indicators",
        f"""
        select {DOMAIN}, measure as subject, {gap("estimate", "numerator / nullif(denominator, 0)")}
        from marts.counts
        join (
            select {DOMAIN}, indicator as measure, 'all' as age_group, estimate from marts.indicators
            union all
            select {DOMAIN}, measure, age_group, estimate from marts.age_specific
            unpivot include nulls (
                estimate for measure in (asfr, proportion_married, proportion_exposed, cpr_married)
            )
        ) using ({DOMAIN}, measure, age_group)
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
        select {DOMAIN}, method, {_MISFIT} as misfit, {{}} as observed,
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
    return [*bounds.CHECKS, recount.CHECK, *_ERRORS, *fecundity, fit]
