-- Files and dimensions that hold only some kinds of women, and which figures they lose by that.
with selections as (
    select
        *,
        array_to_string([
            if(list_contains(loses, 'married'), 'shares and Cc', null),
            if(list_contains(loses, 'all_women') and not list_contains(loses, 'married'), 'shares of all women', null),
            if(list_contains(loses, 'cc') and not list_contains(loses, 'married'), 'Cc', null),
            if(list_contains(loses, 'births'), 'postpartum durations and Ci', null),
            if(list_contains(loses, 'ever_married'), 'discontinuation', null),
            'the TFR and other total rates, Cm, Ca, composition and plans'
        ], '; ') || '.' || if(whole_ages = [], '', ' Figures on ages that it holds whole stay.') as lost
    from {{ ref('selections') }}
)

select
    survey_id,
    'filtered_sample' as check_name,
    'warning' as severity,
    format(
        'The file holds only some of the survey''s women: {}. These would be biased, and are not given: {} {}',
        array_to_string(file_signs, '; '), lost,
        if(
            list_contains(file_lacks, 'never_married'),
            'Load the whole recode, with its all-women factors if it has them.',
            'Load the whole recode.'
        )
    ) as detail
from selections
where dimension = 'total' and file_signs is not null
union all by name
select
    survey_id,
    'selected_on_age' as check_name,
    'warning' as severity,
    'The survey does not cover ages 15 to 44. These would be biased, and are not given: ' || lost as detail
from selections
where dimension = 'total' and has_few_ages and file_signs is null
union all by name
select
    survey_id,
    dimension,
    'selected_on_' || unnest(dimension_selected_on) as check_name,
    'warning' as severity,
    format(
        'The dimension {} sorts women by their {}. These would be biased, and are not given for it: {}',
        dimension, replace(unnest(dimension_selected_on), 'use', 'use of contraception or pregnancy'), lost
    ) as detail
from selections
union all by name
select
    domains.survey_id,
    domains.dimension,
    if(domains.factor is null, 'no_all_women_factor', 'factor_borrowed') as check_name,
    if(domains.factor is null, 'warning', 'info') as severity,
    format('This ever-married sample has no all-women factor for {}', domains.dimension) || if(
        domains.factor is null,
        ', so there are no rates or shares of all women by it. The national factor would bias them.',
        format(', so that for {} stands in.', domains.factor)
    ) as detail
from {{ ref('domain_quality') }} as domains
inner join {{ ref('samples') }} as samples on domains.survey_id = samples.survey_id
where samples.has_all_women and (domains.factor is null or domains.borrows_factor)
union all by name
select
    survey_id,
    'not_a_national_survey' as check_name,
    'warning' as severity,
    format(
        'All the file''s women are of one kind, so it is named {}, and is no round of the country''s trend.',
        surveys.country
    ) as detail
from {{ ref('stg_areas') }}
inner join {{ ref('stg_surveys') }} as surveys using (survey_id)  -- noqa: ST07
