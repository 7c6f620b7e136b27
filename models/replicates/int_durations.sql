-- One row per domain, replicate and postpartum state: its mean and median months, from the status of
-- mothers of recent births (DHS report tables 5.6, 5.7 and 11.4). macros/durations.sql has the formulas.
{% set sums = [] %}
{% for state in postpartum_states() %}{% do sums.extend([state ~ '_still', state ~ '_births']) %}{% endfor %}

with totals as not materialized (
    select * from {{ ref('cluster_births') }}
    where {{ is_being_built() }}
    union all by name
    -- So that a group with no births still has its place.
    select
        domains.domain_id,
        unnest(generate_series(1, samples.postpartum_months // 2))::tinyint as birth_group
    from {{ ref('domains') }} as domains
    inner join {{ ref('samples') }} as samples on domains.survey_id = samples.survey_id
    where {{ is_being_built('domains.survey_id') }}
),

replicates as (
    {{ leave_one_cluster_out('totals', ['birth_group'], sums) }}
),

in_order as (
    select
        domain_id,
        replicate,
        -- Several times quicker than `list(... order by birth_group)`.
        list_select(
            list({
                {% for state in postpartum_states() %}
                    '{{ state }}': {
                        'still': coalesce({{ state }}_still, 0), 'births': coalesce({{ state }}_births, 0)
                    }{{ ',' if not loop.last }}
                {% endfor %}
            }),
            list_grade_up(list(birth_group))
        ) as groups
    from replicates
    group by all
),

curves as (
    select
        domain_id,
        replicate,
        unnest([
            {% for state in postpartum_states() %}
                {
                    'state': '{{ state }}',
                    'counts': [g['{{ state }}'] for g in groups]
                }{{ ',' if not loop.last }}
            {% endfor %}
        ], max_depth := 2)
    from in_order
),

observed as (
    select
        domain_id,
        replicate,
        state,
        {{ shares_still('counts') }} as seen,
        {{ smoothed_shares('seen', 'counts') }} as seen_smoothed
    from curves
),

shares as (
    select
        *,
        {{ carried_forward('seen') }} as shares,
        {{ carried_forward('seen_smoothed') }} as smoothed
    from observed
    where list_count(seen) > 0
),

crossings as (
    select
        *,
        {{ first_under_half('smoothed') }} as crossing
    from shares
)

select
    domain_id,
    replicate,
    state,
    {{ mean_duration('shares') }} as mean_months,
    {{ median_duration('smoothed', 'crossing') }} as median_months
from crossings
