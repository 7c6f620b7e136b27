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
        {{ no_factors() }},
        births.{{ postpartum_states().values() | join(', births.') }},
        births.months_ago // 2 + 1 as birth_group
    from {{ ref('births') }} as births
    inner join {{ ref('samples') }} as samples on births.survey_id = samples.survey_id
    where
        births.is_recent and births.is_first_of_delivery and births.mother_age_years_now <= 49
        and samples.has_durations
),

states as not materialized (
    select
        *,
        unnest(range({{ shares | length }}))::tinyint as state,
        unnest([{{ postpartum_states().values() | join(', ') }}]) as is_in_state
    from births
),

sums as (
    {{ shares_by_replicate(
        'states', {'still': share('is_in_state')}, by=('birth_group', birth_groups()), key='state',
        keys='(select survey_id, unnest(range(4))::tinyint as state from ' ~ ref('samples') ~ ')'
    ) }}
),

-- Without `materialized`, DuckDB would build these lists again for each element that reads them.
observed as materialized (
    select
        sums.survey_id,
        sums.domain_id,
        sums.replicate,
        sums.state,
        sums.still[1:samples.postpartum_months // 2] as seen,
        {{ smoothed_shares('seen', 'still_count_', 'still_base_') }} as seen_smoothed
    from sums
    inner join {{ ref('samples') }} as samples on sums.survey_id = samples.survey_id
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
            max(if(state = {{ loop.index0 }}, mean_months, null)) as mean_{{ state }},
            max(if(state = {{ loop.index0 }}, median_months, null)) as median_{{ state }},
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
