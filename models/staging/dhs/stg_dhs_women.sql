-- One row per woman of a DHS recode, in the columns of the input layer.
{{ batched_view() }}

with wealth_files as (
    select
        survey_id,
        trim(whhid) as household,
        min(wlthind5) as quintile
    from {{ source('raw', 'wealth') }}
    group by all
),

-- A cluster lies in one stratum, whatever its women's rows say.
strata as (
    select
        women.survey_id,
        {{ cluster_of_woman() }} as cluster_id,
        min(case samples.strata
            when 'v022' then v022
            when 'v023' then v023
            when 'v023 by residence' then 10 * v023 + coalesce(v025, v102, 0)
            else 10 * abs(coalesce(v024, v101, 0)) + coalesce(v025, v102, 0)
        end) as stratum_id
    from {{ source('raw', 'women') }} as women
    inner join {{ ref('stg_dhs_samples') }} as samples on women.survey_id = samples.survey_id
    group by all
),

women as (
    select
        *,
        {{ cluster_of_woman() }} as cluster_id,
        [birth for birth in [{{ history('b3_#') }}] if birth <= v008] as birth_dates,
        if(has_v626a, v626a, v626) as need,
        -- Where a file has no code for an answer that is no number, its blanks are those answers.
        coalesce(v613, if(has_ideals_in_words, 99, 96)) > 98 as lacks_ideal,
        {{ in_our_letters('ltrim(vcal_1)', 'use') }} as months_of_use
    from {{ ref('stg_blanks') }}
),

-- Only a woman with more births than she wanted can have an unwanted one.
histories as (
    select
        *,
        if(v613 < len(birth_dates), list_sort(birth_dates), null) as in_order,
        -- An age at death that was given in years is on average half a year more.
        if(v613 < len(birth_dates), [
            died for died in [{{ history('b3_# + b7_# + if(coalesce(b6_# // 100 = 3, b7_# >= 24), 6, 0)') }}]
            if died is not null
        ], null) as death_dates
    from women
)

