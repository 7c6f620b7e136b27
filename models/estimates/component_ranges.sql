-- One row per change or gap, method and component of the log mean: its range over the method and its variations.
-- A variation that gives the method's own figure, but for rounding, has not moved it.
{{ config(materialized='view', group='build') }}

{% set keys = ['comparison', 'from_domain_id', 'to_domain_id', 'method_id', 'component'] %}

with own as (
    select * from {{ ref('components') }}
    where scheme = 'log_mean' and comparison in ('time', 'gap')
),

varied as (
    select
        comparison,
        from_domain_id,
        to_domain_id,
        base_id as method_id,
        assumption,
        assumption || ': ' || choice as variation,
        {{ log_mean_rows(['births']) }}
    from {{ ref('est_component_sensitivity') }}
),

moved as (
    select
        varied.* exclude (assumption, variation, births),
        min((round(varied.births, 9), varied.variation)) filter (where varied.births < own.births) as low,
        max((round(varied.births, 9), varied.variation)) filter (where varied.births > own.births) as high,
        {{ flag_text('list(varied.assumption)') }} as assumptions_tried
    from varied
    inner join own on (varied.{{ keys | join(', varied.') }}) = (own.{{ keys | join(', own.') }})
    where abs(varied.births - own.births) > 1e-9
    group by all
)

select
    own.*,
    {% for name, side in {'lowest': 'low', 'highest': 'high'}.items() %}
        coalesce(moved.{{ side }}[1], own.births) as {{ name }},
        if(own.births is null, null, coalesce(moved.{{ side }}[2], 'method: ' || own.method)) as {{ name }}_under,
    {% endfor %}
    coalesce(moved.assumptions_tried, '') as assumptions_tried
from own
left join moved on (own.{{ keys | join(', own.') }}) = (moved.{{ keys | join(', moved.') }})
