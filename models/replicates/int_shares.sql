-- One row per domain, replicate and share or mean.
{{ config(materialized='view') }}

with totals as not materialized (
    select * from {{ ref('cluster_shares') }}
    where {{ is_being_built() }}
),

replicates as (
    {{ leave_one_cluster_out('totals', ['measure'], ['numerator', 'denominator']) }}
)

select
    *,
    {{ ratio('numerator', 'denominator') }} as estimate
from replicates
