select
    {{ domain_columns() }},
    domains.dimension || ':' || coalesce(domains.match_name, domains.category) as subgroup,
    labels.label as dimension_label
from {{ ref('domains') }} as domains
left join {{ setting_rows('dimension_labels') }} as labels on domains.dimension = labels.dimension
