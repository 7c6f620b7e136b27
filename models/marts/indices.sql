select
    {{ domain_columns() }},
    estimates.method,
    estimates.model,
    {% for name in index_measures() + ['u', 'e', 'i', 'tar'] %}
        estimates.{{ name }},
        estimates.{{ name }}_se,
    {% endfor %}
    estimates.tf,
    estimates.abortion_source,
    estimates.effectiveness_table,
    estimates.reliability,
    {{ flag_text('estimates.flags') }} as flags,
    estimates.postpartum_source,
    domains.t_95,
    abs({{ ratio('estimates.tfr_predicted', 'estimates.tfr_observed') }} - 1)
    <= {{ constant('predicted_tfr_tolerance') }} as fits
from {{ ref('est_indices') }} as estimates
inner join {{ ref('domain_quality') }} as domains on estimates.domain_id = domains.domain_id
