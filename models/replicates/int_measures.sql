-- One row per domain of women and replicate, with the measures that are not by age or by method.
{% set shares = [
    'mcpr_exposed', 'proportion_active', 'proportion_active_married', 'proportion_fecund', 'proportion_fecund_married',
    'proportion_sterile_older', 'ever_breastfed', 'mean_school_years'
] %}

with fertility as (
    select
        domain_id,
        replicate,
        {{ total_rate('asfr') }} as tfr,
        {{ total_rate('marital_fertility') }} as tmfr,
        {{ total_rate('own_marital_fertility') }} as unadjusted_tmfr
    from {{ ref('int_age_schedules') }}
    group by all
),

abortions as (
    select
        domain_id,
        replicate,
        {{ total_rate('rate') }} as reported_tar
    from {{ ref('int_rates') }}
    where event = 'abortions'
    group by all
),

shares as (
    select
        {% for name in shares %}
            max(if(measure = '{{ name }}', estimate, null)) as {{ name }},
        {% endfor %}
        domain_id,
        replicate
    from ({{ shares_by_replicate('measure in ' ~ shares) }})
    group by all
),

durations as (
    select
        {% for state in postpartum_states() %}
            max(if(state = '{{ state }}', mean_months, null)) as mean_{{ state }},
            max(if(state = '{{ state }}', median_months, null)) as median_{{ state }},
        {% endfor %}
        domain_id,
        replicate
    from {{ ref('int_durations') }}
    group by all
)

select
    fertility.*,
    abortions.reported_tar,
    shares.* exclude (domain_id, replicate),
    durations.* exclude (domain_id, replicate)
from fertility
left join abortions on fertility.domain_id = abortions.domain_id and fertility.replicate = abortions.replicate
left join shares on fertility.domain_id = shares.domain_id and fertility.replicate = shares.replicate
left join durations on fertility.domain_id = durations.domain_id and fertility.replicate = durations.replicate
