-- One row per scenario, with its percents as shares.
select
    * exclude (cpr_percent, unmet_need_met_percent),
    unmet_need_met_percent / 100 as need_met,
    cpr_percent / 100 as cpr
from {{ setting_rows('scenarios') }}
