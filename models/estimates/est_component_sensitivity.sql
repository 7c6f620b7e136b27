-- One row per change or gap, and variation that both its sides have: the components of the log mean.
{{ by_survey('results', compares=true) }}

select
    contrasts.survey_id,
    contrasts.comparison,
    contrasts.from_domain_id,
    contrasts.to_domain_id,
    other.base_id,
    other.method,
    other.assumption,
    other.choice,
    {% for component in schemes().log_mean %}
        components.log_mean_{{ component }}_births,
    {% endfor %}
    {{ worst_of(['one.reliability', 'other.reliability']) }} as reliability,
    {{ flag_text(flags_of_comparison('one', 'other')) }} as flags
from {{ ref('int_components') }} as components
inner join {{ ref('int_contrasts') }} as contrasts on components.sample_id = 2 * contrasts.contrast_id
inner join {{ ref('est_sensitivity') }} as one
    on contrasts.from_domain_id = one.domain_id and components.method_id = one.method_id
inner join {{ ref('est_sensitivity') }} as other
    on contrasts.to_domain_id = other.domain_id and components.method_id = other.method_id
where components.replicate = 0 and contrasts.comparison in ('time', 'gap')
