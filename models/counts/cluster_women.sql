-- One row per domain and cluster that holds any of its women, with unweighted numbers.
{{ stored_by_survey('counts') }}

select
    {{ cluster_keys() }},
    sum((age_years <= 49)::integer)::integer as women,
    sum((age_years <= 49)::integer * is_married::integer)::integer as married_women
from {{ in_each_domain(ref('women')) }}
group by all
