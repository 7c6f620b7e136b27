-- One row per domain, replicate, kind of event and age group: events per woman-year.
with totals as not materialized (
    select * from {{ ref('cluster_rates') }}
    where {{ is_being_built() }}
),

replicates as (
    {{ leave_one_cluster_out('totals', ['event', 'method_id', 'age'], ['events', 'months']) }}
)

select
    * exclude (events, months),
    {{ ratio('events', 'months / 12') }} as rate
from replicates
