-- One row per domain and age group: the schedules with their errors, and the numbers of women behind them.
{{ by_survey('results') }}
{% set measures = figures_by_age() | list %}
{% set cases = {
    'women_behind_rate': 'women_behind_rate', 'married_cases': 'proportion_married',
    'exposed_cases': 'proportion_exposed', 'married_using_cases': 'cpr_married', 'exposed_using_cases': 'cpr_exposed'
} %}

with by_age as not materialized (
    select
        {% for name in measures %}
            unnest({{ name }}) as {{ name }},
        {% endfor %}
        survey_id,
        domain_id,
        replicate,
        unnest({{ ages() }}) as age
    from {{ ref('int_ages') }}
),

schedules as (
    {{ jackknife('by_age', ['domain_id', 'age'], measures) }}
),

counts as (
    select
        {% for name, measure in cases.items() %}
            max(cases) filter (where measure = '{{ measure }}') as {{ name }},
        {% endfor %}
        domain_id,
        age,
        max(women) filter (where measure = 'proportion_married') as women,
        max(cases) filter (where measure = 'births') / 12 as woman_years
    from {{ ref('est_counts') }}
    group by all
)

select
    schedules.* replace (
        {% for name, (topic, facts) in figures_by_age().items() %}
            {% set is_withheld = is_lost_at('schedules.age', "'" ~ topic ~ "'", facts) %}
            if({{ is_withheld }}, null, schedules.{{ name }}) as {{ name }},
            if({{ is_withheld }}, null, schedules.{{ name }}_se) as {{ name }}_se{{ ',' if not loop.last }}
        {% endfor %}
    ),
    counts.* exclude (domain_id, age)
from schedules
inner join {{ ref('selections') }} as selections on schedules.domain_id = selections.domain_id
left join counts on schedules.domain_id = counts.domain_id and schedules.age = counts.age
