-- One row per domain, cluster and two months since a birth (groups 1 to 18): for each postpartum state, the
-- births whose mother was asked, and those whose mother is still in it. Twins count once.
{{ stored_by_survey('counts') }}

with births as (
    select births.*
    from {{ ref('births') }} as births
    inner join {{ ref('samples') }} as samples on births.survey_id = samples.survey_id
    where
        births.is_recent
        and births.is_first_of_delivery
        and births.mother_age_years_now <= 49
        and samples.has_durations
        and {{ is_being_built('births.survey_id') }}
)

select
    births.survey_id,
    profiles.domain_id,
    births.cluster_id,
    births.stratum_id,
    (births.months_ago // 2 + 1)::tinyint as birth_group,
    {% for state, fact in postpartum_states().items() %}
        {{ weighted(fact) }} as {{ state }}_still,
        {{ asked(fact) }} as {{ state }}_births,
        count({{ fact }})::integer as {{ state }}_cases,
    {% endfor %}
    count(*)::integer as cases
from births
inner join {{ ref('profile_domains') }} as profiles on births.profile_id = profiles.profile_id
group by all
