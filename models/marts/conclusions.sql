-- Each component of the log mean, with its range over the method and its variations, and a verdict.
-- A variation that gives the method's own figure, but for rounding, is no end of the range.
with varied as (
    select
        comparison,
        from_domain_id,
        to_domain_id,
        base_id,
        assumption || ': ' || choice as variation,
        {{ log_mean_rows(['births']) }}
    from {{ ref('est_component_sensitivity') }}
),

ranges as (
    select
        * exclude (variation, births),
        min((round(births, 9), variation)) as low,
        max((round(births, 9), variation)) as high
    from varied
    where births is not null
    group by all
),

ends as (
    select
        components.*,
        coalesce(ranges.low[1] < components.births - 1e-9, false) as is_lower,
        coalesce(ranges.high[1] > components.births + 1e-9, false) as is_higher,
        if(is_lower, ranges.low[1], components.births) as lowest,
        if(is_higher, ranges.high[1], components.births) as highest,
        if(is_lower, ranges.low[2], 'method: ' || components.method) as lowest_under,
        if(is_higher, ranges.high[2], 'method: ' || components.method) as highest_under
    from {{ ref('components') }} as components
    left join ranges
        on
            components.comparison = ranges.comparison
            and components.from_domain_id = ranges.from_domain_id
            and components.to_domain_id = ranges.to_domain_id
            and components.method_id = ranges.base_id
            and components.component = ranges.component
    where
        components.scheme = 'log_mean' and components.comparison in ('time', 'gap')
        and (components.to_domain_id, components.method_id) in (
            select (own.domain_id, own.base_id) from {{ ref('est_sensitivity') }} as own
        )
)

select
    {{ comparison_columns('ends') }},
    ends.method,
    ends.component,
    ends.births,
    ends.births_se,
    {{ p_value('ends.births', 'ends.births_se') }} as p_value,
    ends.lowest,
    if(ends.births is null, null, ends.lowest_under) as lowest_under,
    ends.highest,
    if(ends.births is null, null, ends.highest_under) as highest_under,
    case
        when ends.births is null or ends.is_fixed then 'not_measured'
        when not {{ is_significant('ends.births', 'ends.births_se') }} then 'within_sampling_error'
        when
            ends.lowest < least(ends.births / 2, ends.births * 2)
            or ends.highest > greatest(ends.births / 2, ends.births * 2)
            then 'depends_on_assumptions'
        else 'holds'
    end as verdict,
    ends.reliability,
    {{ flag_text("[nullif(flag, '') for flag in split(ends.flags, ',')] || [
        if(ends.births_se is null and verdict != 'not_measured', 'no_standard_error', null),
        if(verdict = 'holds' and ends.component != 'total' and not (ends.is_lower or ends.is_higher), 'not_varied', null),
        if(ends.component = 'abortion' and ends.abortion_source in ('residual', 'westoff'), 'abortion_from_tfr', null)
    ]") }} as flags
from ends
{{ join_both_domains('ends') }}
