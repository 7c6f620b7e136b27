-- One row per survey and asset in its score. Surveys in a group keep the assets that all have.
with offered as (
    select
        surveys.survey_id,
        assets.asset,
        assets.is_owned,
        if(surveys.has_household_recode, assets.household_variable, assets.women_variable) as variable,
        coalesce(list_contains(surveys.variables, variable), false) as is_present,
        (
            select arg_min(members.group_name, members.member != surveys.survey_id)
            from {{ setting_rows('asset_groups') }} as members
            where members.member in (surveys.survey_id, surveys.country_code)
        ) as group_name
    from {{ ref('stg_surveys') }} as surveys
    cross join {{ ref('assets') }} as assets
    where surveys.source = 'microdata'
)

select
    survey_id,
    asset,
    is_owned,
    variable,
    group_name
from offered
qualify is_present and (group_name is null or bool_and(is_present) over (partition by group_name, asset))
