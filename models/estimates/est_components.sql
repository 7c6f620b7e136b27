-- One row per contrast and method, with every component and its error as columns.
{{ by_survey('results', compares=true) }}
{% set measures = [
    'bongaarts_potter_merged_residual', 'bongaarts_potter_merged_interaction', 'log_mean_merged_residual'
] %}
{% for scheme, components in schemes().items() %}
    {% for component in components %}
        {% do measures.extend([scheme ~ '_' ~ component ~ '_births', scheme ~ '_' ~ component ~ '_share']) %}
        {% if scheme == 'bongaarts_potter' %}{% do measures.append(component ~ '_change') %}{% endif %}
    {% endfor %}
{% endfor %}

with of_methods as not materialized (
    select * from {{ ref('int_components') }}
    where method_id < {{ first_variation_id() }}
)

{{ estimates_of_contrasts('of_methods', ['method_id'], measures, ['is_predicted', 'from_tfr', 'to_tfr']) }}
