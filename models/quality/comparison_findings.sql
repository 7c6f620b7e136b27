-- Categories that have no match in a survey that they are compared with, and comparisons whose
-- two sides took abortion or i from different sources.
with sides as (
    select
        from_survey_id,
        to_survey_id,
        unnest([from_survey_id, to_survey_id]) as own_survey_id,
        unnest([to_survey_id, from_survey_id]) as other_survey_id
    from {{ ref('stg_pairs') }}
),

matched as (
    select
        unnest([from_domain_id, to_domain_id]) as domain_id,
        unnest([to_survey_id, from_survey_id]) as other_survey_id
    from {{ ref('domain_pairs') }}
)

select
    sides.to_survey_id as survey_id,
    sides.from_survey_id,
    domains.dimension,
    domains.category_code,
    domains.category,
    if(domains.dimension = 'region', 'unmatched_region', 'unmatched_category') as check_name,
    'warning' as severity,
    format('{} in {} has no match by name in {}.', domains.category, sides.own_survey_id, sides.other_survey_id)
    || if(domains.dimension = 'region', ' If it was renamed, add it to region_crosswalk.', '') as detail
from sides
inner join {{ ref('domains') }} as domains on sides.own_survey_id = domains.survey_id
left join matched on domains.domain_id = matched.domain_id and sides.other_survey_id = matched.other_survey_id
where
    matched.domain_id is null
    and exists (
        select 1 from {{ ref('domains') }} as others
        where others.survey_id = sides.other_survey_id and others.dimension = domains.dimension
    )
union all by name
select distinct
    to_survey_id as survey_id,
    from_survey_id,
    method,
    component || '_sources_differ' as check_name,
    'warning' as severity,
    format('Some comparisons of {} with {} ', from_survey_id, to_survey_id) || case component
        when 'abortion' then 'take abortion from two sources, which may be all that its component shows.'
        else 'take i from two measures, so the postpartum component is unknown, and is part of the residual.'
    end as detail
from {{ ref('decomposition') }}
where component in ('abortion', 'postpartum') and contains(flags, component || '_sources_differ')
union all by name
select
    survey_id,
    'stepped_over' as check_name,
    'info' as severity,
    'It lacks a determinant that other rounds have, so trends step over it. To compare it all the same, name it in '
    || 'the setting comparisons.' as detail
from {{ ref('stg_surveys') }}
where round is null
