-- What was noted of each survey, and what was assumed.
with coverage as (
    select
        survey_id,
        dimension,
        sum(women) as placed,
        max(placed) over (partition by survey_id) - placed as left_out,
        bool_or(borrows_total_factor) as borrows_total_factor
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
    if(left_out < 0.05 * placed, 'info', 'warning') as severity,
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
    rates.survey_id,
    'reported_abortion_not_used' as check_name,
    'warning' as severity,
    format(
        'The women report {:.2f} abortions each over a lifetime (reported_tar), which {} do not use. Reports are '
        || 'mostly far too few. To use them, add a custom method with `abortion: reported`.',
        rates.estimate, string_agg(indices.method, ', ' order by indices.method)
    ) as detail
from {{ ref('indicators') }} as rates
inner join {{ ref('indices') }} as indices
    on rates.survey_id = indices.survey_id and rates.dimension = indices.dimension
where
    rates.indicator = 'reported_tar'
    and rates.dimension = 'total'
    and rates.estimate is not null
    and contains(indices.flags, 'reported_abortion_not_used')
group by rates.survey_id, rates.estimate
union all by name
select
    survey_id,
    'fallback_effectiveness' as check_name,
    'info' as severity,
    format(
        'Method {} ({}) is not in the table {}, and takes {:.2f}.',
        contraceptive_code, coalesce(label, 'no label'), table_name, effectiveness
    ) as detail
from {{ ref('method_effectiveness') }}
where is_fallback and table_name in (select methods.effectiveness from {{ ref('survey_methods') }} as methods)
union all by name
select distinct
    survey_id,
    'unknown_method' as check_name,
    'warning' as severity,
    'Rows of the method ' || method || ' are left out, since the settings no longer define it.' as detail
from {{ ref('stg_summary_rows') }}
where method not in (select methods.method from {{ ref('stg_methods') }} as methods)
