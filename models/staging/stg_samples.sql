-- One row per survey of women, from any source: its design, its variables, and how far back its histories reach.
{{ batched_view() }}

with vague as (
    select
        survey_id,
        sum(if(contraceptive = 'kind_unknown', users, 0)) / sum(users) as share
    from {{ ref('stg_contraceptives') }}
    group by survey_id
    having share > {{ constant('unlisted_users_share') }}
)

select
    *,
    false as is_mapped,
    15 as youngest_age,
    49 as oldest_age,
    36 as postpartum_months,
    has_birth_history as has_last_birth,
    false as has_unknown_kinds,
    false as has_amenorrhea_alone
from {{ ref('stg_dhs_samples') }}
union all by name
select
    designs.*,
    true as is_mapped,
    vague.survey_id is not null as has_unknown_kinds,
    vague.share > {{ constant('unknown_kinds_share') }} as lacks_most_kinds,
    surveys.variables || if(has_unknown_kinds, [], ['method_kinds']) as variables,
    {{ month_of('surveys.first_month') }} as fieldwork_start,
    last_day({{ month_of('surveys.last_month') }}) as fieldwork_end,
    list_contains(surveys.variables, 'cluster') as has_clusters,
    list_contains(surveys.variables, 'births') as has_birth_history,
    list_has_any(surveys.variables, ['births', 'last_birth_date']) as has_last_birth,
    list_contains(surveys.variables, 'amenorrheic') and not list_contains(surveys.variables, 'abstaining')
        as has_amenorrhea_alone,
    false as has_last_few_births_only,
    designs.history_months as whole_months,
    false as is_ever_married_sample,
    true as has_all_women,
    [] as own_factors
from {{ source('raw', 'mapped_surveys') }} as designs
inner join {{ ref('stg_surveys') }} as surveys on designs.survey_id = surveys.survey_id
left join vague on designs.survey_id = vague.survey_id
