-- One row per domain, cluster and age group: weighted women of whom a fact holds, and those who were asked it.
{{ stored_by_survey('counts') }}

select
    {{ cluster_keys() }},
    {{ five_year_group('age_years') }} as age,
    count(*)::integer as women,
    {{ weighted('is_married') }} as married,
    {{ asked('is_married', 'all_women_weight') }} as married_base,
    count(is_married)::integer as married_cases,
    {{ weighted('is_exposed') }} as exposed,
    {{ asked('is_exposed', 'all_women_weight') }} as exposed_base,
    count(is_exposed)::integer as exposed_cases,
    count(if(is_exposed, is_using, null))::integer as exposed_using_cases,
    {{ weighted(any_of(['is_exposed', 'is_amenorrheic'])) }} as exposed_or_amenorrheic,
    {{ asked(any_of(['is_exposed', 'is_amenorrheic']), 'all_women_weight') }} as exposed_or_amenorrheic_base,
    {{ weighted('if(is_married, is_using, null)') }} as married_using,
    {{ asked('if(is_married, is_using, null)') }} as married_using_base,
    count(if(is_married, is_using, null))::integer as married_using_cases
from {{ in_each_domain(ref('women')) }}
where age_years <= 49
group by all
