-- Each component's births in the later survey's gap, less those in the earlier one's. The variances add.
-- Where the surveys measured i in different ways, the residual takes the postpartum component.
{% set is_unlike = postpartum_sources_differ('earlier', 'later') %}

with gaps as not materialized (
    select * from {{ ref('components') }}
    where comparison != 'time'
)

select
    pairs.from_survey_id,
    pairs.to_survey_id,
    category.country,
    earlier_category.survey_year as from_year,
    category.survey_year,
    category.dimension,
    first_category.category as from_category,
    category.category as to_category,
    later.method,
    later.scheme,
    later.component,
    if({{ is_unlike }}, earlier.merged_births, earlier.births) as from_births,
    if({{ is_unlike }}, earlier.merged_births_se, earlier.births_se) as from_births_se,
    if({{ is_unlike }}, later.merged_births, later.births) as to_births,
    if({{ is_unlike }}, later.merged_births_se, later.births_se) as to_births_se,
    to_births - from_births as change,
    {{ error_of_difference('from_births_se', 'to_births_se') }} as change_se,
    {{ worst_of([
        'earlier.reliability', 'later.reliability', "if(pairs.gap_borders_may_differ, 'caution', null)"
    ]) }} as reliability,
    {{ flag_text("[nullif(flag, '') for flag in split(earlier.flags || ',' || later.flags, ',')] || [
        if(earlier.abortion_source != later.abortion_source, 'abortion_sources_differ', null),
        if(" ~ is_unlike ~ ", 'postpartum_sources_differ', null),
        if(pairs.gap_borders_may_differ, 'borders_may_differ', null)
    ]") }} as flags,
    {{ p_value('change', 'change_se') }} as p_value
from {{ ref('domain_pairs') }} as pairs
inner join gaps as earlier
    on pairs.first_from_domain_id = earlier.from_domain_id and pairs.from_domain_id = earlier.to_domain_id
inner join gaps as later
    on
        pairs.to_survey_id = later.survey_id
        and pairs.first_to_domain_id = later.from_domain_id
        and pairs.to_domain_id = later.to_domain_id
        and earlier.method = later.method
        and earlier.scheme = later.scheme
        and earlier.component = later.component
inner join {{ ref('domains') }} as category on pairs.to_domain_id = category.domain_id
inner join {{ ref('domains') }} as first_category on pairs.first_to_domain_id = first_category.domain_id
inner join {{ ref('domains') }} as earlier_category on pairs.from_domain_id = earlier_category.domain_id
where earlier.comparison = 'gap' or earlier.survey_id = pairs.to_survey_id
