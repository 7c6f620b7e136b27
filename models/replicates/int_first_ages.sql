-- One row per domain, replicate and median age at first marriage or sex.
{{ config(meta={'stage': 'estimates'}) }}

with totals as not materialized (
    select * from {{ ref('cluster_first_ages') }}
    where {{ is_being_built() }}
),

clusters as (
    select
        domain_id,
        measure,
        sum(all_women) as all_women
    from totals
    group by domain_id, measure, cluster_id
),

-- A replicate moves at most four times the largest cluster's weight, which bounds how far any share can move.
leeway as (
    select
        domain_id,
        measure,
        sum(all_women) as base,
        4 * max(all_women) / greatest(base - 4 * max(all_women), 1e-9) as most
    from clusters
    group by all
),

-- So only the ages near the median need replicates.
candidates as (
    select
        totals.domain_id,
        totals.measure,
        totals.age,
        sum(sum(totals.women)) over (partition by totals.domain_id, totals.measure order by totals.age)
        / leeway.base as by_end
    from totals
    inner join leeway on totals.domain_id = leeway.domain_id and totals.measure = leeway.measure
    where totals.age < 99
    group by totals.domain_id, totals.measure, totals.age, leeway.base, leeway.most
    qualify by_end >= 0.5 - leeway.most and by_end - sum(totals.women) / leeway.base <= 0.5 + leeway.most
),

cumulative as materialized (
    select
        totals.domain_id,
        totals.cluster_id,
        totals.stratum_id,
        totals.measure,
        candidates.age,
        sum(if(totals.age < candidates.age, totals.women, 0)) as had_it_before,
        sum(if(totals.age <= candidates.age, totals.women, 0)) as had_it_by_end,
        sum(totals.all_women) as all_women
    from totals
    inner join candidates on totals.domain_id = candidates.domain_id and totals.measure = candidates.measure
    group by all
),

replicates as (
    {{ leave_one_cluster_out('cumulative', ['measure', 'age'], ['had_it_before', 'had_it_by_end', 'all_women']) }}
),

shares as (
    select
        *,
        {{ ratio('had_it_before', 'all_women') }} as share_before,
        {{ ratio('had_it_by_end', 'all_women') }} as share_by_end
    from replicates
)

select
    domain_id,
    replicate,
    measure,
    min(if(
        {{ is_under_half('share_before') }} and not {{ is_under_half('share_by_end') }},
        {{ median_age('age', 'share_before', 'share_by_end') }},
        null
    )) as estimate
from shares
group by all
