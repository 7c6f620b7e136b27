-- One row per category that is compared between two surveys. A region whose borders may differ is not, and neither is
-- a category that crosses it. `first_*` are the category against which a change in a gap is measured.
with moved as (
    select
        matches.from_survey_id,
        matches.to_survey_id,
        own.domain_id
    from {{ ref('domain_matches') }} as matches
    inner join {{ ref('profile_domains') }} as region on matches.to_domain_id = region.domain_id
    inner join {{ ref('profile_domains') }} as own on region.profile_id = own.profile_id
    left join {{ setting_rows('dimensions') }} as crosses on own.dimension = crosses.dimension
    where matches.borders_may_differ and 'region' in (own.dimension, crosses.first_crossed, crosses.second_crossed)
),

kept as (
    select
        matches.*,
        matches.to_domain_id in (select chosen.domain_id from {{ ref('reference_domains') }} as chosen) as is_reference
    from {{ ref('domain_matches') }} as matches
    anti join moved on matches.from_survey_id = moved.from_survey_id and matches.to_domain_id = moved.domain_id
)

select
    from_survey_id,
    to_survey_id,
    dimension,
    from_domain_id,
    to_domain_id,
    first_value(from_domain_id) over in_order as first_from_domain_id,
    first_value(to_domain_id) over in_order as first_to_domain_id
from kept
window in_order as (partition by from_survey_id, to_survey_id, dimension order by is_reference desc, category_code asc)
