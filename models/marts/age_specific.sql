with by_survey as (
    select
        survey_id,
        flags
    from {{ ref('coverage') }}
    where fact = 'is_exposed'
)

select
    {{ domain_columns() }},
    age_groups.age_group,
    {% for name in figures_by_age() %}
        estimates.{{ name }},
        estimates.{{ name }}_se,
    {% endfor %}
    coalesce(estimates.woman_years, 0) as woman_years,
    {{ worst_of(['domains.reliability', mark_for_flags('by_survey.flags')]) }} as reliability,
    {{ flag_text('domains.flags || by_survey.flags') }} as flags,
    domains.t_95
from {{ ref('est_ages') }} as estimates
inner join {{ ref('domain_quality') }} as domains on estimates.domain_id = domains.domain_id
inner join by_survey on domains.survey_id = by_survey.survey_id
inner join {{ ref('age_groups') }} as age_groups on estimates.age = age_groups.age
