-- Clusters that are in no district, and districts that could not be smoothed or planned for.
{{ config(group='build') }}

with placed as (
    select
        survey_id,
        dimension,
        sum(len(clusters)) as clusters
    from {{ ref('stg_districts') }}
    group by all
),

clusters as (
    select
        survey_id,
        count(*) as every,
        count(longitude) as with_place
    from {{ ref('stg_clusters') }}
    group by survey_id
),

unpeopled as (
    select
        plans.survey_id,
        plans.plan,
        list(areas.category order by areas.category) as names
    from {{ setting_rows('plans') }} as plans
    inner join {{ ref('areas') }} as areas on plans.survey_id = areas.survey_id and plans.dimension = areas.dimension
    where plans.census is null and areas.domain_id is null
    group by all
)

select
    placed.survey_id,
    placed.dimension,
    'clusters_in_no_district' as check_name,
    'warning' as severity,
    format(
        'Of {} clusters, {} had no place in the GPS file, and {} fell over 10 km outside the boundaries. '
        || 'Their women are in no category by {}.',
        clusters.every, clusters.every - clusters.with_place, clusters.with_place - placed.clusters, placed.dimension
    ) as detail
from placed
inner join clusters on placed.survey_id = clusters.survey_id
where placed.clusters < clusters.every
union all by name
select distinct
    areas.survey_id,
    areas.dimension,
    'not_smoothed' as check_name,
    'warning' as severity,
    format(
        'There are no smoothed figures by {}. They need six districts that are large enough to show, '
        || 'with ten more clusters than districts.', areas.dimension
    ) as detail
from {{ ref('areas') }} as areas
anti join {{ ref('small_areas') }} as smoothed
    on areas.survey_id = smoothed.survey_id and areas.dimension = smoothed.dimension
union all by name
select
    survey_id,
    'plan_lacks_districts' as check_name,
    'warning' as severity,
    format(
        'plans.{} leaves out {}, where no woman was interviewed. Give it a census table, as in women: census.csv.',
        plan, {{ some_names('names') }}
    ) as detail
from unpeopled
