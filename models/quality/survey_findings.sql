-- What was noted of each survey, and what was assumed.
with coverage as (
    select
        survey_id,
        dimension,
        sum(women) as placed,
        max(placed) over (partition by survey_id) - placed as left_out,
        bool_or(regexp_matches(flags::varchar, 'selected_on')) as is_selected
    from {{ ref('domain_quality') }}
    group by survey_id, dimension
)

select
    survey_id,
    check_name,
    severity,
    detail
from {{ source('raw', 'notes') }}
union all by name
select
    survey_id,
    dimension,
    'women_without_category' as check_name,
    if(left_out < 0.05 * placed or is_selected, 'info', 'warning') as severity,
    left_out || ' women are in no category of ' || dimension || '.' as detail
from coverage
where left_out > 0
union all by name
select
    survey_id,
    'strata' as check_name,
    if(strata = listed_strata, 'info', 'warning') as severity,
    if(
        strata = listed_strata,
        format('The strata are {}, which The DHS Program''s analysts take for this survey.', strata),
        format(
            'The DHS Program''s analysts take {} as strata, which the file lacks, so {} stands in. '
            || 'Load the whole recode.',
            listed_strata, strata
        )
    ) as detail
from {{ ref('stg_dhs_samples') }}
where listed_strata is not null and {{ is_stratified() }}
union all by name
select
    survey_id,
    'lone_cluster_strata' as check_name,
    'info' as severity,
    if(
        count(*) = 1,
        'One stratum has one cluster, which adds nothing to the standard errors.',
        format('{} strata have one cluster each, and count as one stratum for the standard errors.', count(*))
    ) as detail
from (
    select survey_id from {{ ref('women') }}
    where profile_id is not null and {{ is_stratified() }}
    group by survey_id, stratum_id
    having min(cluster_id) = max(cluster_id)
)
group by survey_id
union all by name
select
    tables.survey_id,
    'fallback_effectiveness' as check_name,
    'info' as severity,
    format(
        'The table {} gives no effectiveness for these methods, so {:.0f}% is assumed: {}. They are {:.1f}% of use.',
        tables.table_name, 100 * any_value(tables.effectiveness),
        string_agg(
            coalesce(tables.label, 'code ' || tables.contraceptive_code), ', ' order by tables.contraceptive_code
        ),
        100 * sum(tables.share)
    ) as detail
from {{ ref('method_effectiveness') }} as tables
where
    tables.is_fallback and tables.share is not null
    and tables.table_name in (
        select methods.effectiveness from {{ ref('stg_methods') }} as methods
        where methods.is_built
    )
group by tables.survey_id, tables.table_name
union all by name
select distinct
    survey_id,
    'unknown_method' as check_name,
    'warning' as severity,
    'Rows of the method ' || method || ' are left out, since the settings no longer define it.' as detail
from {{ ref('stg_summary_rows') }}
where method not in (select methods.method from {{ ref('stg_methods') }} as methods)
