-- One row per woman of a mapped survey: her answers, her pregnancies, and a pattern of what she may not have been
-- asked. In `blanks`, an entry is true where she should have it and has not, and null where it does not concern her.
{{ batched_view() }}

with pregnancies as (
    select
        pregnancies.*,
        women.interview_date - pregnancies.date as ago
    from {{ source('raw', 'mapped_pregnancies') }} as pregnancies
    inner join {{ source('raw', 'mapped_women') }} as women
        on pregnancies.survey_id = women.survey_id and pregnancies.row_number = women.row_number
),

histories as (
    select
        survey_id,
        row_number,
        flatten(list(repeat([ago], children) order by ago) filter (where outcome = 'live_birth')) as births,
        {% for outcome in ['stillbirth', 'miscarriage', 'abortion'] %}
            list(ago order by ago) filter (where outcome = '{{ outcome }}') as {{ outcome }}s,
        {% endfor %}
        min(ago) filter (where outcome != 'live_birth') as last_loss_ago,
        arg_min_null(gestation_months, ago) filter (where outcome != 'live_birth') as last_loss_gestation
    from pregnancies
    group by survey_id, row_number
),

women as (
    select
        women.*,
        histories.* exclude (survey_id, row_number),
        samples.variables,
        samples.months_to_gregorian,
        women.interview_date - women.birth_date as age_months,
        -- Dates have no days, so the oldest women seem a year older if their birthday falls later in the month.
        (age_months - (age_months = 12 * (samples.oldest_age + 1))::integer) // 12 as age_years,
        list_min(histories.births) < samples.postpartum_months as is_recent_mother,
        coalesce(marked.blocks, []) as marked_blocks
    from {{ source('raw', 'mapped_women') }} as women
    inner join {{ ref('stg_samples') }} as samples on women.survey_id = samples.survey_id
    left join histories on women.survey_id = histories.survey_id and women.row_number = histories.row_number
    left join {{ ref('stg_marked') }} as marked
        on women.survey_id = marked.survey_id and women.row_number = marked.row_number
)

select
    * replace (nullif(marital_status, 'unknown') as marital_status),
    {{ blanks_and_pattern(values_in('fact_variables', 'entries', 'answers is not null and block is not null'), {
        'marital_status': 'marital_status is null',
        'contraceptive': 'contraceptive is null',
        'age_at_first_sex': 'age_at_first_sex is null',
        'age_at_first_marriage': "if(marital_status in ('married', 'formerly'), age_at_first_marriage is null, null)",
        'first_marriage_date': "if(marital_status in ('married', 'formerly'), first_marriage_date is null, null)",
        'unmet_need': "if(marital_status = 'married', unmet_need is null, null)",
        'amenorrheic': 'if(is_recent_mother, amenorrheic is null, null)',
        'abstaining': 'if(is_recent_mother, abstaining is null, null)',
        'breastfeeding': 'if(is_recent_mother, breastfeeding is null, null)',
        'ever_breastfed': 'if(is_recent_mother, ever_breastfed is null, null)'
    }) }}
from women
