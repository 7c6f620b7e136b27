select
    periods.survey_id,
    domains.country,
    domains.survey_year,
    periods.years_ago,
    year({{ month_of('round(samples.mean_interview - 12 * periods.years_ago + 5.5)::integer') }})::integer as year,
    periods.tfr_15_34,
    periods.tfr_15_34_se,
    coalesce({{ mark_for('periods.fewest_woman_years', 'woman_years') }}, 'ok') as reliability,
    {{ flag_text("[flag for flag in domains.flags if regexp_matches(flag, 'awfactt|filtered|selected|one_cluster')]
        || [if(periods.is_reached, null, 'beyond_birth_history')]") }} as flags,
    domains.t_95
from {{ ref('est_periods') }} as periods
inner join {{ ref('samples') }} as samples on periods.survey_id = samples.survey_id
inner join {{ ref('domain_quality') }} as domains
    on periods.survey_id = domains.survey_id and domains.dimension = 'total'
where periods.years_ago is not null and samples.has_birth_history
