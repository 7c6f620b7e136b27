{% set reasons = dict(
    zip(stopping_reasons(), stopping_reasons()), other='other', any='any_reason', switched='switched'
) %}

with rates as (
    select
        *,
        unnest({{ reasons | list }}) as reason,
        unnest([{{ reasons.values() | join(', ') }}]) as rate,
        unnest([{{ reasons.values() | join('_se, ') }}_se]) as rate_se
    from {{ ref('est_discontinuation') }}
)

select
    rates.survey_id,
    domains.country,
    domains.survey_year,
    rates.contraceptive,
    rates.reason,
    rates.rate,
    rates.rate_se,
    rates.episodes,
    rates.cases,
    rates.reliability,
    rates.flags,
    domains.t_95,
    rates.contraceptive = 'all' or rates.reason in ('any', 'switched') as is_total
from rates
inner join {{ ref('domain_quality') }} as domains on rates.domain_id = domains.domain_id
where rates.gives_reasons or rates.reason = 'any'
