with orders as (
    select
        *,
        unnest({{ birth_orders().values() | list }}) as birth_order,
        unnest([{{ birth_orders() | join(', ') }}]) as births,
        unnest([{{ birth_orders() | join('_se, ') }}_se]) as births_se
    from ({{ described_comparisons(ref('est_differences')) }})
)

select
    {{ comparison_key() }},
    birth_order,
    births,
    births_se,
    {{ p_value('births', 'births_se', 'freedom') }} as p_value,
    t_95,
    reliability,
    flags
from orders
where births is not null
