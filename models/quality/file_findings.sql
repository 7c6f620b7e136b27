-- What each file of women lacks, and what was assumed in its place, in the names of its own variables.
with missing as (
    select distinct
        coverage.survey_id,
        unnest(coverage.missing_variables) as variable,
        facts.if_missing
    from {{ ref('stg_coverage') }} as coverage
    inner join {{ ref('fact_variables') }} as facts on coverage.fact = facts.fact
    union distinct
    select
        survey_id,
        unnest([if(has_clusters, null, if(is_mapped, 'cluster', 'v021')), if(has_all_women, null, 'awfactt')])
            as variable,
        'warning' as if_missing
    from {{ ref('stg_samples') }}
),

present as (
    select
        coverage.survey_id,
        coverage.flags,
        facts.*
    from {{ ref('stg_coverage') }} as coverage
    inner join {{ ref('fact_variables') }} as facts on coverage.fact = facts.fact
    where coverage.missing_variables = []
),

unchecked as (
    select distinct
        present.survey_id,
        present.block,
        replace(present.witnesses, ' ', ' or ') as witnesses
    from present
    inner join {{ ref('stg_samples') }} as samples on present.survey_id = samples.survey_id
    where
        not samples.is_mapped
        and present.flags = []
        and not list_has_any(samples.variables, split(present.witnesses, ' '))
        and not list_has_any(split(present.variables, '|'), split(present.witnesses, ' '))
),

zero_weights as (
    select
        survey_id,
        count(*) as women
    from {{ source('raw', 'women') }}
    where v005 = 0
    group by survey_id
)

select
    missing.survey_id,
    'missing_variable' as check_name,
    case
        when variable = 'calendar' and calendar_fault = 'broken' then 'warning'
        when is_mapped then 'info'
        else if_missing
    end as severity,
    case variable
        when 'awfactt'
            then 'This is an ever-married sample with no all-women factor (awfactt), so it has no rates for all women.'
        when 'cluster' then 'No cluster is mapped, so there are no standard errors.'
        when 'v021' then 'There is no cluster (v021 or v001), so there are no standard errors.'
        when 'method_kinds' then 'Too many users have a method of unknown kind, so modern and traditional use are null.'
        when 'p32'
            then 'No abortions are reported: there is no pregnancy history (p32), and no abortion_calendar to read.'
        when 'calendar'
            then
                case calendar_fault
                    when 'broken'
                        then
                            'The calendar (vcal_1) is cut, has gaps, '
                            || 'or lost its blanks with no v018 or v019 to line it up'
                    when 'pregnancies_only' then 'The calendar (vcal_1) holds pregnancies and not use'
                    else 'There is no contraceptive calendar'
                end || ', so there are no discontinuation rates and no measured effectiveness.'
        when 'wanted_births' then 'A mapping cannot give the ideal number of children, so there is no wanted TFR.'
        when 'child_deaths' then 'There is no whole birth history with ages at death (b7), so there is no wanted TFR.'
        else variable || if(is_mapped, ' is not mapped', ' is absent or empty') || ', so what needs it is null.'
    end as detail
from missing
inner join {{ ref('stg_samples') }} as samples on missing.survey_id = samples.survey_id
where variable is not null
union all by name
select
    survey_id,
    'who_was_asked_unchecked' as check_name,
    'info' as severity,
    format(
        'The file has no {}, so it could not be checked that all were asked about {}. They are taken to be.',
        witnesses, replace(block, '_', ' ')
    ) as detail
from unchecked
union all by name
select
    survey_id,
    case
        when asked_of = 'not_the_unmarried' then 'unmarried_not_asked'
        when is_not_random then 'subsample_not_random'
        else 'subsample'
    end as check_name,
    'warning' as severity,
    format(
        '{:.0f}% of those concerned were not asked about {}, as {} shows. ',
        100 * share_blank, replace(block, '_', ' '), if(witness = 'marker', 'a marker', 'a blank ' || witness)
    ) || case
        when asked_of = 'not_the_unmarried' then 'They are the unmarried, and count as no.'
        when is_not_random
            then 'They differ from the rest in their married share, so only figures on married women are given.'
        else 'They are left out of the figures that need it.'
    end as detail
from {{ ref('stg_witnesses') }}
where asked_of != 'everyone' and (survey_id, block) in (select (present.survey_id, present.block) from present)
union all by name
select
    survey_id,
    'older_unmet_need' as check_name,
    'info' as severity,
    'There is no v626a. The definition of v626 differs between surveys, so it is given apart, '
    || 'as unmet_need_own_definition_married, and makes no trend.' as detail
from present
where list_contains(flags, 'older_unmet_need')
union all by name
select distinct
    survey_id,
    'subsample_unknown' as check_name,
    'warning' as severity,
    'A block was asked of a subsample that no variable marks among all women, so shares of all women that need it '
    || 'are null. Name the marker in the setting subsamples.' as detail
from {{ ref('stg_coverage') }}
where list_contains(flags, 'subsample_unknown')
union all by name
select
    survey_id,
    'zero_weights' as check_name,
    'info' as severity,
    women || ' women have a weight of zero, and are left out.' as detail
from zero_weights
union all by name
select
    survey_id,
    'short_birth_history' as check_name,
    'warning' as severity,
    case
        when history_months = 0
            then 'The file has only the last birth, so it has no rates or durations. Keep b3_01 to b3_20.'
        when history_months < greatest(rates.window_months, postpartum_months - 1)
            then format(
                'The birth history reaches back {0} months, so what needs more is null. '
                || 'Set rate_window_months to {0} or less.',
                history_months
            )
        when has_last_few_births_only
            then 'The file has only the last few births, so it has no rates. Keep b3_01 to b3_20.'
    end as detail
from {{ ref('stg_samples') }}
cross join {{ rate_window() }} as rates
where detail is not null
union all by name
select
    samples.survey_id,
    if(samples.calendar_variable is null, 'unused_setting', 'calendar_unchecked') as check_name,
    'warning' as severity,
    if(
        samples.calendar_variable is null,
        format(
            'abortion_calendar names {}, but that or v017 is absent or empty, or it is shorter than the rate window, '
            || 'or it does not tell apart by A, M and S the terminations (T) of vcal_1, in which A is abstinence.',
            named.variable
        ),
        format('The file has no vcal_1, so every A in {} counts as an abortion, unchecked.', named.variable)
    ) as detail
from {{ setting_rows('abortion_calendar') }} as named
inner join {{ ref('stg_samples') }} as samples on named.survey_id = samples.survey_id
where
    samples.has_pregnancy_history is not true
    and (samples.calendar_variable is null or not samples.has_events_calendar)
union all by name
select
    named.survey_id,
    'unused_setting' as check_name,
    'warning' as severity,
    format('subsamples names {}, which is absent, or marks no woman of {}.', named.variable, named.survey_id) as detail
from {{ setting_rows('subsamples') }} as named
inner join {{ ref('stg_samples') }} as samples on named.survey_id = samples.survey_id
anti join {{ ref('stg_patterns') }} as patterns
    on named.survey_id = patterns.survey_id and list_has_any(patterns.marked_blocks, named.blocks)
