-- One row per domain, cluster and contraceptive in use there: its weighted users (DHS report table 7.3).
{{ stored_by_survey('counts') }}

select
    {{ cluster_keys() }},
    contraceptive,
    {{ total('sample_weight') }} as all_users,
    coalesce({{ weighted('is_married') }}, 0) as married_users
from {{ in_each_domain(ref('women')) }}
where is_using and age_years <= 49
group by all
