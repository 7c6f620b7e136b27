select
    {{ comparison_columns('components') }},
    components.* exclude (
        survey_id, comparison, from_domain_id, to_domain_id, method_id, abortion_source, postpartum_source, is_fixed,
        merged_births, merged_births_se, status
    ),
    {{ p_value('components.births', 'components.births_se', freedom_of(['from_domain', 'to_domain'])) }} as p_value,
    {{ t_95_of(['from_domain', 'to_domain']) }} as t_95,
    components.status,
    components.component = 'total' as is_total,
    {{ comparison_codes() }}
from {{ ref('components') }} as components
{{ join_both_domains('components') }}
where components.comparison in ('time', 'gap')
