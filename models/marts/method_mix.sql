-- Every contraceptive in use in a survey has a row in each of its domains, if only with a share of 0.
-- A domain with no married women has their rows too, since a missing row would tell on a small subgroup.
with in_use as (
    select distinct
        survey_id,
        contraceptive
    from {{ ref('est_method_mix') }}
),

prevalence as (
    select * from {{ ref('indicators') }}
    where indicator in ('cpr_all', 'cpr_married')
    qualify count(estimate) over (partition by survey_id, indicator) > 0
)

select
    {{ domain_columns() }},
    replace(prevalence.indicator, 'cpr_', '') as population,
    in_use.contraceptive,
    -- It is null wherever prevalence is.
    coalesce(if(population = 'all', mix.of_all, mix.of_married), 0) + 0 * prevalence.estimate as share,
    if(mix.domain_id is null, 0, if(population = 'all', mix.of_all_se, mix.of_married_se)) + 0 * prevalence.se
        as share_se,
    prevalence.reliability,
    prevalence.flags,
    domains.t_95,
    prevalence.own_reliability
from {{ ref('domain_quality') }} as domains
inner join in_use on domains.survey_id = in_use.survey_id
inner join prevalence
    on
        domains.survey_id = prevalence.survey_id
        and domains.dimension = prevalence.dimension
        and domains.category_code = prevalence.category_code
left join {{ ref('est_method_mix') }} as mix
    on domains.domain_id = mix.domain_id and in_use.contraceptive = mix.contraceptive
