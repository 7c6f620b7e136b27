-- What can mislead in a comparison of two surveys: categories with no match, regions whose borders may have moved,
-- and abortion or i that the two sides did not measure alike.
with unmatched as (
    select * rename (survey_id as own_survey_id) from {{ ref('absences') }}
    where reason = 'unmatched'
),

-- A region that shrank gave its women to a new one, and a region that grew took in an old one.
moved as (
    select
        pairs.from_survey_id,
        pairs.to_survey_id,
        region.category_code,
        region.category,
        pairs.from_share,
        pairs.to_share,
        coalesce(surveys.country_code, surveys.country) as place,
        list(unmatched.category order by unmatched.category) as others,
        list(unmatched.category order by unmatched.category) filter (
            where (unmatched.own_survey_id = pairs.to_survey_id) = (pairs.to_share < pairs.from_share)
        ) as likely
    from {{ ref('domain_matches') }} as pairs
    inner join {{ ref('domains') }} as region on pairs.to_domain_id = region.domain_id
    inner join {{ ref('stg_surveys') }} as surveys on pairs.to_survey_id = surveys.survey_id
    inner join unmatched
        on
            pairs.from_survey_id = unmatched.from_survey_id
            and pairs.to_survey_id = unmatched.to_survey_id
            and pairs.dimension = unmatched.dimension
    where pairs.borders_may_differ
    group by all
)

select
    to_survey_id as survey_id,
    from_survey_id,
    dimension,
    category_code,
    category,
    if(dimension = 'region', 'unmatched_region', 'unmatched_category') as check_name,
    'warning' as severity,
    format(
        '{} in {} has no match by name in {}.',
        category, own_survey_id, if(own_survey_id = to_survey_id, from_survey_id, to_survey_id)
    ) as detail
from unmatched
union all by name
select
    to_survey_id as survey_id,
    from_survey_id,
    'region' as dimension,
    category_code,
    category,
    'borders_may_differ' as check_name,
    'warning' as severity,
    format(
        '{} has {:.0f}% of the women in {} and {:.0f}% in {}, so its borders may differ, and it is not compared. '
        || 'To merge it with the regions that it was split into or made from, keep the right ones of these: '
        || 'region_crosswalk: {{ '{{{}: {{{}}}}}' }}. If its borders did not change, put {} there instead.',
        category, 100 * from_share, from_survey_id, 100 * to_share, to_survey_id, {{ quoted('place') }},
        array_to_string(
            [{{ quoted('name') }} || ': ' || {{ quoted('category') }} for name in coalesce(likely, others)], ', '
        ),
        {{ quoted('category') }} || ': ' || {{ quoted('category') }}
    ) as detail
from moved
union all by name
select distinct
    to_survey_id as survey_id,
    from_survey_id,
    method,
    component || '_sources_differ' as check_name,
    if(component = 'abortion', 'info', 'warning') as severity,
    format('Some comparisons of {} with {} ', from_survey_id, to_survey_id) || case component
        when 'abortion' then 'take abortion from two sources, so its component is unknown, and is part of the residual.'
        else 'take i from two measures, so the postpartum component is unknown, and is part of the residual.'
    end as detail
from {{ ref('decomposition') }}
where component in ('abortion', 'postpartum') and contains(flags, component || '_sources_differ')
union all by name
select distinct
    to_survey_id as survey_id,
    from_survey_id,
    method,
    'abortion_rate_assumed_equal' as check_name,
    'info' as severity,
    format(
        '{} and {} take the same abortion rate by {}, so any change in abortion is part of the residual.',
        from_survey_id, to_survey_id, method
    ) as detail
from {{ ref('decomposition') }}
where component = 'abortion' and comparison = 'time' and contains(flags, 'abortion_rate_assumed_equal')
union all by name
select
    survey_id,
    'stepped_over' as check_name,
    'info' as severity,
    'It lacks a determinant that other rounds have, so trends step over it. To compare it all the same, name it in '
    || 'the setting comparisons.' as detail
from {{ ref('stg_surveys') }}
where round is null
