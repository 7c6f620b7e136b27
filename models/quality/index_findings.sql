-- Why an index is null for a whole survey, which is a warning where no method gives it; and what is known of
-- abortion, and was not used.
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
            '{{ determinant }}' as determinant,
            national.{{ index }} is null as is_unknown,
            national.source,
            needs.for_{{ determinant }} || if(
                index_name = 'Ca' and needs.abortion = 'residual',
                needs.for_exposure || needs.for_contraception || needs.for_postpartum,
                []
            ) as facts,
            -- Faults of the whole sample touch what needs rates, or the dates of births.
            if(index_name in ('Cm', 'Ca', 'Ci') or national.model = 'bongaarts_2015', national.domain_flags, [])
            || list_intersect(national.domain_flags, ['filtered_sample'])
            || if(index_name = 'Cc' and needs.lacks_kinds, ['missing_method_kinds'], [])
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
                when flag = 'missing_method_kinds' then 'the kind of method of most users'
                when flag = 'filtered_sample' then 'the women who were filtered out'
                when flag = 'selected_on_age' then 'women of every age'
                when flag = 'subsample_not_random' then 'a subsample that is like the rest'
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
        determinant,
        is_by_every_method,
        if(is_by_every_method, 'any method', string_agg(method, ', ' order by method)) as methods,
        nullif(array_to_string(list_sort(list_distinct(flatten(list(lacking)))), ', '), '') as lacked,
        case
            when source = 'summary' then 'The table has neither the index nor all its inputs.'
            when lacked is null then 'Too few women gave the answers that are needed.'
            else 'The survey, as it was loaded, lacks: ' || lacked || '.'
        end as cause
    from causes
    group by survey_id, source, index_name, determinant, is_by_every_method
)

select
    survey_id,
    'index_unknown' as check_name,
    string_agg(determinant, ',' order by determinant) as subject,
    if(is_by_every_method, 'warning', 'info') as severity,
    format('There is no {} by {}. {}', string_agg(index_name, ' or ' order by index_name), methods, cause) as detail
from by_index
group by survey_id, is_by_every_method, methods, cause
union all by name
select
    rates.survey_id,
    'reported_abortion_not_used' as check_name,
    'warning' as severity,
    format(
        'The women report {:.2f} abortions each over a lifetime (reported_tar), which {} do not use. Reports are '
        || 'mostly far too few. To use them, add a custom method with `abortion: reported`.',
        rates.estimate, string_agg(national.method, ', ' order by national.method)
    ) as detail
from {{ ref('indicators') }} as rates
inner join national on rates.survey_id = national.survey_id and rates.dimension = national.dimension
where
    rates.indicator = 'reported_tar'
    and rates.estimate is not null
    and contains(national.flags, 'reported_abortion_not_used')
group by rates.survey_id, rates.estimate
union all by name
select
    national.survey_id,
    'abortion_published' as check_name,
    'info' as severity,
    first(format(
        'The rate that Bearak et al. (2022) estimate for the country, {:.2f} abortions per woman, would make Ca {:.3f} '
        || 'by {}. To use it, add a custom method with `abortion: published`.',
        varied.tar, varied.ca, national.method
    ) order by national.method != 'bongaarts_1978', national.method) as detail
from national
inner join {{ ref('sensitivity') }} as varied
    on
        national.survey_id = varied.survey_id
        and national.dimension = varied.dimension
        and national.method = varied.method
where national.abortion_source = 'none' and varied.choice = 'central' and contains(varied.flags, 'abortion_modelled')
group by national.survey_id
union all by name
select distinct
    indices.survey_id,
    indices.method,
    if(indices.abortion_source = 'none', 'no_published_abortion', 'abortion_source_overridden') as check_name,
    'warning' as severity,
    format('The method {} has `abortion: {}`, but ', indices.method, methods.abortion) || if(
        indices.abortion_source = 'none',
        'no rate is published for that country and year, so Ca is 1.',
        'a supplied rate takes its place.'
    ) as detail
from {{ ref('indices') }} as indices
inner join {{ ref('stg_methods') }} as methods on indices.method = methods.method
where
    contains(indices.flags, 'abortion_source_overridden')
    or (methods.is_own and methods.abortion = 'published' and indices.abortion_source = 'none' and indices.ca = 1)
