-- One row per scenario. One that no population could have is refused.
select
    * exclude (cpr_percent, unmet_need_met_percent),
    unmet_need_met_percent / 100 as need_met,
    if(
        {{ contraception_index('cpr_percent / 100 * effectiveness', fecundity_adjustment_1978()) }} < 0,
        error(
            'InputError: scenarios.' || scenario || ': that prevalence and effectiveness would prevent more than '
            || 'every birth. Lower one of them.'
        ),
        cpr_percent / 100
    ) as cpr
from {{ setting_rows('scenarios') }}
