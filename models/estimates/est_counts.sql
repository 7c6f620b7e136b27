-- One row per domain, measure and age group, if any: the weighted counts and the unweighted cases behind it.
{{ by_survey('results') }}

{% for topic in [
    ref('int_rates'), ref('int_ages'), ref('int_durations'), ref('int_shares'), ref('int_births'),
    ref('int_family_building')
] %}
    select
        survey_id,
        unnest(counts, max_depth := 2) -- noqa: AL03
    from {{ topic }}
    where replicate = 0
    {{ 'union all' if not loop.last }}
{% endfor %}
