-- One row per survey with a calendar, and table of effectiveness. k is the protection by contraception in the months
-- when the births of the last three years were conceived, over that at the interview, among all women then aged 15-44.
{{ by_survey('results') }}

with surveys as (
    select checks.survey_id
    from {{ ref('calendar_checks') }} as checks
    inner join {{ ref('samples') }} as samples on checks.survey_id = samples.survey_id
    inner join {{ ref('selections') }} as selections
        on checks.survey_id = selections.survey_id and selections.dimension = 'total'
    where
        checks.is_usable and not samples.is_ever_married_sample
        and not {{ is_lost("'all_women'", "['calendar']", 15, 44) }}
),

-- Many women have the same calendar, and are of the same ages throughout it.
women as (
    select
        own.survey_id,
        left(own.calendar, 46) as calendar,
        if(own.age_months between 15 * 12 + 45 and 45 * 12 - 1, 30 * 12, own.age_months) as age_months,
        sum(own.sample_weight) as sample_weight
    from {{ ref('women') }} as own
    semi join surveys on own.survey_id = surveys.survey_id
    where own.profile_id is not null
    group by all
),

months as (
    select
        women.survey_id,
        past.ago,
        women.calendar[past.ago + 1] as letter,
        sum(women.sample_weight) as weight
    from women
    cross join unnest([0] || generate_series(10, 45)) as past (ago)
    where
        past.ago < length(women.calendar)
        and women.age_months - past.ago between 15 * 12 and 45 * 12 - 1
    group by all
),

named as (
    select
        months.*,
        months.weight / sum(months.weight) over (partition by months.survey_id, months.ago) as share,
        if({{ is_method('months.letter') }}, coalesce(methods.contraceptive, 'country_specific'), null) as contraceptive
    from months
    left join {{ ref('contraceptives') }} as methods on months.letter = methods.letter
),

tables as (
    {{ effectiveness_by_contraceptive() }}
),

reach as (
    select
        survey_id,
        count(distinct ago) - 1 as past_months
    from months
    group by survey_id
)

select
    named.survey_id,
    tables.table_name,
    sum(named.share * tables.effectiveness) filter (where named.ago > 0) / reach.past_months
    / nullif(sum(named.share * tables.effectiveness) filter (where named.ago = 0), 0) as k
from named
inner join tables on named.survey_id = tables.survey_id and named.contraceptive = tables.contraceptive
inner join reach on named.survey_id = reach.survey_id
group by named.survey_id, tables.table_name, reach.past_months
having k > 0
