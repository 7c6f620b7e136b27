with components as (
    select
        {{ comparison_columns('varied') }},
        varied.method,
        varied.assumption,
        varied.choice,
        {{ log_mean_rows(['births']) }},
        varied.reliability,
        varied.flags,
        component = 'total' as is_total,
        {{ comparison_codes() }}
    from {{ ref('est_component_sensitivity') }} as varied
    {{ join_both_domains('varied') }}
)

select * from components
where births is not null
