-- One row per domain of women, replicate and method: what the method's options make of the measures.
{{ batched_view() }}

with measures as (
    select
        ages.*,
        shares.* exclude (survey_id, domain_id, replicate, counts, proportion_married, cpr_married),
        durations.* exclude (survey_id, domain_id, replicate, counts)
    from {{ ref('int_ages') }} as ages
    inner join {{ ref('int_shares') }} as shares
        on ages.domain_id = shares.domain_id and ages.replicate = shares.replicate
    inner join {{ ref('int_durations') }} as durations
        on ages.domain_id = durations.domain_id and ages.replicate = durations.replicate
)

select
    measures.survey_id,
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

    users.users as u,
    {{ ratio('users.effective', 'users.users') }} as e,
    users.effective - users.overlapping as protected,
    by_age.cc as given_cc,
    by_age.is_floored,

    case methods.abortion
        when 'westoff'
            then {{ westoff_abortion_rate('measures.mcpr_exposed', 'measures.tfr', 'measures.mean_school_years') }}
        else abortion_rates.total_rate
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
from measures
inner join {{ methods_by_sample() }} as methods
    on measures.survey_id = methods.survey_id and (measures.replicate = 0) = methods.is_whole
left join {{ ref('int_use') }} as users
    on
        measures.domain_id = users.domain_id
        and measures.replicate = users.replicate
        and methods.use_id = users.use_id
left join {{ ref('int_age_totals') }} as by_age
    on
        measures.domain_id = by_age.domain_id
        and measures.replicate = by_age.replicate
        and methods.method_id = by_age.method_id
left join {{ ref('int_rates') }} as abortion_rates
    on
        abortion_rates.rate_id != 0
        and measures.domain_id = abortion_rates.domain_id
        and measures.replicate = abortion_rates.replicate
        and methods.rate_id = abortion_rates.rate_id
