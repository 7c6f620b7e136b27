-- One row per domain and replicate: shares and means among women aged 15 to 49 at the interview
-- (DHS report tables 4.1, 4.3, 5.4, 5.11, 7.1, 7.3 and 7.12).
-- Those in seeds/indicator_list.csv are published; the indices use the rest.
{{ by_survey('replicates', is_scratch=true) }}
{% set shares = {
    'mean_children_ever_born': share('children_ever_born', of_all_women=true),
    'mean_children_ever_born_40_49': share('children_ever_born', among='age_years >= 40', of_all_women=true),
    'proportion_married': share('is_married', of_all_women=true),
    'mean_age_first_marriage': share('age_at_first_marriage', among='age_years >= 25'),
    'married_by_18': share('was_married_by_18', among='age_years between 20 and 24', of_all_women=true),
    'married_by_18_20_49': share('was_married_by_18', among='age_years >= 20', of_all_women=true),
    'begun_childbearing': share(any_of(['is_mother', 'is_pregnant']), among='age_years < 20', of_all_women=true),
    'recent_sex_married': share('had_recent_sex', among='is_married'),
    'knows_any_method': share('knows_a_method'),
    'cpr_all': share('is_using', of_all_women=true),
    'cpr_married': share('is_using', among='is_married'),
    'mcpr_married': share('is_using_modern', among='is_married'),
    'traditional_married': share('is_using_traditional', among='is_married'),
    'unmet_need_married': share("standard_need != 'none'", among='is_married'),
    'unmet_need_spacing_married': share("standard_need = 'spacing'", among='is_married'),
    'unmet_need_limiting_married': share("standard_need = 'limiting'", among='is_married'),
    'unmet_need_own_definition_married': share("own_need != 'none'", among='is_married'),
    'ever_terminated': share('has_terminated'),
    'stillbirth_share': share('stillbirths', among='pregnancies > 0', per='pregnancies'),
    'miscarriage_share': share('miscarriages', among='pregnancies > 0', per='pregnancies'),
    'abortion_share': share('abortions', among='pregnancies > 0', per='pregnancies'),

    'mcpr_exposed': share('is_using_modern', among='is_exposed'),
    'proportion_active': share('is_active', of_all_women=true),
    'proportion_active_married': share('is_active', among='is_married'),
    'proportion_fecund': share('is_fecund', among='is_active'),
    'proportion_fecund_married': share('is_fecund', among='is_active and is_married'),
    'proportion_sterile_older': share(
        'has_no_birth_in_five_years::integer * has_never_used::integer', among='age_years >= 45'
    ),
    'ever_breastfed': share('has_breastfed_last_child', among='months_since_birth < 36'),
    'mean_school_years': share('school_years')
} %}

with women as materialized (
    select
        women.*,
        {{ is_mother() }} as is_mother,
        coalesce(births_months_ago[1], 999) as months_since_birth,
        if(births_months_ago is null or samples.history_months < 59, null, months_since_birth >= 60)
            as has_no_birth_in_five_years,
        is_using::integer - (contraceptive is not distinct from 'kind_unknown')::integer > is_using_modern::integer
            as is_using_traditional,
        if(list_contains(need.flags, 'older_unmet_need'), unmet_need, null) as own_need,
        if(own_need is null, unmet_need, null) as standard_need,
        if(was_asked_age_at_marriage, coalesce(age_at_first_marriage < 18, false), null) as was_married_by_18,
        {% for outcome in ['stillbirths', 'miscarriages', 'abortions'] %}
            len([ago for ago in {{ outcome }}_months_ago if ago between 0 and 59]) as {{ outcome }},
        {% endfor %}
        -- Twins are one pregnancy.
        list_unique([ago for ago in births_months_ago if ago < 60]) as deliveries,
        if(
            samples.history_months < 59 or designs.has_last_few_births_only,
            null,
            deliveries + stillbirths + miscarriages + abortions
        ) as pregnancies
    from {{ ref('women') }} as women
    inner join {{ ref('samples') }} as samples on women.survey_id = samples.survey_id
    inner join {{ ref('stg_samples') }} as designs on women.survey_id = designs.survey_id
    inner join {{ ref('coverage') }} as need on women.survey_id = need.survey_id and need.fact = 'unmet_need'
    where age_years <= 49
),

sums as (
    {{ shares_by_replicate('women', shares) }}
),

counts as (
    {{ counts_by_domain('women', shares) }}
)

select
    sums.survey_id,
    sums.domain_id,
    sums.replicate,
    {% for name in shares %}
        sums.{{ name }},
    {% endfor %}
    coalesce(sums.unmet_need_married, sums.unmet_need_own_definition_married) as unmet_need,
    sums.proportion_married_count_0 as married_women,
    counts.counts
from sums
left join counts on sums.domain_id = counts.domain_id and sums.replicate = counts.replicate
