-- One row per domain, replicate, method and age group: the women whom the method counts, and the users among them.
with totals as not materialized (
    select * from {{ ref('cluster_use') }}
    where {{ is_being_built() }}
)

{{ leave_one_cluster_out('totals', ['method_id', 'age'], ['women', 'users', 'effective_users', 'overlapping']) }}
