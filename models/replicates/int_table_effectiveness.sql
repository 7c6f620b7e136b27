-- One row per published row that gives prevalence and no effectiveness: the mean over its method mix. Where the
-- mix leaves out many users of modern methods, or there is none, an effectiveness is assumed for those.
{{ config(materialized='view') }}

with tables as (
    {{ effectiveness_tables() }}
),

published as (
    select
        summary_rows.*,
        methods.method_id,
        methods.effectiveness as table_name,
        fallback.effectiveness as fallback
    from {{ ref('stg_summary_rows') }} as summary_rows
    inner join {{ ref('stg_methods') }} as named on summary_rows.method = named.method
    inner join {{ ref('stg_variations') }} as methods on named.method_id = methods.rows_of
    inner join tables as fallback on methods.effectiveness = fallback.table_name and fallback.code is null
    where summary_rows.effectiveness is null and summary_rows.cpr > 0 and methods.model = 'bongaarts_1978'
),

mix as (
    select
        domain_id,
        method_id,
        table_name,
        fallback,
        unnest(mix, max_depth := 2) -- noqa: AL03
    from published
),

listed as (
    select
        mix.domain_id,
        mix.method_id,
        sum(mix.users_percent) / 100 as users,
        sum(mix.users_percent * methods.is_modern::integer) / 100 as modern_users,
        sum(mix.users_percent * coalesce(tables.effectiveness, mix.fallback)) / 100 as effective_users
    from mix
    inner join {{ ref('contraceptives') }} as methods on mix.contraceptive = methods.contraceptive
    left join tables on mix.table_name = tables.table_name and methods.code = tables.code
    group by all
),

users as (
    select
        published.domain_id,
        published.method_id,
        published.fallback,
        coalesce(listed.users, 0) as in_mix,
        coalesce(listed.effective_users, 0) as effective_in_mix,
        published.cpr - in_mix as unlisted,
        published.mcpr - coalesce(listed.modern_users, 0) as unlisted_modern,
        {{ constant('unlisted_users_share') }} * published.cpr as few,
        {{ constant('assumed_modern_effectiveness') }} as assumed
    from published
    left join listed on published.domain_id = listed.domain_id and published.method_id = listed.method_id
)

select
    domain_id,
    method_id,
    in_mix = 0 or coalesce(unlisted_modern, unlisted) > few as is_assumed,
    if(is_assumed, unlisted_modern, 0) as by_assumption,
    greatest(unlisted - by_assumption, 0) as by_fallback,
    (effective_in_mix + by_assumption * assumed + by_fallback * fallback) / (in_mix + by_assumption + by_fallback) as e
from users
