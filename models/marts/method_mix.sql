-- Every contraceptive in use in a survey has a row in each of its domains, if only with a share of 0.
with in_use as (
    select distinct
        survey_id,
        contraceptive
    from {{ ref('est_method_mix') }}
)

select
    {{ domain_columns() }},
    replace(prevalence.indicator, 'cpr_', '') as population,
    in_use.contraceptive,
    coalesce(if(population = 'all', mix.of_all, mix.of_married), 0) as share,
    if(mix.domain_id is null, 0 * prevalence.se, if(population = 'all', mix.of_all_se, mix.of_married_se)) as share_se,
    prevalence.reliability,
    prevalence.flags
from {{ ref('domains') }} as domains
inner join in_use on domains.survey_id = in_use.survey_id
inner join {{ ref('indicators') }} as prevalence
    on
        domains.survey_id = prevalence.survey_id
        and domains.dimension = prevalence.dimension
        and domains.category_code = prevalence.category_code
left join {{ ref('est_method_mix') }} as mix
    on domains.domain_id = mix.domain_id and in_use.contraceptive = mix.contraceptive
where prevalence.indicator in ('cpr_all', 'cpr_married') and prevalence.estimate is not null
