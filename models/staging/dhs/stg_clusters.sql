-- One row per cluster of a survey that has a GPS file: its place, if that is known, its region and its women.
{{ config(materialized='view') }}

with clusters as (
    select
        survey_id,
        v001 as cluster,
        mode(coalesce(v024, v101)) as region_code,
        count(*) as women
    from {{ source('raw', 'women') }}
    where v005 > 0 and survey_id in (select places.survey_id from {{ source('raw', 'places') }} as places)
    group by survey_id, v001
)

select
    clusters.* exclude (region_code),
    places.longitude,
    places.latitude,
    regions.category as region
from clusters
left join {{ source('raw', 'places') }} as places
    on clusters.survey_id = places.survey_id and clusters.cluster = places.cluster
left join {{ ref('stg_categories') }} as regions
    on clusters.survey_id = regions.survey_id and regions.dimension = 'region' and clusters.region_code = regions.code
