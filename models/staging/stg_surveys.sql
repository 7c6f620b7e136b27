-- One row per survey, or per country and year of a summary table.
-- A series is what is followed over time: a country's surveys, or its rows in one table. A survey that lacks
-- what two others of its series have, as a malaria survey does, is no round of it, so that it breaks no trend.
-- depends_on: {{ ref('settings') }}
with country_names as (
    select distinct
        country,
        unnest([{{ folded('name') }} for name in [country, country_code] || coalesce(split(other_names, '|'), [])])
            as spelling
    from {{ ref('countries') }}
),

files as (
    select
        survey_id,
        any_value(file_name) filter (where kind in ('women', 'summary')) as file_name,
        any_value(sha256) filter (where kind in ('women', 'summary')) as sha256,
        sum(if(kind = 'women', row_count, 0)) as women,
        bool_or(kind = 'households') as has_household_recode,
        to_json(list([sha256, loaded_at::varchar] order by kind, sha256) filter (where kind != 'other_module'))
            as contents
    from {{ source('raw', 'files') }}
    group by survey_id
),

variables as (
    select
        survey_id,
        list(variable order by variable) filter (where is_present) as variables
    from {{ source('raw', 'variables') }}
    group by survey_id
),

needs as (
    select
        fact,
        regexp_split_to_array(variables || ' ' || entries, '[ |]') as either
    from {{ ref('fact_variables') }}
    where fact in ('is_married', 'is_using', 'is_amenorrheic')
    union all
    select
        'births' as fact,
        ['b3_01', 'births'] as either
),

determinants as (
    select
        variables.survey_id,
        list(needs.fact) as measured
    from variables
    inner join needs on list_has_any(variables.variables, needs.either)
    group by all
    union all
    select
        survey_id,
        list_distinct(flatten(list([
            if(coalesce(cm, tmfr, ages[1].married_percent, ages[1].exposed_percent) is null, null, 'exposure'),
            if(coalesce(cc, cpr_percent, ages[1].protected_percent) is null, null, 'contraception'),
            if(
                coalesce(ci, insusceptibility_months, median_insusceptibility_months, breastfeeding_months) is null,
                null,
                'postpartum'
            )
        ]))) as measured
    from {{ source('raw', 'summary_rows') }}
    group by survey_id
),

named as (
    select
        surveys.survey_id,
        coalesce(surveys.country_code, countries.country_code) as country_code,
        countries.iso_code,
        nullif(concat_ws(', ', surveys.area, areas.area), '') as part_of_country,
        coalesce(surveys.country, countries.country, surveys.country_code, surveys.survey_id)
        || coalesce(' (' || part_of_country || ')', '') as country,
        countries.subregion,
        countries.region,
        surveys.survey_year,
        coalesce(surveys.last_year, year({{ month_of('surveys.last_month') }})::integer, surveys.survey_year)
            as last_year,
        surveys.first_month,
        surveys.last_month,
        surveys.programme,
        surveys.phase,
        surveys.summary_table,
        if(surveys.summary_table is null, 'microdata', 'summary') as source,
        coalesce(countries.is_simulated, false) as is_simulated,
        coalesce(surveys.summary_table, if(countries.is_simulated, 'simulated', 'microdata')) as collection,
        files.file_name,
        files.sha256,
        files.women,
        files.has_household_recode,
        coalesce(variables.variables, []) as variables,
        coalesce(determinants.measured, []) as measured,
        md5(concat(to_json(surveys), files.contents, to_json(variables.variables))) as content_hash
    from {{ source('raw', 'surveys') }} as surveys
    inner join files on surveys.survey_id = files.survey_id
    left join variables on surveys.survey_id = variables.survey_id
    left join determinants on surveys.survey_id = determinants.survey_id
    left join {{ ref('stg_areas') }} as areas on surveys.survey_id = areas.survey_id
    left join country_names on {{ folded('surveys.country') }} = country_names.spelling
    left join {{ ref('countries') }} as countries
        on if(
            surveys.country_code is null,
            country_names.country = countries.country,
            surveys.country_code = countries.country_code
        )
),

placed as (
    select
        * exclude (measured, part_of_country),
        part_of_country as area,
        to_json([summary_table, coalesce(country_code, iso_code, country), part_of_country])::varchar as series,
        len([
            other for other in list(measured) over (partition by series)
            if list_has_all(other, measured) and len(other) > len(measured)
        ]) < 2 as is_round
    from named
)

select
    * exclude (is_round),
    if(is_round, row_number() over (partition by series, is_round order by survey_year, first_month, survey_id), null)
        as round,
    count(*) filter (where is_round) over (partition by series) as rounds
from placed
