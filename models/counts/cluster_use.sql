-- One row per domain, cluster and method, and for the 2015 model per age group (else age 0): the women whom the
-- method counts and who were asked all that it needs, and the users of contraception among them.
{{ stored_by_survey('counts') }}

with counted as (
    select
        women.survey_id,
        women.profile_id,
        women.cluster_id,
        women.stratum_id,
        methods.method_id,
        if(methods.model = 'bongaarts_2015', {{ five_year_group('age_years') }}, 0)::tinyint as age,
        women.sample_weight as weight,
        women.is_using::integer as uses,
        coalesce(effectiveness.effectiveness, 0) as effectiveness,
        case methods.overlap
            when 'amenorrheic' then women.is_amenorrheic
            when 'insusceptible' then women.is_insusceptible
            else false
        end::integer as overlaps_with_postpartum,
        methods.overlap_by
    from {{ ref('women') }} as women
    inner join {{ ref('survey_methods') }} as methods on women.survey_id = methods.survey_id
    left join {{ ref('method_effectiveness') }} as effectiveness
        on
            women.survey_id = effectiveness.survey_id
            and methods.effectiveness = effectiveness.table_name
            and women.contraceptive_code = effectiveness.contraceptive_code
    where {{ is_being_built('women.survey_id') }} and women.age_years <= 49 and case
        when methods.users_among = 'married' then women.is_married
        when methods.users_among = 'active_fecund' then women.is_active and not women.is_infecund
        when methods.exposes_amenorrheic then {{ any_of(['is_exposed', 'is_amenorrheic']) }}
        else women.is_exposed
    end
)

select
    counted.survey_id,
    profiles.domain_id,
    counted.cluster_id,
    counted.stratum_id,
    counted.method_id,
    counted.age,
    {{ total('weight') }} as women,
    {{ total('weight * uses') }} as users,
    {{ total('weight * effectiveness') }} as effective_users,
    {{ total("weight * overlaps_with_postpartum * if(overlap_by = 'head', uses, effectiveness)") }} as overlapping
from counted
inner join {{ ref('profile_domains') }} as profiles on counted.profile_id = profiles.profile_id
where counted.uses is not null and counted.overlaps_with_postpartum is not null
group by all
