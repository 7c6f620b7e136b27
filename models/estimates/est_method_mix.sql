-- One row per domain, population and contraceptive in use there: its share of that population.
{{ stored_by_survey('estimates') }}

with totals as not materialized (
    select * from {{ ref('cluster_contraceptives') }}
    where {{ is_being_built() }}
),

users as not materialized (
    {{ leave_one_cluster_out('totals', ['contraceptive'], ['all_users', 'married_users']) }}
),

bases as materialized (
    select
        domain_id,
        replicate,
        max(if(measure = 'cpr_all', denominator, null)) as all_women,
        max(if(measure = 'cpr_married', denominator, null)) as married_women
    from ({{ shares_by_replicate("measure in ('cpr_all', 'cpr_married')") }})
    group by all
),

shares as not materialized (
    select
        users.domain_id,
        users.replicate,
        users.contraceptive,
        {{ ratio('users.all_users', 'bases.all_women') }} as of_all,
        {{ ratio('users.married_users', 'bases.married_women') }} as of_married
    from users
    inner join bases on users.domain_id = bases.domain_id and users.replicate = bases.replicate
),

estimates as (
    {{ jackknife('shares', ['domain_id', 'contraceptive'], ['of_all', 'of_married']) }}
)

{{ with_survey('estimates') }}
