{# Whether the row `selections`, of the model of that name, withholds a figure. #}

{# A figure on a `topic`, which needs some `facts`, and may cover only some ages. #}
{% macro is_lost(topic, facts='[]', youngest='null', oldest='null') -%}
    coalesce(
        (
            list_contains(selections.loses, {{ topic }})
            and list_has_all(selections.whole_ages, generate_series({{ youngest }}, {{ oldest }})) is not true
        )
        or ({{ topic }} != 'married' and list_has_any(selections.biased_facts, {{ facts }})),
        false
    )
{%- endmacro %}

{# A figure on one age group. Its rate also needs the women who have grown out of it during the window. #}
{% macro is_lost_at(age, topic, facts='[]') -%}
    {{ is_lost(topic, facts, age, age ~ " + 4 + if(" ~ topic ~ " = 'age_rates', selections.window_years, 0)") }}
{%- endmacro %}

{# The same for a row of indicator_list. #}
{% macro is_indicator_lost(listed) -%}
    {{ is_lost(
        listed ~ '.topic', "split(" ~ listed ~ ".facts, ' ')", listed ~ '.youngest_age', listed ~ '.oldest_age'
    ) }}
{%- endmacro %}

{# The topic and the facts of each figure by age. #}
{% macro figures_by_age() -%}
    {{ return({
        'asfr': ('age_rates', []),
        'proportion_married': ('all_women', ['is_married']),
        'proportion_exposed': ('all_women', ['is_exposed']),
        'marital_fertility': ('tfr', []),
        'cpr_married': ('married', [])
    }) }}
{%- endmacro %}

{# The domains that lose a topic. #}
{% macro domains_losing(topic) -%}
    (select selections.domain_id from {{ ref('selections') }} as selections where list_contains(selections.loses, '{{ topic }}'))
{%- endmacro %}
