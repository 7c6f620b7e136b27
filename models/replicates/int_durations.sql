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
    where births.is_recent and births.is_first_of_delivery and births.mother_age_years_now <= 49 and samples.has_durations
),

sums as ({{ shares_by_replicate('births', shares, by=('birth_group', range(1, 19))) }}),

counts as ({{ counts_by_domain('births', shares) }}),

observed as (
    select
        {% for state in shares %}
            {{ state }}[1:samples.postpartum_months // 2] as {{ state }}_seen,
            {{ smoothed_shares(state ~ '_seen', state ~ '_count', state ~ '_base') }} as {{ state }}_seen_smoothed,
        {% endfor %}
        sums.survey_id,
        sums.domain_id,
        sums.replicate
    from sums
    inner join {{ ref('samples') }} as samples on sums.survey_id = samples.survey_id
),

curves as (
    select
        {% for state in shares %}
            list_count({{ state }}_seen) > 0 as has_{{ state }},
            {{ carried_forward(state ~ '_seen') }} as {{ state }},
            {{ carried_forward(state ~ '_seen_smoothed') }} as {{ state }}_smoothed,
        {% endfor %}
        survey_id,
        domain_id,
        replicate
    from observed
),

crossings as (
    select
        {% for state in shares %}
            {{ first_under_half(state ~ '_smoothed') }} as {{ state }}_crossing,
        {% endfor %}
        *
    from curves
)

select
    crossings.survey_id,
    crossings.domain_id,
    crossings.replicate,
    {% for state in shares %}
        if(has_{{ state }}, {{ mean_duration(state) }}, null) as mean_{{ state }},
        if(has_{{ state }}, {{ median_duration(state ~ '_smoothed', state ~ '_crossing') }}, null) as median_{{ state }},
    {% endfor %}
    counts.counts
from crossings
left join counts on crossings.domain_id = counts.domain_id and crossings.replicate = counts.replicate
