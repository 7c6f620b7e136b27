-- One row per row of a summary table, in the shape of `int_inputs_from_women`.
{{ by_survey('replicates', is_scratch=true) }}

with ages as (
    select
        *,
        if(proportion_married is null, null, {{ fertility_within('asfr', 'proportion_married') }}) as own_fertility,
        if(
            age = 15 and adjusts_teenagers,
            {{ teenage_marital_fertility(
                'lead(own_fertility) over (partition by domain_id, method_id order by age)'
            ) }},
            own_fertility
        ) as marital_fertility
    from {{ ref('stg_summary_ages') }}
),

schedules as (
    select
        domain_id,
        method_id,
        {{ total_rate('asfr') }} as tfr,
        {{ total_rate("if(model = 'bongaarts_1978', marital_fertility, null)") }} as tmfr
    from ages
    group by all
)

select
    summary_rows.survey_id,
    summary_rows.domain_id,
    0 as replicate,
    methods.method_id,
    summary_rows.row_number,
    coalesce(summary_rows.tfr, schedules.tfr) as tfr,
    coalesce(summary_rows.tmfr, schedules.tmfr) as tmfr,
    -- Both rates come from the ASFRs, since a printed TFR is rounded.
    coalesce(
        summary_rows.cm,
        {{ ratio('summary_rows.tfr', 'summary_rows.tmfr') }},
        {{ ratio('schedules.tfr', 'coalesce(by_age.exposed_tfr, schedules.tmfr)') }}
    ) as given_cm,
    coalesce(summary_rows.cc, by_age.cc) as given_cc,
    summary_rows.ca as given_ca,
    summary_rows.ci as given_ci,
    summary_rows.cs as given_cs,
    summary_rows.tf as given_tf,
    summary_rows.cc is null and by_age.is_floored as is_floored,
    summary_rows.cpr as u,
    coalesce(summary_rows.effectiveness, mixes.e) as e,
    mixes.is_assumed and mixes.e is not null as is_effectiveness_assumed,
    if(u = 0, 0, u * coalesce(summary_rows.effectiveness, mixes.e)) as protected,
    coalesce(supplied.tar, summary_rows.tar) as supplied_tar,
    coalesce(summary_rows.insusceptibility_months, summary_rows.median_insusceptibility_months)
        as insusceptibility_months,
    summary_rows.breastfeeding_months,
    case
        when summary_rows.ci is not null then 'given'
        when starts_with(methods.postpartum, 'breastfeeding') and summary_rows.breastfeeding_months is not null
            then 'median_breastfeeding'
        when summary_rows.insusceptibility_months is not null then 'mean_insusceptibility'
        when summary_rows.median_insusceptibility_months is not null then 'median_insusceptibility'
        else 'median_breastfeeding'
    end as postpartum_source,
    summary_rows.ever_breastfed
from {{ ref('stg_summary_rows') }} as summary_rows
inner join {{ ref('stg_methods') }} as methods on summary_rows.method = methods.method
left join schedules on summary_rows.domain_id = schedules.domain_id and methods.method_id = schedules.method_id
left join {{ ref('int_age_totals') }} as by_age
    on by_age.replicate = 0 and summary_rows.domain_id = by_age.domain_id and methods.method_id = by_age.method_id
left join {{ ref('int_table_effectiveness') }} as mixes
    on summary_rows.domain_id = mixes.domain_id and methods.method_id = mixes.method_id
left join {{ ref('supplied_abortion') }} as supplied on summary_rows.domain_id = supplied.domain_id
