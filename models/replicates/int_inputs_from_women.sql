-- One row per domain of women, replicate and method: what the method's options make of the measures.
{{ config(materialized='step_view') }}

with abortion_rates as (
    select
        domain_id,
        replicate,
        event,
        method_id,
        {{ total_rate('rate') }} as tar
    from {{ ref('int_rates') }}
    where event != 'births'
    group by all
),

users as (
    select
        domain_id,
        replicate,
        method_id,
        {{ ratio('sum(users)', 'sum(women)') }} as u,
        {{ ratio('sum(effective_users)', 'sum(users)') }} as e,
        {{ ratio('sum(effective_users - overlapping)', 'sum(women)') }} as protected
    from {{ ref('int_use') }}
    group by all
)

select
    measures.domain_id,
    measures.replicate,
    methods.method_id,
    measures.tfr,
    case
        when methods.model = 'bongaarts_2015' then by_age.exposed_tfr
        when methods.model = 'stover_1998' then null
        when methods.adjusts_teenagers then measures.tmfr
        else measures.unadjusted_tmfr
    end as tmfr,
    case
        when methods.model != 'stover_1998' then null
        when methods.population = 'married' then measures.proportion_active_married
        else measures.proportion_active
    end as given_cm,

    users.u,
    users.e,
    users.protected,
    by_age.cc as given_cc,
    by_age.is_floored,

    methods.supplied_tar,
    case methods.abortion
        when 'westoff'
            then {{ westoff_abortion_rate('measures.mcpr_exposed', 'measures.tfr', 'measures.mean_school_years') }}
        else abortion_rates.tar
    end as measured_tar,

    case methods.postpartum_measure
        when 'mean_insusceptibility' then measures.mean_insusceptibility
        when 'median_insusceptibility' then measures.median_insusceptibility
        when 'mean_amenorrhea' then measures.mean_amenorrhea
        when 'median_amenorrhea' then measures.median_amenorrhea
    end as insusceptibility_months,
    if(methods.postpartum_measure = 'median_breastfeeding', measures.median_breastfeeding, null)
        as breastfeeding_months,
    methods.postpartum_source,
    measures.ever_breastfed,

    case
        when methods.sterility = 'older_nonusers' then 1 - measures.proportion_sterile_older
        when methods.sterility = 'none' then null
        when methods.population = 'married' then measures.proportion_fecund_married
        else measures.proportion_fecund
    end as given_cs
from {{ ref('int_measures') }} as measures
inner join {{ ref('int_domain_methods') }} as methods on measures.domain_id = methods.domain_id
left join users
    on
        measures.domain_id = users.domain_id
        and measures.replicate = users.replicate
        and methods.method_id = users.method_id
left join {{ ref('int_age_totals') }} as by_age
    on
        measures.domain_id = by_age.domain_id
        and measures.replicate = by_age.replicate
        and methods.method_id = by_age.method_id
left join abortion_rates
    on
        measures.domain_id = abortion_rates.domain_id
        and measures.replicate = abortion_rates.replicate
        and {{ is_abortion_rate_of('abortion_rates', 'methods.method_id', 'methods.abortion') }}
