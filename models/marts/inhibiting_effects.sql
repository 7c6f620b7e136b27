{% set columns = {'reduction': 'percent_reduction', 'births': 'births_averted', 'share': 'share'} %}

select
    {{ domain_columns() }},
    indices.method,
    unnest([
        {% for determinant in determinants() %}
            {
                'determinant': '{{ determinant }}',
                {% for suffix, name in columns.items() %}
                    '{{ name }}': {{ determinant }}_{{ suffix }},
                    '{{ name }}_se': {{ determinant }}_{{ suffix }}_se{{ ',' if not loop.last }}
                {% endfor %}
            }{{ ',' if not loop.last }}
        {% endfor %}
    ], max_depth := 2),
    indices.reliability,
    {{ flag_text('indices.flags') }} as flags,
    domains.t_95,
    unnest([{{ determinants() | join('_status, ') }}_status]) as status
from {{ ref('est_indices') }} as indices
inner join {{ ref('domain_quality') }} as domains on indices.domain_id = domains.domain_id
