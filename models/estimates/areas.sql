-- One row per survey, dimension of small areas, and district. One with no women has no domain.
-- Its region is that of most of its women, or else that of the nearest cluster.
{{ config(group='build') }}

with sampled as (
    select domains.* from {{ ref('domain_quality') }} as domains
    semi join {{ setting_rows('small_areas') }} as chosen on domains.dimension = chosen.dimension
    where domains.source = 'microdata'
),

profiles as (
    select
        profile_id,
        region,
        count(*) as women
    from {{ ref('women') }}
    where survey_id in (select sampled.survey_id from sampled)
    group by all
),

regions as (
    select distinct on (sampled.domain_id)
        sampled.domain_id,
        profiles.region
    from {{ ref('profile_domains') }} as members
    inner join sampled on members.domain_id = sampled.domain_id
    inner join profiles on members.profile_id = profiles.profile_id
    group by all
    order by sum(profiles.women) desc, profiles.region asc
)

select
    sampled.survey_id,
    sampled.dimension,
    sampled.category_code,
    sampled.category,
    sampled.domain_id,
    sampled.women,
    sampled.clusters,
    sampled.weight,
    regions.region
from sampled
inner join regions on sampled.domain_id = regions.domain_id
union all by name
select
    districts.survey_id,
    districts.dimension,
    districts.category_code,
    districts.category,
    districts.region
from {{ ref('stg_districts') }} as districts
semi join sampled on districts.survey_id = sampled.survey_id and districts.dimension = sampled.dimension
anti join sampled as own
    on
        districts.survey_id = own.survey_id and districts.dimension = own.dimension
        and districts.category_code = own.category_code
