-- How far the calendar and the birth histories can be trusted. A check that passes is noted too.
{{ config(group='build') }}

with overlap as (
    select
        later.survey_id,
        later.window_of as from_survey_id,
        unnest(['birth_histories_overlap', 'past_use_recalled']) as check_name,
        unnest([earlier.tfr_15_34, earlier.share_using]) as found_then,
        unnest([later.tfr_15_34, if(checks.is_usable and intervals.is_previous_round, later.share_using, null)])
            as recalled,
        unnest([
            {{ error_of_difference('earlier.tfr_15_34_se', 'later.tfr_15_34_se') }},
            {{ error_of_difference('earlier.share_using_se', 'later.share_using_se') }}
        ]) as se,
        {{ t_95_of(['one', 'other']) }} as t_95
    from {{ ref('survey_intervals') }} as intervals
    inner join {{ ref('est_periods') }} as later
        on intervals.to_survey_id = later.survey_id and intervals.from_survey_id = later.window_of
    inner join {{ ref('est_periods') }} as earlier
        on later.window_of = earlier.survey_id and earlier.survey_id = earlier.window_of
    inner join {{ ref('domain_quality') }} as one on earlier.survey_id = one.survey_id and one.dimension = 'total'
    inner join {{ ref('domain_quality') }} as other on later.survey_id = other.survey_id and other.dimension = 'total'
    left join {{ ref('calendar_checks') }} as checks on later.survey_id = checks.survey_id
),

judged as (
    select
        *,
        check_name = 'past_use_recalled' as is_of_use,
        {{ is_significant('recalled - found_then', 'se', 't_95') }}
        and if(is_of_use, 1 - recalled / found_then, abs(recalled / found_then - 1))
        > {{ constant('recall_tolerance') }}
            as is_off
    from overlap
    where found_then > 0 and recalled is not null
)

select
    survey_id,
    from_survey_id,
    check_name,
    if(is_off, 'warning', 'info') as severity,
    if(
        is_of_use,
        format(
            'At ages 15-43, {:.1f}% used a method at the time of {}, by the calendar of {}. That survey found {:.1f}%.',
            100 * recalled, from_survey_id, survey_id, 100 * found_then
        ) || if(is_off, ' The calendar misses past use, so treat its discontinuation rates with care.', ''),
        format(
            'For the same months, the TFR at ages 15-34 is {:.2f} by {} and {:.2f} by {}.',
            found_then, from_survey_id, recalled, survey_id
        ) || if(is_off, ' Births may be misdated or left out, so check past_fertility before you cite the trend.', '')
    ) as detail
from judged
union all by name
select
    survey_id,
    'calendar_births' as check_name,
    if(births_that_differ > {{ constant('calendar_mismatch_share') }} * births, 'warning', 'info') as severity,
    format('{:,} of {:,} births in the history or the calendar are not in the other.', births_that_differ, births)
    || if(is_usable, '', ' So the calendar is not used. Load the original recode.') as detail
from {{ ref('calendar_checks') }}
where births > 0
union all by name
select
    survey_id,
    'calendar_current_status' as check_name,
    if(women_who_differ > {{ constant('calendar_mismatch_share') }} * women, 'warning', 'info') as severity,
    format(
        'For {:,} of {:,} women, the month of interview in the calendar differs from her method or pregnancy.',
        women_who_differ, women
    ) as detail
from {{ ref('calendar_checks') }}
union all by name
select
    survey_id,
    'calendar_reasons' as check_name,
    if(gives_reasons, 'info', 'warning') as severity,
    format('{:,} of {:,} episodes that ended have no reason. ', blank_reasons, endings) || if(
        gives_reasons,
        'They count as other reasons.',
        'So there are no rates by reason, and no measured effectiveness. They need vcal_2.'
    ) as detail
from {{ ref('est_discontinuation') }}
where contraceptive = 'all' and endings > 0
union all by name
select
    survey_id,
    'calendar_own_methods' as check_name,
    'info' as severity,
    format('{:,} episodes in the calendar are of methods of the country''s own, and count as one other method.', cases)
        as detail
from {{ ref('est_discontinuation') }}
where contraceptive = 'country_specific'
union all by name
select
    letters.survey_id,
    'calendar_letter_unknown' as check_name,
    'warning' as severity,
    format(
        'The calendar''s column of {} has letters that are not known for this survey: {}. {} '
        || 'A row in seeds/calendar_letters.csv gives a letter its meaning.',
        letters.calendar_column, string_agg(letters.letter, ', ' order by letters.letter),
        case letters.calendar_column
            when 'use' then 'They count as methods of the country''s own.'
            when 'reasons' then 'They count as other reasons.'
            else 'So there are no shares of stillbirths, miscarriages and abortions.'
        end
    ) as detail
from {{ ref('stg_calendar_letters') }} as letters
inner join {{ ref('stg_dhs_samples') }} as samples on letters.survey_id = samples.survey_id
where
    letters.counts_as is null
    and if(letters.calendar_column = 'outcomes', not samples.has_pregnancy_history, samples.calendar_fault is null)
group by letters.survey_id, letters.calendar_column
