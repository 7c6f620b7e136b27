{% set measures = ['cm', 'cc', 'ca', 'ci', 'fecundity'] %}

select
    {{ domain_columns() }},
    indices.method,
    age_groups.age_group,
    {% for name in measures %}
        estimates.{{ name }},
        estimates.{{ name }}_se,
    {% endfor %}
    indices.reliability,
    {{ flag_text("[
        flag for flag in indices.flags if regexp_matches(flag, 'sample|selected|not_asked|birth_history|factor')
    ] || [if(estimates.is_floored, 'cc_age_floored', null)]") }} as flags,
    domains.t_95
from {{ ref('est_age_indices') }} as estimates
inner join {{ ref('domain_quality') }} as domains on estimates.domain_id = domains.domain_id
inner join {{ ref('est_indices') }} as indices
    on estimates.domain_id = indices.domain_id and estimates.method_id = indices.method_id
inner join {{ ref('age_groups') }} as age_groups on estimates.age = age_groups.age
