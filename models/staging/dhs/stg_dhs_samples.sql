-- One row per DHS survey: its design, and how far back its histories reach.
{{ by_survey('facts') }}

with women as not materialized (
    select * from {{ source('raw', 'women') }}
),

designs as (
    select
        survey_id,
        if(max(v005) < 1000, 1, 1e6) as weight_unit,
        count(*) filter (where v001 >= 0) = count(*) as has_v001,
        -- Some old surveys fill these with one number.
        count(*) filter (where v021 >= 0) = count(*) and (min(v021) < max(v021) or not has_v001) as has_v021,
        count(*) filter (where v022 >= 0) = count(*) and min(v022) < max(v022) as has_v022,
        count(*) filter (where v023 >= 0) = count(*) and min(v023) < max(v023) as has_v023,
        list_sort(list_distinct([
            {% for dimension, factor in factor_variables().items() %}
                if(max({{ factor }}) > 100, '{{ dimension }}', null){{ ',' if not loop.last }}
            {% endfor %}
        ])) as own_factors,
        count(*) filter (where awfactt >= 100) = count(*) as is_total_factor_complete,
        coalesce(max(v020) = 1, false) or own_factors != [] as is_ever_married_sample,
        upper(trim(min(v000))) as recode,
        count(*) filter (where v023 >= 0) = count(*) as is_v023_complete,
        count(coalesce(v024, v101) + coalesce(v025, v102)) > 0 as has_places,
        count(*) filter (where v613 between 90 and 98) > 0 as has_ideals_in_words,
        min(v008) as first_interview,
        max(v008) as last_interview,
        min(v008 - v017) as calendar_months,
        -- An extract may keep each woman's last birth whenever it was, so that one shows nothing.
        coalesce(min(least({{ history('b3_#', first=2) }})), min(b3_01)) as earliest_birth,
        count(b3_02) = 0 and count(b3_01) >= 25 and coalesce(max(v201), 2) > 1 as has_last_birth_only,
        [{{ history('count(b3_#)') }}] as entry_counts,
        list_position(entry_counts, 0) - 1 as last_entry,
        -- An extract may keep only the last few births. Earlier than this, it can miss some.
        if(
            coalesce(
                max(if(v201 <= 40, v201, null)) > last_entry,
                last_entry <= 3 or entry_counts[last_entry] > 25 + 0.005 * count(*)
            ),
            [{{ history('min(v008 - b3_#)') }}][last_entry],
            null
        ) as months_before_cut,
        case
            when count(vcal_1) = 0 then 'absent'
            when avg((not {{ is_whole_calendar() }})::integer) > {{ constant('calendar_mismatch_share') }}
                then 'broken'
            when avg(if(v312 between 1 and 96, {{ is_method('ltrim(vcal_1)[1]') }}::integer, null)) < 0.5
                then 'pregnancies_only'
        end as calendar_fault
    from women
    group by survey_id
),

-- A history was cut if many women were 25 or older when its earliest birth took place.
cut_histories as (
    select women.survey_id
    from women
    inner join designs on women.survey_id = designs.survey_id
    where designs.earliest_birth - women.v011 >= 25 * 12
    group by women.survey_id
    having count(*) >= 25
),

letters as (
    select
        {% for name in ['use', 'reasons', 'outcomes'] %}
            string_agg(letter, '' order by letter) filter (where calendar_column = '{{ name }}') as {{ name }}_letters,
            string_agg(our_letter, '' order by letter) filter (where calendar_column = '{{ name }}')
                as our_{{ name }}_letters,
        {% endfor %}
        survey_id,
        bool_or(calendar_column = 'outcomes' and counts_as is null) as has_unknown_outcomes
    from {{ ref('stg_calendar_letters') }}
    group by survey_id
),

outcomes as (
    select
        months.* replace ({{ in_our_letters('months.outcomes', 'outcomes') }} as outcomes),
        letters.has_unknown_outcomes
    from ({{ abortion_calendars() }}) as months
    left join letters on months.survey_id = letters.survey_id
),

-- The column that the user names must tell apart the terminations (T) of the first column.
-- If it has no abortion, a letter that is not known may stand for those.
calendars as (
    select
        survey_id,
        variable,
        count(events) > 0 as has_events,
        variable != 'vcal_1' and if(
            has_events,
            count(*) filter (where outcomes[strpos(events, 'T')] in ('A', 'M', 'S')) > 0,
            count(outcomes) > 0
        ) and (bool_or(contains(outcomes, 'A')) or bool_or(has_unknown_outcomes) is not true)
            as tells_terminations_apart
    from outcomes
    group by survey_id, variable
)

select
    designs.* exclude (
        is_total_factor_complete, earliest_birth, has_last_birth_only, first_interview, last_interview, entry_counts,
        last_entry, months_before_cut, recode, is_v023_complete, has_places
    ),
    letters.* exclude (survey_id),
    listed.strata as listed_strata,
    case
        when starts_with(listed.strata, 'v023') and designs.is_v023_complete then listed.strata
        when starts_with(listed.strata, 'region') and designs.has_places then listed.strata
        when designs.has_v022 then 'v022'
        when designs.has_v023 then 'v023'
        else 'region by residence'
    end as strata,
    designs.has_v021 or designs.has_v001 as has_clusters,
    surveys.phase,
    surveys.has_household_recode,
    coalesce(surveys.first_month - designs.first_interview, 0) as months_to_gregorian,
    {{ month_of('designs.first_interview + months_to_gregorian') }} as fieldwork_start,
    last_day({{ month_of('coalesce(surveys.last_month, designs.last_interview + months_to_gregorian)') }})
        as fieldwork_end,
    not designs.is_ever_married_sample
    or (list_contains(designs.own_factors, 'total') and designs.is_total_factor_complete) as has_all_women,
    case
        when designs.has_last_birth_only then 0
        when cut_histories.survey_id is not null then designs.first_interview - designs.earliest_birth
    end as history_months,
    least(history_months, designs.months_before_cut) as whole_months,
    -- In a history of recent years only, the last entries are empty because few women had so many births.
    coalesce(designs.months_before_cut <= rates.window_months, false)
    and (history_months is null or designs.last_entry <= 3) as has_last_few_births_only,
    if(list_contains(surveys.variables, 'v024'), 'v024', 'v101') as region_variable,
    list_contains(surveys.variables, 'b3_01') as has_birth_history,
    list_contains(surveys.variables, 'v201') as has_v201,
    list_contains(surveys.variables, 'v536') as has_v536,
    list_has_all(surveys.variables, ['p3_01', 'p32_01']) as has_pregnancy_history,
    calendars.has_events as has_events_calendar,
    if(calendars.tells_terminations_apart and designs.calendar_months >= rates.window_months, calendars.variable, null)
        as calendar_variable,
    list_contains(surveys.variables, 'v626a') as has_v626a,
    surveys.variables
    || if(has_pregnancy_history or calendar_variable is not null, ['p32'], [])
    || if(designs.calendar_fault is null, ['calendar'], [])
    || if(list_contains(surveys.variables, 'b7_02') and whole_months is null, ['child_deaths'], []) as variables
from designs
cross join {{ rate_window() }} as rates
inner join {{ ref('stg_surveys') }} as surveys on designs.survey_id = surveys.survey_id
left join {{ ref('survey_strata') }} as listed
    on coalesce(designs.recode, surveys.country_code || if(surveys.phase = 1, '', surveys.phase::varchar)) = listed.v000
left join letters on designs.survey_id = letters.survey_id
left join calendars on designs.survey_id = calendars.survey_id
left join cut_histories on designs.survey_id = cut_histories.survey_id
