-- One row per domain and cluster that holds any of its women.
{{ by_survey('replicates', is_scratch=true) }}

with by_profile as (
    select
        profile_id,
        cluster_id,
        stratum_id,
        columns('^all_women_factor_'),
        sum(sample_weight) as weight,
        sum((age_years <= 49)::integer) as women,
        sum((age_years <= 49)::integer * is_married::integer) as married_women
    from {{ ref('women') }}
    group by all
),

clusters as (
    select
        domain_id,
        cluster_id,
        stratum_id,
        sum(weight * coalesce(all_women_factor, 1)) as weight,
        sum(women)::integer as women,
        sum(married_women)::integer as married_women
    from {{ in_each_domain('by_profile') }}
    group by all
),

-- A cluster that is alone in its stratum would add nothing to an error, so all those make one stratum.
lone as (
    select
        domains.survey_id,
        clusters.stratum_id,
        min(clusters.stratum_id) over (partition by domains.survey_id) as pooled_id
    from clusters
    inner join {{ ref('domains') }} as domains on clusters.domain_id = domains.domain_id
    where domains.dimension = 'total'
    group by domains.survey_id, clusters.stratum_id
    having count(*) = 1
)

select
    domains.survey_id,
    clusters.* replace (coalesce(lone.pooled_id, clusters.stratum_id) as stratum_id)
from clusters
inner join {{ ref('domains') }} as domains on clusters.domain_id = domains.domain_id
left join lone on domains.survey_id = lone.survey_id and clusters.stratum_id = lone.stratum_id
