-- One row per domain, method of the 2015 model and age group.
{{ by_survey('results') }}
{% set measures = ['cm', 'cc', 'ca', 'ci', 'fecundity'] %}

with estimates as (
    {{ jackknife(ref('int_age_indices'), ['domain_id', 'method_id', 'age'], measures) }}
),

judged as (
    select
        estimates.*,
        {{ is_lost_at('estimates.age', "'age_rates'", 'methods.for_exposure') }} as is_cm_lost,
        {{ is_lost("'cc'") }} or {{ is_lost_at('estimates.age', "'all_women'", 'methods.for_contraception') }}
            as is_cc_lost,
        is_cm_lost or is_cc_lost as is_fecundity_lost
    from estimates
    left join {{ ref('selections') }} as selections on estimates.domain_id = selections.domain_id
    left join {{ ref('survey_methods') }} as methods
        on selections.survey_id = methods.survey_id and estimates.method_id = methods.method_id
)

select
    * exclude (is_cm_lost, is_cc_lost, is_fecundity_lost) replace (
        {% for name in ['cm', 'cc', 'fecundity'] %}
            if(is_{{ name }}_lost, null, {{ name }}) as {{ name }},
            if(is_{{ name }}_lost, null, {{ name }}_se) as {{ name }}_se,
        {% endfor %}
        is_floored and not is_cc_lost as is_floored
    )
from judged
