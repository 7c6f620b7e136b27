-- One row per domain and replicate: the mean and median months of each postpartum state, from the status of
-- mothers of recent births (DHS report tables 5.6, 5.7 and 11.4). Twins count once.
{{ by_survey('replicates', is_scratch=true) }}
{% set shares = {} %}
{% for state, fact in postpartum_states().items() %}{% do shares.update({state: share(fact)}) %}{% endfor %}

with births as materialized (
    select
        births.profile_id,
        births.cluster_id,
        births.sample_weight,
        {% for dimension in all_women_factors() %}
            1 as all_women_factor_{{ dimension }},
        {% endfor %}
        births.{{ postpartum_states().values() | join(', births.') }},
        births.months_ago // 2 + 1 as birth_group
    from {{ ref('births') }} as births
    inner join {{ ref('samples') }} as samples on births.survey_id = samples.survey_id
    where
        births.is_recent and births.is_first_of_delivery and births.mother_age_years_now <= 49
        and samples.has_durations
),

-- Two states at a time, since all 144 sums at once take more memory than they save time.
observed as (
    {% for pair in shares.items() | batch(2) %}
        select
            sums.survey_id,
            sums.domain_id,
            sums.replicate,
            {% for state, _ in pair %}
                sums.{{ state }}[1:samples.postpartum_months // 2] as {{ state }}_seen,
            {% endfor %}
            unnest({{ dict(pair) | list }}) as state,
            unnest([{{ dict(pair) | join('_seen, ') }}_seen]) as seen,
            unnest([
                {% for state, _ in pair %}
                    {{ smoothed_shares(state ~ '_seen', state ~ '_count_', state ~ '_base_') }}
                    {{- ',' if not loop.last }}
                {% endfor %}
            ]) as seen_smoothed
        from ({{ shares_by_replicate('births', dict(pair), by=('birth_group', birth_groups())) }}) as sums
        inner join {{ ref('samples') }} as samples on sums.survey_id = samples.survey_id
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

curves as (
    select
        *,
        {{ carried_forward('seen') }} as shares,
        {{ carried_forward('seen_smoothed') }} as smoothed
    from observed
),

crossings as (
    select
        *,
        {{ first_under_half('smoothed') }} as crossing
    from curves
),

months as (
    select
        *,
        if(list_count(seen) > 0, {{ mean_duration('shares') }}, null) as mean_months,
        if(list_count(seen) > 0, {{ median_duration('smoothed', 'crossing') }}, null) as median_months
    from crossings
),

durations as (
    select
        {% for state in shares %}
            max(if(state = '{{ state }}', mean_months, null)) as mean_{{ state }},
            max(if(state = '{{ state }}', median_months, null)) as median_{{ state }},
        {% endfor %}
        any_value(survey_id) as survey_id,
        domain_id,
        replicate
    from months
    group by domain_id, replicate
),

counts as (
    {{ counts_by_domain('births', shares) }}
)

select
    durations.*,
    counts.counts
from durations
left join counts on durations.domain_id = counts.domain_id and durations.replicate = counts.replicate