select
    women.survey_id,
    women.row_number as woman_id,
    women.caseid as case_id,
    women.cluster_id,
    strata.stratum_id,
    weight as sample_weight,
    {% for dimension, factor in factor_variables().items() %}
        case
            when not is_ever_married_sample then 1
            when
                list_contains(own_factors, '{{ dimension }}')
                and {{ factor }} >= 100 {{ 'and has_all_women' if loop.first }}
                then {{ factor }} / 100
        end as all_women_factor_{{ dimension }},
    {% endfor %}
    {{ month_of('v008 + months_to_gregorian') }} as interview_month,
    age_months,
    age_years,

    residences.category as residence,
    regions.category as region,
    educations.category as education,
    quintiles.category as wealth_quintile,
    terciles.asset_tercile,
    if(v133 between 0 and 90, v133, null) as school_years,

    {{ fact('is_married', "marital_status is not distinct from 'married'") }},
    if(is_married is null, null, coalesce(marital_status != 'never', false)) as is_ever_married,
    {{ fact('age_at_first_marriage', 'if(is_ever_married is not false and v511 < 95, v511, null)') }},
    not list_contains(asked.not_asked, 'was_asked_age_at_marriage') as was_asked_age_at_marriage,
    {{ fact('age_at_first_sex', 'if(v531 between 1 and 90, v531, null)') }},
    not list_contains(asked.not_asked, 'age_at_first_sex') as was_asked_age_at_first_sex,
    {{ fact('had_recent_sex', 'coalesce(if(has_v536, v536 = 1, v528 between 0 and 27 or v528 = 95), false)') }},
    {{ fact('is_pregnant', 'v213 is not distinct from 1') }},
    {{ fact('is_infecund', 'v623 is not distinct from 3') }},

    {{ fact('knows_a_method', 'coalesce(v301 between 1 and 3, false)') }},
    {{ fact('is_using', 'contraceptives.contraceptive is not null') }},
    {{ fact('is_using_modern', 'v313 is not distinct from 3') }},
    {{ fact('has_never_used', 'coalesce(v302a, v302) is not distinct from 0') }},
    if(is_using, contraceptives.contraceptive, null) as contraceptive,
    if(is_using, v312, null) as contraceptive_code,
    {{ fact('unmet_need', "case
        when need = 1 then 'spacing' when need = 2 then 'limiting' when need is not null or is_married then 'none'
    end") }},
    {{ fact('calendar', 'if(' ~ is_whole_calendar() ~ ', ' ~ with_same_method('months_of_use') ~ ', null)') }},
    if(calendar is null, null, {{ in_our_letters(
        'rtrim(substr(vcal_2, length(vcal_1) - length(calendar) + 1))', 'reasons'
    ) }}) as calendar_reasons,

    {{ fact('is_amenorrheic', 'v405 is not distinct from 1 and not lost_last_pregnancy') }},
    {{ fact('is_abstaining', 'v406 is not distinct from 1 and not lost_last_pregnancy') }},
    {{ fact('is_amenorrheic_since_last_birth', 'v405 is not distinct from 1 and not lost_last_pregnancy') }},
    {{ fact('is_abstaining_since_last_birth', 'v406 is not distinct from 1 and not lost_last_pregnancy') }},
    {{ fact('is_breastfeeding', 'coalesce(breastfeeding = 95 and b5_01 = 1, false)') }},
    {{ fact('has_breastfed_last_child', 'if(breastfeeding between 0 and 96, breastfeeding != 94, null)') }},

    if(v201 between 0 and 40, v201, null) as children_ever_born,
    if(
        not has_birth_history or (has_v201 and v201 is null and birth_dates = []),
        null,
        [v008 - birth for birth in birth_dates]
    ) as births_months_ago,
    -- A birth was wanted if she had fewer living children, nine months before it, than her ideal number.
    case
        when list_contains(asked.not_asked, 'wanted_births') or births_months_ago is null then null
        when lacks_ideal then []
        when in_order is null then births_months_ago
        else [
            v008 - in_order[place] for place in generate_series(1, len(in_order))
            if place - 1 - len([died for died in death_dates if died < in_order[place] - 9]) < v613
        ]
    end as wanted_births_months_ago,
    {{ fact('has_terminated', 'v228 is not distinct from 1') }},
    not list_contains(asked.not_asked, 'last_termination') as was_asked_terminations,
    if(was_asked_terminations and v231 <= v008, v008 - v231, null) as last_termination_months_ago,
    {{ fact('last_termination_gestation', 'if(v233 between 0 and 10, v233, null)') }},
    {{ pregnancies_ending(2, 'S') }} as stillbirths_months_ago,
    {{ pregnancies_ending(3, 'M') }} as miscarriages_months_ago,
    {{ pregnancies_ending(4, 'A') }} as abortions_months_ago
from histories as women
inner join {{ ref('stg_not_asked') }} as asked
    on women.survey_id = asked.survey_id and women.pattern_id = asked.pattern_id
inner join strata
    on women.survey_id = strata.survey_id and women.cluster_id = strata.cluster_id
left join wealth_files
    on women.survey_id = wealth_files.survey_id and {{ household_of('caseid') }} = wealth_files.household
left join {{ ref('categories') }} as residences
    on residences.dimension = 'residence' and coalesce(v025, v102) = residences.category_code
left join {{ ref('categories') }} as educations
    on educations.dimension = 'education' and if(v106 = 3, 2, v106) = educations.category_code
left join {{ ref('categories') }} as quintiles
    on quintiles.dimension = 'wealth_quintile' and coalesce(v190, wealth_files.quintile) = quintiles.category_code
left join {{ ref('stg_categories') }} as regions
    on
        regions.dimension = 'region'
        and women.survey_id = regions.survey_id
        and if(region_variable = 'v024', v024, v101) = regions.code
left join {{ ref('stg_asset_terciles') }} as terciles
    on women.survey_id = terciles.survey_id and women.row_number = terciles.row_number
left join {{ ref('stg_contraceptives') }} as contraceptives
    on women.survey_id = contraceptives.survey_id and women.v312 = contraceptives.contraceptive_code
