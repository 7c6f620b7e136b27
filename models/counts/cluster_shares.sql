-- One row per domain, cluster and share or mean, among women aged 15 to 49 at the interview
-- (DHS report tables 4.1, 4.3, 5.4, 7.1 and 7.3).
-- Those in seeds/indicator_list.csv are published; the indices use the rest.
{{ stored_by_survey('counts') }}

with women as (
    select
        women.*,
        coalesce(list_min(births_months_ago), 999) as months_since_birth,
        if(births_months_ago is null or samples.history_months < 59, null, months_since_birth >= 60)
            as has_no_birth_in_five_years,
        is_using::integer - (contraceptive is not distinct from 'kind_unknown')::integer > is_using_modern::integer
            as is_using_traditional,
        if(was_asked_age_at_marriage, coalesce(age_at_first_marriage < 18, false), null) as was_married_by_18,
        {% for outcome in ['stillbirths', 'miscarriages', 'abortions'] %}
            len([ago for ago in {{ outcome }}_months_ago if ago between 0 and 59]) as {{ outcome }},
        {% endfor %}
        -- Twins are one pregnancy.
        list_unique([ago for ago in births_months_ago if ago < 60]) as deliveries,
        if(samples.history_months < 59, null, deliveries + stillbirths + miscarriages + abortions) as pregnancies
    from {{ ref('women') }} as women
    inner join {{ ref('samples') }} as samples on women.survey_id = samples.survey_id
    where age_years <= 49
),

totals as (
    select
        {{ cluster_keys() }},
        unnest([
            {{ share('mean_children_ever_born', 'children_ever_born', of_all_women=true) }},
            {{ share(
                'mean_children_ever_born_40_49', 'children_ever_born', among='age_years >= 40', of_all_women=true
            ) }},
            {{ share('proportion_married', 'is_married', of_all_women=true) }},
            {{ share('mean_age_first_marriage', 'age_at_first_marriage', among='age_years >= 25') }},
            {{ share('married_by_18', 'was_married_by_18', among='age_years between 20 and 24', of_all_women=true) }},
            {{ share('married_by_18_20_49', 'was_married_by_18', among='age_years >= 20', of_all_women=true) }},
            {{ share('recent_sex_married', 'had_recent_sex', among='is_married') }},
            {{ share('knows_any_method', 'knows_a_method') }},
            {{ share('cpr_all', 'is_using', of_all_women=true) }},
            {{ share('cpr_married', 'is_using', among='is_married') }},
            {{ share('mcpr_married', 'is_using_modern', among='is_married') }},
            {{ share('traditional_married', 'is_using_traditional', among='is_married') }},
            {{ share('ever_terminated', 'has_terminated') }},
            {{ share('stillbirth_share', 'stillbirths', among='pregnancies > 0', per='pregnancies') }},
            {{ share('miscarriage_share', 'miscarriages', among='pregnancies > 0', per='pregnancies') }},
            {{ share('abortion_share', 'abortions', among='pregnancies > 0', per='pregnancies') }},

            {{ share('mcpr_exposed', 'is_using_modern', among='is_exposed') }},
            {{ share('proportion_active', 'is_active', of_all_women=true) }},
            {{ share('proportion_active_married', 'is_active', among='is_married') }},
            {{ share('proportion_fecund', 'not is_infecund', among='is_active') }},
            {{ share('proportion_fecund_married', 'not is_infecund', among='is_active and is_married') }},
            {{ share(
                'proportion_sterile_older',
                'has_no_birth_in_five_years::integer * has_never_used::integer',
                among='age_years >= 45'
            ) }},
            {{ share('ever_breastfed', 'has_breastfed_last_child', among='months_since_birth < 36') }},
            {{ share('mean_school_years', 'school_years') }}
        ], max_depth := 2)
    from {{ in_each_domain('women') }}
    group by {{ cluster_keys() }}
)

select * from totals
where cases > 0
