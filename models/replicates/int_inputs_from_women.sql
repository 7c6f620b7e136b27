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
),

lost as (
    select
        selections.domain_id,
        methods.method_id,
        if(methods.users_among = 'married', 'married', 'all_women') as users_topic,
        {{ is_lost("'tfr'") }} as tfr,
        tfr or {{ is_lost("'all_women'", 'methods.for_exposure') }} as cm,
        {{ is_lost("'cc'") }} or {{ is_lost('users_topic', 'methods.for_contraception') }}
        or (tfr and methods.age_weights = 'implied') as cc,
        {{ is_lost("'tfr'", 'methods.for_abortion') }} as ca,
        {{ is_lost("'births'", 'methods.for_postpartum') }} as ci,
        {{ is_lost("'all_women'", 'methods.for_sterility') }} as cs
    from {{ ref('selections') }} as selections
    inner join {{ ref('survey_methods') }} as methods on selections.survey_id = methods.survey_id
    where selections.loses != [] or selections.biased_facts != []
)

select
    measures.survey_id,
    measures.domain_id,
    measures.replicate,
    methods.method_id,
    if(lost.tfr, null, measures.tfr) as tfr,
    case
        when lost.cm then null
        when methods.model = 'bongaarts_2015' then by_age.exposed_tfr
        when methods.model = 'stover_1998' then null
        when methods.adjusts_teenagers then measures.tmfr
        else measures.unadjusted_tmfr
    end as tmfr,
    case
        when lost.cm or methods.model != 'stover_1998' then null
        when methods.population = 'married' then measures.proportion_active_married
        else measures.proportion_active
    end as given_cm,

    if(lost.cc, null, users.users) as u,
    {{ ratio('users.effective', 'u') }} as e,
    if(lost.cc, null, users.effective - users.overlapping) as protected,
    if(lost.cc, null, by_age.cc) as given_cc,
    by_age.is_floored and lost.cc is not true as is_floored,

    lost.ca as is_ca_lost,
    case methods.abortion
        when 'westoff'
            then {{ westoff_abortion_rate('measures.mcpr_exposed', 'measures.tfr', 'measures.mean_school_years') }}
        else abortion_rates.total_rate
    end as measured_tar,

    case if(lost.ci, null, methods.postpartum_measure)
        when 'mean_insusceptibility' then measures.mean_insusceptibility
        when 'median_insusceptibility' then measures.median_insusceptibility
        when 'mean_amenorrhea' then measures.mean_amenorrhea
        when 'median_amenorrhea' then measures.median_amenorrhea
    end as insusceptibility_months,
    if(methods.postpartum_measure = 'median_breastfeeding' and lost.ci is not true, measures.median_breastfeeding, null)
        as breastfeeding_months,
    methods.postpartum_source,
    measures.ever_breastfed,

    case
        when lost.cs or methods.sterility = 'none' then null
        when methods.sterility = 'older_nonusers' then 1 - measures.proportion_sterile_older
        when methods.population = 'married' then measures.proportion_fecund_married
        else measures.proportion_fecund
    end as given_cs
from measures
inner join {{ methods_by_sample() }} as methods
    on measures.survey_id = methods.survey_id and (measures.replicate = 0) = methods.is_whole
left join lost on measures.domain_id = lost.domain_id and methods.method_id = lost.method_id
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
