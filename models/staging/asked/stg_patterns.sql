-- One row per survey and pattern of blanks. There are few, so who was asked is worked out on them.
{{ by_survey('facts') }}

{% for answers in [ref('stg_blanks'), ref('stg_mapped_answers')] %}
    select
        survey_id,
        pattern_id,
        any_value(blanks)::map (varchar, boolean) as blanks,
        any_value(marked_blocks) as marked_blocks,
        any_value(marital_status) as marital_status,
        count(*) filter (where weight > 0 and age_years between 15 and 49) as women
    from {{ answers }}
    group by survey_id, pattern_id
    {{ 'union all' if not loop.last }}
{% endfor %}
