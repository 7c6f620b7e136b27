-- One row per category that two compared surveys share, by name. Places are never matched across countries.
-- `first_*` are the dimension's first shared category, against which a change in a gap is measured.
select
    pairs.from_survey_id,
    pairs.to_survey_id,
    earlier.domain_id as from_domain_id,
    later.domain_id as to_domain_id,
    first_value(earlier.domain_id) over in_order as first_from_domain_id,
    first_value(later.domain_id) over in_order as first_to_domain_id
from {{ ref('stg_pairs') }} as pairs
inner join {{ ref('domains') }} as earlier on pairs.from_survey_id = earlier.survey_id
inner join {{ ref('domains') }} as later
    on
        pairs.to_survey_id = later.survey_id
        and earlier.dimension = later.dimension
        and earlier.match_name = later.match_name
where earlier.series = later.series or not earlier.is_local
window in_order as (partition by pairs.from_survey_id, pairs.to_survey_id, later.dimension order by later.category_code)
