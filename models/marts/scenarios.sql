-- Arithmetic on the model, and no forecast.
select
    {{ domain_columns() }},
    indices.method,
    estimates.scenario,
    scenarios.description,
    estimates.tfr_now,
    estimates.tfr_now_se,
    estimates.tfr_scenario,
    estimates.tfr_scenario_se,
    estimates.births,
    estimates.births_se,
    {{ worst_of(['indices.reliability', 'borrowed.reliability']) }} as reliability,
    {{ flag_text("list_concat(indices.flags, borrowed.flags, [
        'not_a_forecast',
        if(estimates.needs_1978_model, 'needs_1978_model', null),
        if(estimates.lacks_need, 'no_unmet_need', null),
        if(estimates.takes_own_need, 'older_unmet_need', null),
        if(estimates.lacks_category, 'category_not_found', null),
        if(estimates.is_impossible, 'impossible_scenario', null)
    ])") }} as flags,
    estimates.tfr_scenario_lowest,
    estimates.tfr_scenario_highest,
    greatest(domains.t_95, model.t_95) as t_95
from {{ ref('est_scenarios') }} as estimates
inner join {{ ref('domain_quality') }} as domains on estimates.domain_id = domains.domain_id
inner join {{ ref('scenario_domains') }} as scenarios
    on estimates.domain_id = scenarios.domain_id and estimates.scenario = scenarios.scenario
inner join {{ ref('est_indices') }} as indices
    on estimates.domain_id = indices.domain_id and estimates.method_id = indices.method_id
left join {{ ref('est_indices') }} as borrowed
    on scenarios.like_domain_id = borrowed.domain_id and estimates.method_id = borrowed.method_id
left join {{ ref('domain_quality') }} as model on scenarios.like_domain_id = model.domain_id
