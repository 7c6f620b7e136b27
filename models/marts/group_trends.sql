-- One row per group of countries, method and measure: their first and latest surveys, paired.
{% set measures = index_measures() %}

with figures as (
    select
        surveys.*,
        indices.method,
        indices.postpartum_source,
        indices.abortion_source,
        indices.tar,
        unnest({{ measures }}) as measure,
        unnest([indices.{{ measures | join(', indices.') }}]) as estimate,
        unnest([indices.{{ measures | join('_se, indices.') }}_se]) as se
    from {{ ref('indices') }} as indices
    inner join {{ ref('stg_surveys') }} as surveys on indices.survey_id = surveys.survey_id
    where indices.dimension = 'total' and surveys.rounds > 1 and surveys.area is null
),

countries as (
    select
        earliest.source,
        earliest.collection,
        unnest(['subregion', 'region', 'all']) as group_level,
        unnest([earliest.subregion, earliest.region, 'All countries']) as country_group,
        earliest.method,
        earliest.measure,
        earliest.estimate as first_estimate,
        earliest.se as first_se,
        latest.estimate as latest_estimate,
        latest.se as latest_se
    from figures as earliest
    inner join figures as latest
        on earliest.series = latest.series and earliest.method = latest.method and earliest.measure = latest.measure
    where
        earliest.round = 1
        and latest.round = latest.rounds
        and earliest.estimate + latest.estimate is not null
        and not (
            earliest.measure in ('ci', 'tfr_predicted', 'tf_implied')
            and {{ postpartum_sources_differ('earliest', 'latest') }}
        )
        and not (
            earliest.measure in ('ca', 'tfr_predicted', 'tf_implied')
            and {{ abortion_sources_differ('earliest', 'latest') }}
        )
        and not (earliest.measure = 'ca' and {{ share_an_abortion_rate('earliest', 'latest') }})
),

means as (
    select
        source,
        collection,
        group_level,
        country_group,
        method,
        measure,
        count(*)::integer as countries,
        avg(first_estimate) as first_mean,
        {{ combined_error('first_se') }} / count(*) as first_mean_se,
        avg(latest_estimate) as latest_mean,
        {{ combined_error('latest_se') }} / count(*) as latest_mean_se,
        stddev_samp(latest_estimate - first_estimate) as spread
    from countries
    where country_group is not null
    group by all
)

select
    * exclude (spread),
    latest_mean - first_mean as mean_change,
    {{ error_of_difference('first_mean_se', 'latest_mean_se') }} as mean_change_se,
    if({{ is_same('spread', 0) }}, null, mean_change / (spread / sqrt(countries))) as t,
    {{ p_value('t', 1, '(countries - 1)') }} as p
from means
