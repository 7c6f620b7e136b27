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
),

by_sample as (
    {{ jackknife('of_methods', ['sample_id', 'method_id'], measures, ref('int_contrast_replicates')) }}
)

select
    contrasts.* exclude (contrast_id),
    by_sample.method_id,
    {% for name in measures %}
        any_value({{ name }}) as {{ name }},
        {{ combined_error(name ~ '_se') }} as {{ name }}_se,
    {% endfor %}
    any_value(is_predicted) as is_predicted,
    any_value(from_tfr) as from_tfr,
    any_value(to_tfr) as to_tfr
from by_sample
inner join {{ ref('int_contrasts') }} as contrasts on by_sample.contrast_id = contrasts.contrast_id
group by all
