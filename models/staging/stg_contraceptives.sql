-- One row per survey of women and contraceptive code in use there, with the method that it stands for.
-- Codes above 9 differ between surveys, so the file's label decides where there is one.
{{ by_survey('facts') }}

with in_use as (
    select distinct
        survey_id,
        v312 as contraceptive_code
    from {{ source('raw', 'women') }}
    where v312 > 0 and v312 not between 97 and 99
),

recognised as (
    select
        in_use.*,
        labels.label,
        case
            when labels.label is null or in_use.contraceptive_code <= 9 then by_code.code
            else (
                select first(by_label.code order by by_label.priority, by_label.code)
                from {{ ref('contraceptives') }} as by_label
                where regexp_matches(lower(strip_accents(labels.label)), by_label.label_pattern)
            )
        end as standard_code
    from in_use
    inner join {{ ref('stg_dhs_samples') }} as samples on in_use.survey_id = samples.survey_id
    left join {{ source('raw', 'value_labels') }} as labels
        on in_use.survey_id = labels.survey_id and labels.variable = 'v312' and in_use.contraceptive_code = labels.code
    left join {{ ref('contraceptives') }} as by_code
        on in_use.contraceptive_code = by_code.code and coalesce(samples.phase, 4) >= by_code.fixed_from_phase
)

select
    recognised.*,
    methods.contraceptive
from recognised
inner join {{ ref('contraceptives') }} as methods on recognised.standard_code is not distinct from methods.code
union all by name
select
    women.survey_id,
    methods.code as contraceptive_code,
    methods.code as standard_code,
    methods.contraceptive,
    count(*) as users
from {{ source('raw', 'mapped_women') }} as women
inner join {{ ref('contraceptives') }} as methods on women.contraceptive = methods.contraceptive
group by all
