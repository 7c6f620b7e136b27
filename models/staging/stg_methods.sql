-- One row per method: the presets, and the user's own, which change some options of a preset.
{% set options = [
    'model', 'effectiveness', 'abortion', 'termination_window_months', 'termination_under_months',
    'termination_share', 'adjusts_teenagers', 'postpartum', 'overlap', 'overlap_by', 'exposes_amenorrheic',
    'age_weights', 'population', 'sterility'
] %}

with methods as (
    select * from {{ ref('methods') }}
    union all by name
    select * from {{ setting_rows('custom_methods') }}
)

select
    row_number() over (order by methods.method)::smallint as method_id,
    methods.method,
    {% for option in options %}
        methods.{{ option }},
    {% endfor %}
    methods.source,
    methods.method not in (select presets.method from {{ ref('methods') }} as presets) as is_own,
    coalesce(methods.own_fecundity, own.total_fecundity, methods.total_fecundity, models.total_fecundity) as tf,
    coalesce(list_contains({{ setting('methods') }}, methods.method), true) as is_built
from methods
inner join {{ ref('fertility_models') }} as models on methods.model = models.model
left join {{ setting_rows('total_fecundity') }} as own on methods.model = own.model
