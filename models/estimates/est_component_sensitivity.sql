-- One row per change or gap, and variation that both its sides have: the components of the log mean.
{{ by_survey('results', compares=true) }}

with varied as (
    select
        contrasts.survey_id,
        contrasts.comparison,
        contrasts.from_domain_id,
        contrasts.to_domain_id,
        other.base_id,
        other.effectiveness,
        one.cc as from_cc,
        other.cc as to_cc,
        components.log_mean_tfr,
        other.method,
        other.assumption,
        other.choice,
        {% for component in schemes().log_mean %}
            components.log_mean_{{ component }}_births,
        {% endfor %}
        {{ worst_of(['one.reliability', 'other.reliability']) }} as reliability,
        {{ flag_text(flags_of_comparison('one', 'other')) }} as flags
    from {{ ref('int_components') }} as components
    inner join {{ ref('int_contrasts') }} as contrasts on components.sample_id = 2 * contrasts.contrast_id
    inner join {{ ref('est_sensitivity') }} as one
        on contrasts.from_domain_id = one.domain_id and components.method_id = one.method_id
    inner join {{ ref('est_sensitivity') }} as other
        on contrasts.to_domain_id = other.domain_id and components.method_id = other.method_id
    where components.replicate = 0 and contrasts.comparison in ('time', 'gap')
),

-- Women forget past use, so only the ratio of the two surveys' k moves Cc.
by_calendar as (
    select
        varied.*,
        sqrt(later.k / earlier.k) as rho,
        {{ capped('1 - (1 - varied.from_cc) / rho') }} as one_cc,
        {{ capped('1 - (1 - varied.to_cc) * rho') }} as other_cc,
        varied.log_mean_tfr * {{ log_of(ratio('other_cc', 'one_cc')) }} as contraception
    from varied
    inner join {{ ref('domains') }} as domains on varied.from_domain_id = domains.domain_id
    inner join {{ ref('est_past_protection') }} as earlier
        on domains.survey_id = earlier.survey_id and varied.effectiveness = earlier.table_name
    inner join {{ ref('est_past_protection') }} as later
        on varied.survey_id = later.survey_id and varied.effectiveness = later.table_name
    where varied.comparison = 'time' and varied.assumption = 'timing' and varied.choice = 'interview'
)

select * exclude (effectiveness, from_cc, to_cc, log_mean_tfr) from varied  -- noqa: AM07
union all by name
select
    * exclude (effectiveness, from_cc, to_cc, log_mean_tfr, rho, one_cc, other_cc, contraception) replace (
        'calendar' as choice,
        contraception as log_mean_contraception_births,
        log_mean_residual_births + log_mean_contraception_births - contraception as log_mean_residual_births
    )
from by_calendar
where contraception is not null
