-- What was noted of each survey, and what was assumed.
with coverage as (
    select
        survey_id,
        dimension,
        sum(women) as placed,
        max(placed) over (partition by survey_id) - placed as left_out,
        bool_or(borrows_total_factor) as borrows_total_factor,
        bool_or(list_contains(flags, 'selected_on_marriage')) as selects_on_marriage
    from {{ ref('domain_quality') }}
    group by survey_id, dimension
),

users as (
    select
        survey_id,
        contraceptive_code,
        sum(sample_weight) / sum(sum(sample_weight)) over (partition by survey_id) as share
    from {{ ref('women') }}
    where contraceptive_code is not null and sample_weight > 0
    group by survey_id, contraceptive_code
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
    if(left_out < 0.05 * placed or selects_on_marriage, 'info', 'warning') as severity,
    left_out || ' women are in no category of ' || dimension || '.' as detail
from coverage
where left_out > 0
union all by name
select
    survey_id,
    dimension,
    'total_factor_used' as check_name,
    'warning' as severity,
    'There is no all-women factor for ' || dimension || ', so the national one stands in.' as detail
from coverage
where borrows_total_factor
union all by name
select
    survey_id,
    dimension,
    'selected_on_marriage' as check_name,
    'warning' as severity,
    format(
        'The dimension {} leaves out nearly all never-married women, so its fertility rates and Cm are too high.',
        dimension
    ) as detail
from coverage
where selects_on_marriage
union all by name
select
    survey_id,
    'filtered_sample' as check_name,
    'warning' as severity,
    'This looks like a filtered extract (' || array_to_string(signs_of_filter, '; ')
    || '), so its figures do not describe the population. Load the whole recode.' as detail
from {{ ref('samples') }}
where signs_of_filter != []
union all by name
select
    survey_id,
    'no_single_women' as check_name,
    'warning' as severity,
    'Every woman has been married. If single women were left out, the TFR and Cm are too high. '
    || 'Keep all women, or the all-women factors.' as detail
from {{ ref('samples') }}
where looks_ever_married
union all by name
select
    survey_id,
    'lone_cluster_strata' as check_name,
    'warning' as severity,
    'Strata with one cluster add nothing to the standard errors, which are then too small. There are '
    || lone_cluster_strata || '.' as detail
from {{ ref('domain_quality') }}
where dimension = 'total' and lone_cluster_strata > 0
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
        100 * sum(users.share)
    ) as detail
from {{ ref('method_effectiveness') }} as tables
inner join users on tables.survey_id = users.survey_id and tables.contraceptive_code = users.contraceptive_code
where
    tables.is_fallback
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
