-- One row per survey and contraceptive, and one for all of them: the life table of the first 12 months of use
-- (DHS report table 7.9). Each list runs over those months.
{{ by_survey('results') }}
{% set reasons = stopping_reasons() | list + ['other'] %}
{# Parsing and linting need only the shape, which one month gives. #}
{% set durations = range(1, 13 if execute else 2) | list %}
{% set sums = [] %}
{% for name in ['in_use', 'ended', 'switched'] + reasons %}
    {% for d in durations %}{% do sums.append(name ~ '_' ~ d) %}{% endfor %}
{% endfor %}

with episodes as not materialized (
    select
        episodes.* replace (unnest([episodes.contraceptive, 'all']) as contraceptive),
        domains.domain_id
    from {{ ref('int_episodes') }} as episodes
    inner join {{ ref('domains') }} as domains on episodes.survey_id = domains.survey_id and domains.dimension = 'total'
),

amounts as not materialized (
    select
        {% for d in durations %}
            sample_weight * ({{ d }} between first_duration and last_duration)::integer as in_use_{{ d }},
            sample_weight * (ended_at = {{ d }})::integer as ended_{{ d }},
            ended_{{ d }} * has_switched::integer as switched_{{ d }},
            {% for reason in reasons %}
                ended_{{ d }} * (reason_number = {{ loop.index }})::integer as {{ reason }}_{{ d }},
            {% endfor %}
        {% endfor %}
        domain_id,
        cluster_id,
        contraceptive
    from episodes
),

counts as materialized (
    select
        domain_id,
        contraceptive,
        sum(if(first_duration <= 12, sample_weight, 0)) as episodes,
        count(*) filter (where first_duration = 1)::integer as cases,
        count(*) filter (where has_ended)::integer as endings,
        count(*) filter (where has_ended and lacks_reason)::integer as blank_reasons
    from episodes
    group by all
),

sums as (
    {{ summed_by_replicate('amounts', sums, ['contraceptive'], 'counts', is_sparse=true) }}
),

hazards as materialized (
    select
        {% for name in ['switched'] + reasons %}
            [
                {% for d in durations %}
                    coalesce({{ ratio(name ~ '_' ~ d, 'in_use_' ~ d) }}, 0){{ ',' if not loop.last }}
                {% endfor %}
            ] as {{ name }},
        {% endfor %}
        [
            {% for d in durations %}
                1 - coalesce({{ ratio('ended_' ~ d, 'in_use_' ~ d) }}, 0){{ ',' if not loop.last }}
            {% endfor %}
        ] as going_on,
        list_position([
            {% for d in durations %}
                in_use_{{ d }} > 0{{ ',' if not loop.last }}
            {% endfor %}
        ], false) as first_empty_month,
        survey_id,
        domain_id,
        contraceptive,
        replicate
    from sums
),

life_tables as materialized (
    select
        *,
        [1] || [list_product(going_on[1:months]) for months in generate_series(1, 12)] as continuing,
        1 - list_product([1 - q for q in failure]) as only_failure
    from hazards
),

-- With no episode in some month the table stops short, unless all had ended by then.
rates as materialized (
    select
        coalesce(continuing[first_empty_month], 0) < 1e-9 as is_complete,
        {% for name in ['switched'] + reasons %}
            if(is_complete, list_dot_product(continuing[1:12], {{ name }}), null) as {{ name }},
        {% endfor %}
        if(is_complete, 1 - continuing[13], null) as any_reason,
        if(is_complete and replicate = 0, only_failure, null) as failure_alone,
        survey_id,
        domain_id,
        contraceptive,
        replicate
    from life_tables
),

limits as (
    select {{ constant('blank_reasons_share') }} as most_blank
),

estimates as (
    {{ jackknife('rates', ['domain_id', 'contraceptive'], reasons + ['any_reason', 'switched']) }}
)

select
    estimates.*,
    counts.* exclude (domain_id, contraceptive),
    {{ ratio('everyone.blank_reasons', 'everyone.endings') }} as blank_share,
    coalesce(blank_share <= limits.most_blank, true) as gives_reasons,
    coalesce({{ mark_for('counts.cases', 'episodes') }}, 'ok') as reliability,
    {{ flag_text("coverage.flags || [
        if(samples.signs_of_filter != [], 'filtered_sample', null),
        if(checks.disagrees, 'calendar_disagrees', null),
        if(not gives_reasons, 'no_reasons', null)
    ]") }} as flags
from estimates
inner join counts on estimates.domain_id = counts.domain_id and estimates.contraceptive = counts.contraceptive
inner join counts as everyone on estimates.domain_id = everyone.domain_id and everyone.contraceptive = 'all'
inner join {{ ref('samples') }} as samples on estimates.survey_id = samples.survey_id
inner join {{ ref('calendar_checks') }} as checks on estimates.survey_id = checks.survey_id
inner join {{ ref('coverage') }} as coverage on estimates.survey_id = coverage.survey_id and coverage.fact = 'calendar'
cross join limits
