-- Settings that apply to nothing, as a misspelt survey id or region does; and plans that cannot be made.
{{ config(group='build') }}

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

regions as (
    select
        surveys.survey_id,
        unnest([surveys.survey_id, surveys.country_code, surveys.country]) as place,
        named.name,
        named.code
    from (
        select
            survey_id,
            name_in_file as name,
            code
        from {{ ref('stg_categories') }}
        where dimension = 'region'
        union all by name
        select
            survey_id,
            category as name
        from {{ ref('stg_summary_rows') }}
        where dimension = 'region'
    ) as named
    inner join {{ ref('stg_surveys') }} as surveys on named.survey_id = surveys.survey_id
),

-- For a name that the survey lacks, the nearest that the table lacks.
misspelt as (
    select
        own.plan,
        own.name_in_table || coalesce(
            ' (is it ' || arg_min(other.category, damerau_levenshtein(lower(other.category), lower(own.name_in_table)))
            || '?)', ''
        ) as name
    from {{ ref('census') }} as own
    left join {{ ref('census') }} as other on own.plan = other.plan and other.name_in_table is null
    where own.category is null
    group by own.plan, own.name_in_table
),

unmatched as (
    select
        plan,
        list(category order by category) filter (where name_in_table is null) as lacking,
        (
            select list(misspelt.name order by misspelt.name) from misspelt
            where misspelt.plan = census.plan
        ) as unknown
    from {{ ref('census') }} as census
    where category is null or name_in_table is null
    group by plan
),

unused as (
    select
        null::varchar as survey_id,
        format(
            'region_crosswalk names {}, which is no region of {}. Did you mean {}?', entries.old_name, entries.place,
            first(regions.name order by damerau_levenshtein(lower(regions.name), lower(entries.old_name)), regions.name)
        ) as detail
    from {{ setting_rows('region_crosswalk') }} as entries
    inner join regions on entries.place = regions.place
    group by entries.place, entries.old_name
    having
        not bool_or(list_contains(
            [{{ folded_region('regions.name') }}, regions.code::varchar], {{ folded_region('entries.old_name') }}
        ))
    union all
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
    anti join {{ ref('known_abortion') }} as supplied on rates.entry = supplied.entry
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
    surveys.survey_id,
    'plan_not_made' as check_name,
    'warning' as severity,
    format('plans.{} ', plans.plan) || case
        when surveys.survey_id is null
            then format('names {}, which is not loaded. `proxfert surveys` lists those that are.', plans.survey_id)
        when surveys.source = 'summary' then 'names a summary table. Name a survey of women.'
        when plans.last_year <= surveys.survey_year
            then format('ends in {}. Give a year after that of its survey, {}.', plans.last_year, surveys.survey_year)
        when
            (plans.survey_id, plans.dimension)
            not in (select (own.survey_id, own.dimension) from {{ ref('domains') }} as own)
            then
                format('is by {}, which {} has no figures by. ', plans.dimension, plans.survey_id)
                || 'Choose another dimension.'
        when
            (plans.survey_id, plans.dimension) in (
                select (own.survey_id, own.dimension) from {{ ref('selections') }} as own
                where list_contains(own.loses, 'parts') and own.dimension != 'total' and own.file_signs is null
            )
            then format('is by {}, which has no fertility rates. Choose another dimension.', plans.dimension)
        when unmatched.plan is not null
            then
                format('has a census table, {}, that ', plans.census_name) || concat_ws(
                    '; and ',
                    'lacks ' || {{ some_names('unmatched.lacking') }},
                    'names what is no category by ' || plans.dimension || ': ' || {{ some_names('unmatched.unknown') }}
                ) || '. Give it one row for each category and year, and no other.'
        when
            plans.dimension in (select own.dimension from {{ setting_rows('small_areas') }} as own)
            and (plans.survey_id, plans.dimension, 'tfr') not in (
                select (own.survey_id, own.dimension, own.measure) from {{ ref('small_areas') }} as own
            )
            then format('is by {}, which has no smoothed TFR. Choose larger areas.', plans.dimension)
        else format('needs the TFR and Cc of {}, which lacks one of them. Load the whole recode.', plans.survey_id)
    end as detail
from {{ setting_rows('plans') }} as plans
left join {{ ref('stg_surveys') }} as surveys on plans.survey_id = surveys.survey_id
left join unmatched on plans.plan = unmatched.plan
anti join {{ ref('plans') }} as made on plans.plan = made.plan
union all by name
select
    survey_id,
    if(contains(flags, 'not_attainable'), 'plan_not_attainable', 'plan_beyond_unmet_need') as check_name,
    'warning' as severity,
    format('plans.{} ', plan) || if(
        contains(flags, 'not_attainable'),
        'is not attainable: more than all married women of some category would have to use a method.',
        format('needs {:.0f}% of the unmet need to be met, which is more than there is.', 100 * max(need_met))
    ) || ' Raise its target_tfr.' as detail
from {{ ref('plans') }}
where category = 'all' and category_code is null and regexp_matches(flags, 'not_attainable|beyond_unmet_need')
group by survey_id, plan, flags
union all by name
select
    unnest({{ setting('notes') }}) as detail,
    'encoding_guessed' as check_name,
    'info' as severity
