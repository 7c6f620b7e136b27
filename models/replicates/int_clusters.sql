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
        sum((age_years <= 49)::integer * is_married::integer) as married_women,
        count(*) filter (where not is_ever_married) as single_women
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
        sum(married_women)::integer as married_women,
        sum(single_women)::integer as single_women
    from {{ in_each_domain('by_profile') }}
    group by all
)

select
    domains.survey_id,
    clusters.*
from clusters
inner join {{ ref('domains') }} as domains on clusters.domain_id = domains.domain_id
