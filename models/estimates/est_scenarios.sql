-- One row per domain, method and scenario: the TFR, times new over present for each index that the scenario changes.
-- A summary row with no observed TFR starts from its predicted one.
{{ by_survey('scenarios') }}

{% set in_a_scenario = 'domain_id in (select scenarios.domain_id from ' ~ ref('scenario_domains') ~ ' as scenarios)' %}

-- With no scenario, no replicate is read.
with indices as not materialized (
    select * from {{ ref('int_indices') }}
    where {{ in_a_scenario }}
),

needs as (
    select * from {{ ref('int_shares') }}
    where {{ in_a_scenario }}
),

mixes as (
    {{ effectiveness_of_mixes('scenarios', 'scenario') }}
),

inputs as not materialized (
    select
        replicates.survey_id,
        replicates.sample_id,
        replicates.replicate,
        scenarios.domain_id,
        scenarios.scenario,
        now.method_id,
        coalesce(now.tfr_observed, now.tfr_predicted) as tfr_now,
        scenarios.like_determinants != [] and scenarios.like_domain_id is null as lacks_category,
        coalesce(scenarios.cpr, scenarios.need_met, scenarios.effectiveness, len(scenarios.mix)) is not null
            as changes_use,
        scenarios.need_met is not null and needs.unmet_need is null as lacks_need,
        scenarios.need_met is not null and needs.unmet_need_own_definition_married is not null as takes_own_need,
        changes_use and methods.model != 'bongaarts_1978' as needs_1978_model,
        coalesce(
            scenarios.cpr, now.u + if(scenarios.need_met is null, 0, scenarios.need_met * needs.unmet_need)
        )
            as new_u,
        coalesce(scenarios.effectiveness, mixes.e, now.e) as new_e,
        coalesce(now.u * now.e, (1 - now.cc) / {{ fecundity_adjustment_1978() }}) as protected,
        if(needs_1978_model, null, if(new_u = 0, 0, new_u * new_e) - protected) as added,
        {% for factor in ['usual', 'least', 'most'] %}
            if(changes_use, 1 - {{ fall_from_added_use('added', 'now.cc', 'factors.' ~ factor) }}, 1)
                as {{ factor }}_ratio,
        {% endfor %}
        {{ postpartum_index('scenarios.insusceptibility_months', 'now.share_affected') }} as own_ci,
        if(scenarios.tar is null, null, {{ abortion_index('tfr_now', 'scenarios.tar', 'now.averted_per_abortion') }})
            as own_ca,
        {{ index_ratio('scenarios.insusceptibility_months is not null', 'own_ci', 'now.ci') }}
        * {{ index_ratio('scenarios.tar is not null', 'own_ca', 'now.ca') }} as by_own_figures,
        {% for determinant, index in determinants().items() %}
            {{ index_ratio(
                "list_contains(scenarios.like_determinants, '" ~ determinant ~ "')", 'model.' ~ index, 'now.' ~ index
            ) }}
            {{ '*' if not loop.last }}
        {% endfor %} as by_borrowing
    from {{ ref('int_contrast_replicates') }} as replicates
    inner join {{ ref('scenario_domains') }} as scenarios
        on
            replicates.from_domain_id = scenarios.domain_id
            and replicates.to_domain_id = coalesce(scenarios.like_domain_id, scenarios.domain_id)
    inner join indices as now
        on replicates.from_domain_id = now.domain_id and replicates.from_replicate = now.replicate
    inner join {{ ref('stg_methods') }} as methods on now.method_id = methods.method_id
    left join indices as model
        on
            replicates.to_domain_id = model.domain_id
            and replicates.to_replicate = model.replicate
            and now.method_id = model.method_id
    cross join {{ factors_of_added_use() }} as factors
    left join needs on now.domain_id = needs.domain_id and now.replicate = needs.replicate
    left join mixes
        on
            now.survey_id = mixes.survey_id
            and methods.effectiveness = mixes.table_name
            and scenarios.scenario = mixes.scenario
    where replicates.comparison = 'scenario'
),

figures as not materialized (
    select
        * exclude (changes_use, new_u, new_e, protected, added, own_ci, own_ca, by_own_figures, by_borrowing),
        usual_ratio < 0 as is_impossible,
        if(lacks_category or is_impossible, null, tfr_now * by_own_figures * by_borrowing) as with_same_use,
        with_same_use * usual_ratio as tfr_scenario,
        with_same_use * greatest(0, least(least_ratio, most_ratio)) + 0 * tfr_scenario as tfr_scenario_lowest,
        with_same_use * greatest(least_ratio, most_ratio) as tfr_scenario_highest,
        tfr_scenario - tfr_now as births
    from inputs
),

by_sample as (
    {{ jackknife(
        'figures',
        ['sample_id', 'method_id', 'scenario'],
        ['tfr_now', 'tfr_scenario', 'births'],
        ref('int_contrast_replicates')
    ) }}
)

select * exclude (sample_id) from by_sample
