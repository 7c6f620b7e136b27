-- One row per domain of women: the ages that it holds, and how many it has of each kind in seeds/selection_signs.csv.
{{ by_survey('facts') }}
{% set kinds = {
    'childless': 'not is_mother', 'mothers': 'is_mother',
    'mothers_of_two_year_olds': 'if(births_months_ago is null, null, last_birth between 24 and 35)',
    'never_married': 'not is_ever_married', 'unmarried': 'not is_married', 'married': 'is_married',
    'married_under_20': 'age_at_first_marriage < 20',
    'married_later': 'if(age_years >= 25, age_at_first_marriage >= 20, null)',
    'non_users': 'not is_using', 'users': 'is_using', 'not_pregnant': 'not is_pregnant', 'pregnant': 'is_pregnant',
    'under_20': 'age_years < 20', 'over_19': 'age_years > 19', 'under_40': 'age_years < 40', 'over_39': 'age_years > 39'
} %}

with women as (
    select
        *,
        coalesce(births_months_ago[1], 999) as last_birth,
        {{ is_mother() }} as is_mother
    from {{ ref('women') }}
    where age_years <= 49
),

-- Each age is one bit of a number, and so is each five-year group that a woman lived in during the rate window.
by_profile as (
    select
        {% for name, test in kinds.items() %}
            count({{ test }}) as known_{{ name }},
            sum(({{ test }})::integer)::bigint as found_{{ name }},
        {% endfor %}
        profile_id,
        count(*) as women,
        bit_or(1::bigint << greatest(age_years, 0)) as age_bits,
        bit_or(if(
            births_months_ago is null,
            0,
            (2 << (age_months - 1) // 60) - (1 << greatest(age_months - rates.window_months, 0) // 60)
        )) as lived_bits
    from women
    cross join {{ rate_window() }} as rates
    group by profile_id
)

select
    domains.survey_id,
    domains.domain_id,
    domains.dimension,
    domains.factor,
    sum(women)::integer as women,
    [age for age in range(15, 50) if (bit_or(age_bits) >> age) % 2 = 1] as ages,
    [age for age in {{ ages() }} if (bit_or(lived_bits) >> age // 5) % 2 = 1] as groups_lived,
    [
        {% for name in kinds %}
            { 'kind': '{{ name }}', 'known': sum(known_{{ name }})::integer, 'found': sum(found_{{ name }})::integer }
            {{- ',' if not loop.last }}
        {% endfor %}
    ] as kinds
from {{ ref('profile_domains') }} as domains
left join by_profile on domains.profile_id = by_profile.profile_id
group by domains.survey_id, domains.domain_id, domains.dimension, domains.factor
