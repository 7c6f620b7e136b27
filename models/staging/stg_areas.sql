-- One row per file of women who all share a residence, region, education or quintile, with a name for them.
with women as (
    select
        survey_id,
        coalesce(v001, v021) as cluster,
        coalesce(v025, v102) as residence_code,
        coalesce(v024, v101) as region,
        if(v024 is null, 'v101', 'v024') as region_variable,
        if(v106 = 3, 2, v106) as education_code,
        v190 as wealth_quintile_code
    from {{ source('raw', 'women') }}
    where v005 > 0
    union all by name
    select
        survey_id,
        cluster,
        residence,
        region,
        '(region)' as region_variable,
        education,
        wealth_quintile
    from {{ source('raw', 'mapped_women') }}
),

-- The women of one cluster share their place as a matter of course.
shared as (
    select
        {% for name in ['residence', 'education', 'wealth_quintile'] %}
            {% set category = 'coalesce(%s(' ~ name ~ '), %s(' ~ name ~ '_code)::varchar)' %}
            if({{ category % ('min', 'min') }} = {{ category % ('max', 'max') }}, {{ category % ('min', 'min') }}, null)
                as {{ name }},
        {% endfor %}
        survey_id,
        coalesce(min(cluster) < max(cluster), true) as has_places,
        if(has_places and min(region) = max(region), min(region), null) as region,
        min(region_variable) as region_variable
    from women
    group by survey_id
    having count(*) >= {{ constant('fewest_in_file') }}
),

names as (
    select
        shared.survey_id,
        0 as place,
        coalesce(labels.label, 'region ' || shared.region) as name
    from shared
    inner join {{ source('raw', 'surveys') }} as surveys on shared.survey_id = surveys.survey_id
    left join {{ source('raw', 'value_labels') }} as labels
        on
            shared.survey_id = labels.survey_id
            and shared.region_variable = labels.variable and shared.region = labels.code
    -- These are named already: Ondo State has a country code of its own.
    where shared.region is not null and surveys.area is null and surveys.country_code is distinct from 'OS'
    union all
    select
        shared.survey_id,
        if(known.dimension = 'residence', 1, 2) as place,
        if(known.dimension = 'residence', '', replace(known.dimension, '_', ' ') || ': ') || known.category as name
    from shared
    inner join {{ ref('categories') }} as known
        on case known.dimension
            when 'residence' then if(shared.has_places, shared.residence, null)
            when 'education' then shared.education
            when 'wealth_quintile' then shared.wealth_quintile
        end in (known.category, known.category_code::varchar)
)

select
    survey_id,
    string_agg(name, ', ' order by place, name) as area
from names
group by survey_id
