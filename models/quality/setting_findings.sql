-- Settings that apply to nothing, as a misspelt survey id or region does.
with places as (
    select
        'abortion_rates' as setting,
        survey_id as place
    from {{ setting_rows('abortion_rates') }}
    union distinct
    select
        'abortion_calendar' as setting,
        survey_id as place
    from {{ setting_rows('abortion_calendar') }}
    union distinct
    select
        'subsamples' as setting,
        survey_id as place
    from {{ setting_rows('subsamples') }}
    union distinct
    select
        'asset_groups' as setting,
        member as place
    from {{ setting_rows('asset_groups') }}
    union distinct
    select
        'region_crosswalk' as setting,
        place
    from {{ setting_rows('region_crosswalk') }}
),

unused as (
    select
        null::varchar as survey_id,
        format('{} names {}, which is not loaded.', places.setting, places.place) as detail
    from places
    where
        not exists (
            select 1 from {{ ref('stg_surveys') }} as surveys
            where
                places.place = surveys.survey_id
                or (places.setting in ('asset_groups', 'region_crosswalk') and places.place = surveys.country_code)
                or (places.setting = 'region_crosswalk' and places.place = surveys.country)
        )
    union all
    select
        null as survey_id,
        format(
            'comparisons names {} and {}, which are not both loaded, or not from the same table.',
            pairs.from_survey_id, pairs.to_survey_id
        ) as detail
    from {{ setting_rows('comparisons') }} as pairs
    anti join {{ ref('stg_pairs') }} as units
        on pairs.from_survey_id = units.from_survey_id and pairs.to_survey_id = units.to_survey_id
    union all
    select
        rates.survey_id,
        format('abortion_rates names {} {}, which {} does not have.', rates.dimension, rates.category, rates.survey_id)
            as detail
    from {{ setting_rows('abortion_rates') }} as rates
    inner join {{ ref('stg_surveys') }} as surveys on rates.survey_id = surveys.survey_id
    anti join {{ ref('supplied_abortion') }} as supplied on rates.entry = supplied.entry
    where rates.dimension is not null
    union all
    select
        null as survey_id,
        format('scenarios.{} is like {} {}, which no survey has.', scenario, like_dimension, like_category) as detail
    from {{ ref('scenario_domains') }}
    where like_dimension is not null
    group by scenario, like_dimension, like_category
    having count(like_domain_id) = 0
)

select
    *,
    'unused_setting' as check_name,
    'warning' as severity
from unused
union all by name
select
    unnest({{ setting('notes') }}) as detail,
    'encoding_guessed' as check_name,
    'info' as severity
