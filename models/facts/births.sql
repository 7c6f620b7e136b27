-- One row per birth in a woman's history. A postpartum state can hold only after her last one.
-- BI drivers on DuckDB 1.1 must read this view, and they cannot read `if`.
{{ batched_view() }}
{{ config(persist_docs={'relation': true, 'columns': true}) }}

with births as (
    select
        women.*,
        {{ any_of(['is_amenorrheic_since_last_birth', 'is_abstaining_since_last_birth']) }}
            as is_insusceptible_since_last_birth,
        unnest(births_months_ago) as months_ago,
        generate_subscripts(births_months_ago, 1) as place,
        {{ births_before_history() }} as earlier_births,
        samples.has_whole_history,
        samples.postpartum_months
    from {{ ref('women') }} as women
    inner join {{ ref('samples') }} as samples on women.survey_id = samples.survey_id
)

select
    survey_id,
    woman_id,
    cluster_id,
    stratum_id,
    profile_id,
    sample_weight,
    (interview_month - to_months(months_ago))::date as birth_month,
    months_ago,
    (age_months - months_ago) // 12 as mother_age_years,
    age_years as mother_age_years_now,
    coalesce(births_months_ago[place + 1] != months_ago, true) as is_first_of_delivery,
    months_ago = births_months_ago[1] as is_last_delivery,
    months_ago < postpartum_months as is_recent,
    case when is_recent then is_last_delivery::integer * is_amenorrheic_since_last_birth::integer = 1 end
        as is_amenorrheic,
    case when is_recent then is_last_delivery::integer * is_abstaining_since_last_birth::integer = 1 end
        as is_abstaining,
    case when is_recent then is_last_delivery::integer * is_breastfeeding::integer = 1 end
        as is_breastfeeding,
    case when is_recent then is_last_delivery::integer * is_insusceptible_since_last_birth::integer = 1 end
        as is_insusceptible,
    (earlier_births + len(births_months_ago) + 1 - place)::integer as birth_order,
    case
        when has_whole_history is not true then null
        when is_first_of_delivery then births_months_ago[place + 1] - months_ago
        when months_ago < births_months_ago[-1]
            then births_months_ago[1 - list_position(list_reverse(births_months_ago), months_ago)] - months_ago
    end as interval_months
from births
