-- One row per interviewed woman, from any source. Nothing after this layer knows a source's variables.
{{ by_survey('facts') }}
{{ config(persist_docs={'relation': true, 'columns': true}) }}

select
    * exclude (case_id) replace (list_sort(births_months_ago) as births_months_ago),
    {{ any_of(['is_amenorrheic', 'is_abstaining']) }} as is_insusceptible,
    {{ any_of(['had_recent_sex', 'is_pregnant', 'is_abstaining']) }} as is_active,
    {{ any_of(['is_married', 'is_active', 'is_using']) }} as is_exposed,
    -- A method that stops her periods can make her seem menopausal.
    {{ any_of(['(not is_infecund)', '(is_using and coalesce(contraceptive in (select methods.contraceptive from '
        ~ ref('contraceptives') ~ ' as methods where methods.stops_periods), false))']) }} as is_fecund,
    -- Women with one profile are in the same domains, so domains are worked out for profiles, of which there are few.
    if(
        sample_weight > 0 and age_years >= 15,
        md5_number_lower(concat(
            {% for name in ['survey_id', 'residence', 'region', 'education', 'wealth_quintile', 'asset_tercile'] %}
                {{ name }}, chr(0),
            {% endfor %}
            if(len(own_categories) = 0, '', own_categories::varchar)
        )),
        null
    ) as profile_id,
    case_id
from {{ ref('stg_women') }}
