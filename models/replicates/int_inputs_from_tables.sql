-- One row per row of a summary table, and per variation that its inputs allow, in the shape of `int_inputs_from_women`.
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
),

-- A variation sets aside the figures that would win over its own choice.
summary_rows as (
    select
        typed.* replace (
            {% for name, choice in {
                'insusceptibility_months': 'mean_insusceptibility', 'breastfeeding_months': 'breastfeeding',
                'median_insusceptibility_months': 'median_insusceptibility', 'ci': 'none'
            }.items() %}
                if(methods.assumption = 'postpartum' and methods.choice != '{{ choice }}', null, typed.{{ name }})
                    as {{ name }},
            {% endfor %}
            if(methods.assumption = 'abortion', null, typed.ca) as ca
        ),
        methods.method_id,
        methods.rows_of,
        methods.postpartum
    from {{ ref('stg_summary_rows') }} as typed
    inner join {{ ref('stg_methods') }} as named on typed.method = named.method
    inner join {{ ref('stg_variations') }} as methods on named.method_id = methods.rows_of
    where case methods.assumption
        when 'timing' then false
        when 'effectiveness' then coalesce(typed.cc, typed.effectiveness) is null and len(typed.mix) > 0
        else true
    end
)

select
    summary_rows.survey_id,
    summary_rows.domain_id,
    0 as replicate,
    summary_rows.method_id,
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
    summary_rows.tar as supplied_tar,
    coalesce(summary_rows.insusceptibility_months, summary_rows.median_insusceptibility_months)
        as insusceptibility_months,
    summary_rows.breastfeeding_months,
    case
        when summary_rows.ci is not null then 'given'
        when starts_with(summary_rows.postpartum, 'breastfeeding') and summary_rows.breastfeeding_months is not null
            then 'median_breastfeeding'
        when summary_rows.insusceptibility_months is not null then 'mean_insusceptibility'
        when summary_rows.median_insusceptibility_months is not null then 'median_insusceptibility'
        else 'median_breastfeeding'
    end as postpartum_source,
    summary_rows.ever_breastfed
from summary_rows
left join schedules on summary_rows.domain_id = schedules.domain_id and summary_rows.rows_of = schedules.method_id
left join {{ ref('int_age_totals') }} as by_age
    on by_age.replicate = 0 and summary_rows.domain_id = by_age.domain_id and summary_rows.rows_of = by_age.method_id
left join {{ ref('int_table_effectiveness') }} as mixes
    on summary_rows.domain_id = mixes.domain_id and summary_rows.method_id = mixes.method_id
