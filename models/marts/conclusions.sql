-- The one place where a verdict is decided. The first test that a component fails gives the reason,
-- and seeds/verdicts.csv the verdict of that reason.
with tested as (
    select
        {{ comparison_columns('parts') }},
        {{ comparison_codes() }},
        parts.* exclude (comparison),
        parts.component in {{ determinants() | list }} as is_determinant,
        parts.births is not null and not coalesce(parts.is_fixed, false) as is_measured,
        {{ t_95_of(['from_domain', 'to_domain']) }} as t,
        {{ is_significant('parts.births', 'parts.births_se', 't') }} as is_significant,
        {{ p_value('parts.births', 'parts.births_se', freedom_of(['from_domain', 'to_domain'])) }} as p_value,
        if(is_determinant and is_measured, p_value, null) as family_p
    from {{ ref('component_ranges') }} as parts
    {{ join_both_domains('parts') }}
),

-- Benjamini and Hochberg (1995).
ranked as (
    select
        *,
        family_p * count(family_p) over family / count(family_p) over (family order by family_p) as scaled_p,
        any_value(births) filter (where component = 'residual' and is_significant) over parts as large_residual,
        any_value(births) filter (where component = 'total') over parts as whole,
        bool_or(component = 'contraception' and is_measured) over parts as has_contraception
    from tested
    window
        family as (partition by comparison, from_survey_id, to_survey_id, method, dimension),
        parts as (partition by comparison, from_domain_id, to_domain_id, method)
),

limits as (
    select {{ constant('false_discovery_rate') }} as false_discovery_rate
),

judged as (
    select
        ranked.*,
        if(ranked.family_p is null, null, min(ranked.scaled_p) over larger) as q_value,
        case
            when not ranked.is_measured then 'not_measured'
            when not ranked.is_significant then 'interval_holds_zero'
            when q_value > limits.false_discovery_rate then 'many_tests'
            when {{ is_far_from('ranked.lowest', 'ranked.births') }} then 'variation'
            when {{ is_far_from('ranked.highest', 'ranked.births') }} then 'variation'
            when ranked.is_determinant and {{ is_far_from('ranked.births + ranked.large_residual', 'ranked.births') }}
                then 'large_residual'
            when ranked.component = 'total' and contains(ranked.flags, 'birth_histories_disagree')
                then 'birth_histories_disagree'
            when ranked.is_significant is null then 'no_standard_error'
            when ranked.reliability = 'low' then 'low_reliability'
            when ranked.is_determinant and ranked.assumptions_tried = '' then 'not_varied'
            when not ranked.has_contraception then 'contraception_not_measured'
            else 'passed_every_test'
        end as reason
    from ranked
    cross join limits
    window larger as (
        partition by ranked.comparison, ranked.from_survey_id, ranked.to_survey_id, ranked.method, ranked.dimension
        order by ranked.family_p desc
    )
)

select
    {% for name in [
        'comparison', 'from_survey_id', 'to_survey_id', 'country', 'from_year', 'survey_year', 'dimension',
        'from_category', 'to_category', 'method', 'component', 'births', 'births_se', 'p_value',
        'lowest', 'lowest_under', 'highest', 'highest_under'
    ] %}
        judged.{{ name }},
    {% endfor %}
    verdicts.verdict,
    judged.reliability,
    {{ flag_text("[nullif(flag, '') for flag in split(judged.flags, ',')] || [
        if(judged.births_se is null and judged.is_measured, 'no_standard_error', null),
        if(judged.is_determinant and judged.is_measured and judged.assumptions_tried = '', 'not_varied', null),
        if(judged.status = 'from_tfr', 'abortion_from_tfr', null)
    ]") }} as flags,
    judged.q_value,
    judged.births - judged.t * judged.births_se as lower_95,
    judged.births + judged.t * judged.births_se as upper_95,
    judged.reason,
    judged.assumptions_tried,
    judged.method = leads.lead_method as is_lead,
    judged.status,
    coalesce(
        judged.component = 'residual' and judged.is_significant is not false
        and {{ ratio('judged.births', 'judged.whole') }} > 0.5,
        false
    ) as is_most_of_total,
    judged.component = 'total' as is_total,
    judged.from_category_code,
    judged.to_category_code
from judged
inner join {{ ref('verdicts') }} as verdicts on judged.reason = verdicts.reason
inner join {{ ref('lead_methods') }} as leads on judged.to_survey_id = leads.survey_id
