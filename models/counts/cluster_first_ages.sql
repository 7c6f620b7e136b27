-- One row per domain, cluster, median and age at the event: weighted women (DHS report tables 4.3 and 4.5).
-- Those who have not had it, or gave no age, have 99.
{{ stored_by_survey('counts') }}

with answers as (
    select
        *,
        unnest(['median_age_first_marriage', 'median_age_first_marriage_20_49', 'median_age_first_sex']) as measure,
        unnest([25, 20, 25]) as youngest,
        unnest([was_asked_age_at_marriage, was_asked_age_at_marriage, was_asked_age_at_first_sex]) as was_asked,
        unnest([age_at_first_marriage, age_at_first_marriage, age_at_first_sex]) as age_then
    from {{ ref('women') }}
    where age_years between 20 and 49 and {{ is_being_built() }}
)

select
    {{ cluster_keys() }},
    measure,
    youngest::tinyint as youngest,
    coalesce(age_then, 99)::tinyint as age,
    {{ total('sample_weight') }} as women,
    {{ total('all_women_weight') }} as all_women,
    count(*)::integer as cases
from {{ in_each_domain('answers') }}
where was_asked and age_years >= youngest
group by all
