-- Why an index is null for a whole survey. It is a warning where no method gives that index.
with national as (
    select
        indices.*,
        domains.source,
        domains.flags as domain_flags
    from {{ ref('indices') }} as indices
    inner join {{ ref('domain_quality') }} as domains
        on indices.survey_id = domains.survey_id and indices.dimension = domains.dimension
    where domains.dimension = 'total'
),

indices as (
    {% for determinant, index in determinants().items() %}
        select
            national.survey_id,
            national.method,
            '{{ index | capitalize }}' as index_name,
            national.{{ index }} is null as is_unknown,
            national.source,
            needs.for_{{ determinant }} as facts,
            -- Faults of the whole sample touch what needs rates, or the dates of births.
            if(index_name in ('Cm', 'Ca', 'Ci') or national.model = 'bongaarts_2015', national.domain_flags, [])
                || if(index_name = 'Cc' and needs.lacks_table, ['effectiveness_not_measured'], []) as domain_flags
        from national
        left join {{ ref('survey_methods') }} as needs
            on national.survey_id = needs.survey_id and national.method = needs.method
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

unknown as (
    select
        *,
        bool_and(is_unknown) over (partition by survey_id, index_name) as is_by_every_method
    from indices
    qualify is_unknown
),

causes as (
    select
        *,
        [
            case
                when flag = 'missing_awfactt' then 'all-women factors (awfactt)'
                when starts_with(flag, 'missing_') then replace(flag, 'missing_', '')
                when flag = 'effectiveness_not_measured' then 'a calendar with the reasons for stopping'
                when flag = 'subsample_unknown' then 'a marker of its subsample'
                when flag = 'no_birth_history' then 'a birth history'
                when flag = 'short_birth_history' then 'a longer birth history'
                when flag = 'no_married_women' then 'married women'
                when flag = 'empty_age_group' then 'women in every age group'
                when flag = 'no_recent_births' and index_name = 'Ci' then 'recent births'
            end
            for flag in {{ flags_on('unknown.facts', 'unknown.survey_id') }} || domain_flags
        ] as lacking
    from unknown
),

by_index as (
    select
        survey_id,
        index_name,
        is_by_every_method,
        if(is_by_every_method, 'any method', string_agg(method, ', ' order by method)) as methods,
        nullif(array_to_string(list_sort(list_distinct(flatten(list(lacking)))), ', '), '') as lacked,
        case
            when source = 'summary' then 'The table has neither the index nor all its inputs.'
            when lacked is null then 'Too few women gave the answers that are needed.'
            else 'The survey, as it was loaded, lacks: ' || lacked || '.'
        end as cause
    from causes
    group by survey_id, source, index_name, is_by_every_method
)

select
    survey_id,
    'index_unknown' as check_name,
    if(is_by_every_method, 'warning', 'info') as severity,
    format('There is no {} by {}. {}', string_agg(index_name, ' or ' order by index_name), methods, cause) as detail
from by_index
group by survey_id, is_by_every_method, methods, cause
