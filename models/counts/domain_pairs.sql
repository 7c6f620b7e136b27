-- One row per category that two compared surveys share, by name. Places are never matched across countries.
-- `first_*` are the category against which a change in a gap is measured: the reference, if both have it.
with sized as (
    select
        *,
        weight / sum(weight) over (partition by survey_id, dimension) as share,
        count(*) over (partition by survey_id, dimension) as categories
    from {{ ref('domain_quality') }}
),

matched as (
    select
        pairs.from_survey_id,
        pairs.to_survey_id,
        later.dimension,
        earlier.domain_id as from_domain_id,
        later.domain_id as to_domain_id,
        earlier.share as from_share,
        later.share as to_share,
        later.category_code,
        later.domain_id in (select chosen.domain_id from {{ ref('reference_domains') }} as chosen) as is_reference,
        -- Where a region came or went, it took its women from another, or gave them to it.
        later.dimension = 'region'
        and count(*) over (partition by pairs.from_survey_id, pairs.to_survey_id, later.dimension)
        < greatest(earlier.categories, later.categories)
        and coalesce(abs(later.share / earlier.share - 1) > {{ constant('border_change_share') }}, false)
            as borders_may_differ
    from {{ ref('stg_pairs') }} as pairs
    inner join sized as earlier on pairs.from_survey_id = earlier.survey_id
    inner join sized as later
        on
            pairs.to_survey_id = later.survey_id
            and earlier.dimension = later.dimension
            and earlier.match_name = later.match_name
    where earlier.series = later.series or not earlier.is_local
)

select
    * exclude (category_code, is_reference),
    first_value(from_domain_id) over in_order as first_from_domain_id,
    first_value(to_domain_id) over in_order as first_to_domain_id,
    borders_may_differ or first_value(borders_may_differ) over in_order as gap_borders_may_differ
from matched
window in_order as (partition by from_survey_id, to_survey_id, dimension order by is_reference desc, category_code asc)
