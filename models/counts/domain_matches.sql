-- One row per category that two compared surveys share, by name. Places are never matched across countries.
with sized as (
    select
        *,
        weight / sum(weight) over (partition by survey_id, dimension) as share,
        count(*) over (partition by survey_id, dimension) as categories
    from {{ ref('domain_quality') }}
),

unchanged as (
    select * from {{ ref('stg_crosswalk') }}
    where is_unchanged
),

matched as (
    select
        pairs.from_survey_id,
        pairs.to_survey_id,
        later.dimension,
        later.match_name,
        earlier.domain_id as from_domain_id,
        later.domain_id as to_domain_id,
        earlier.share as from_share,
        later.share as to_share,
        later.category_code,
        count(*) over (partition by pairs.from_survey_id, pairs.to_survey_id, later.dimension)
        < greatest(earlier.categories, later.categories) as has_other_categories
    from {{ ref('stg_pairs') }} as pairs
    inner join sized as earlier on pairs.from_survey_id = earlier.survey_id
    inner join sized as later
        on
            pairs.to_survey_id = later.survey_id
            and earlier.dimension = later.dimension
            and earlier.match_name = later.match_name
    where earlier.series = later.series or not earlier.is_local
)

-- Where a region came or went, it took its women from another, or gave them to it.
select
    * exclude (has_other_categories),
    dimension = 'region' and has_other_categories
    and coalesce(abs(to_share / from_share - 1) > {{ constant('border_change_share') }}, false)
    and not exists (
        select 1 from unchanged
        where
            unchanged.survey_id in (matched.from_survey_id, matched.to_survey_id)
            and unchanged.match_name = matched.match_name
    ) as borders_may_differ
from matched
