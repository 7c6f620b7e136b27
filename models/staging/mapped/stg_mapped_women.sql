-- One row per woman of a mapped survey, in the columns of the input layer.
{{ batched_view() }}

with women as (
    select
        *,
        coalesce(try_cast(age_at_first_marriage as integer), (first_marriage_date - birth_date) // 12) as married_at
    from {{ ref('stg_mapped_answers') }}
)

select
    women.survey_id,
    women.row_number as woman_id,
    women.case_id,
    coalesce(women.cluster, 0) as cluster_id,
    min(coalesce(women.stratum, 10 * abs(coalesce(women.region, 0)) + coalesce(residences.category_code, 0)))
        over (partition by women.survey_id, women.cluster) as stratum_id,
    weight as sample_weight,
    {% for dimension in all_women_factors() %}
        1 as all_women_factor_{{ dimension }},
    {% endfor %}
    {{ month_of('interview_date + months_to_gregorian') }} as interview_month,
    age_months,
    age_years,

    residences.category as residence,
    regions.category as region,
    nullif(education, 'unknown') as education,
    nullif(wealth_quintile, 'unknown') as wealth_quintile,
    try_cast(school_years as integer) as school_years,

    {{ fact('is_married', "marital_status is not distinct from 'married'") }},
    if(is_married is null or marital_status = 'unmarried', null, coalesce(marital_status != 'never', false))
        as is_ever_married,
    {{ fact('age_at_first_marriage', 'if(is_ever_married is not false, married_at, null)') }},
    not list_contains(asked.not_asked, 'was_asked_age_at_marriage') as was_asked_age_at_marriage,
    {{ fact(
        'age_at_first_sex',
        "if(age_at_first_sex = 'at_first_marriage', married_at, try_cast(age_at_first_sex as integer))"
    ) }},
    not list_contains(asked.not_asked, 'age_at_first_sex') as was_asked_age_at_first_sex,
    {{ fact('had_recent_sex', said_yes('recent_sex')) }},
    {{ fact('is_pregnant', said_yes('pregnant')) }},
    {{ fact('is_infecund', said_yes('infecund')) }},

    {{ fact('knows_a_method', said_yes('knows_a_method')) }},
    {{ fact('is_using', 'methods.contraceptive is not null') }},
    {{ fact('is_using_modern', 'coalesce(methods.is_modern, false)') }},
    {{ fact('has_never_used', "ever_used is not distinct from 'no'") }},
    if(is_using, methods.contraceptive, null) as contraceptive,
    if(is_using, methods.code, null) as contraceptive_code,
    {{ fact('unmet_need', "coalesce(nullif(unmet_need, 'unknown'), if(is_married, 'none', null))") }},

    {{ fact('is_amenorrheic', said_yes('amenorrheic')) }},
    {{ fact('is_abstaining', said_yes('abstaining')) }},
    {{ fact('is_amenorrheic_since_last_birth', said_yes('amenorrheic')) }},
    {{ fact('is_abstaining_since_last_birth', said_yes('abstaining')) }},
    {{ fact('is_breastfeeding', said_yes('breastfeeding')) }},
    {{ fact('has_breastfed_last_child', "nullif(ever_breastfed, 'unknown') = 'yes'") }},

    {{ fact(
        'children_ever_born',
        'if(children_ever_born is null, coalesce(len(births), 0), try_cast(children_ever_born as integer))::integer'
    ) }},
    -- A woman who was not asked about her children gave no history.
    case
        when list_contains(list_intersect(variables, asked.not_asked), 'children_ever_born') then births
        when list_contains(variables, 'births') then coalesce(births, [])
        when list_contains(variables, 'last_birth_date')
            then coalesce(births, if(try_cast(women.children_ever_born as integer) > 0, null, []))
    end as births_months_ago,
    {% for outcome in ['stillbirths', 'miscarriages', 'abortions'] %}
        if(
            list_contains(variables, '{{ outcome }}') and not list_contains(asked.not_asked, 'abortions'),
            coalesce({{ outcome }}, []),
            null
        ) as {{ outcome }}_months_ago,
    {% endfor %}
    {{ fact('has_terminated', 'last_loss_ago is not null') }},
    not list_contains(asked.not_asked, 'last_termination') as was_asked_terminations,
    if(was_asked_terminations, last_loss_ago, null) as last_termination_months_ago,
    {{ fact('last_termination_gestation', 'try_cast(last_loss_gestation as integer)') }}
from women
inner join {{ ref('stg_not_asked') }} as asked
    on women.survey_id = asked.survey_id and women.pattern_id = asked.pattern_id
left join {{ ref('categories') }} as residences
    on residences.dimension = 'residence' and women.residence = residences.category
left join {{ ref('stg_categories') }} as regions
    on regions.dimension = 'region' and women.survey_id = regions.survey_id and women.region = regions.code
left join {{ ref('contraceptives') }} as methods on women.contraceptive = methods.contraceptive
