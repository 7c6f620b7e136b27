{# The letters of the facts `calendar` and `calendar_reasons`. Those of the methods are in seeds/contraceptives.csv. #}

{# No method, pregnant, a birth, and a pregnancy that ended otherwise. Any other letter is a method. #}
{% macro letters_of_non_use() -%}
    0PBT
{%- endmacro %}

{% macro is_method(letter) -%}
    (not contains('{{ letters_of_non_use() }}', {{ letter }}))
{%- endmacro %}

{# The reasons for stopping, with their letters. Any other letter, or a blank, is `other`. #}
{% macro stopping_reasons() -%}
    {{ return({
        'failure': '1', 'wants_pregnancy': '2', 'other_fertility': '9AD', 'side_effects': '45M',
        'more_effective': '7', 'method_related': '68C'
    }) }}
{%- endmacro %}

{# A calendar in pieces, each of which is a run of one method's letter and the months of non-use that followed it. #}
{% macro runs_of(calendar) -%}
    regexp_extract_all({{ calendar }}, '[{{ letters_of_non_use() }}]*(?:
        {%- for code in range(33, 127) if '%c' % code not in letters_of_non_use() -%}
            {{ '|' if not loop.first }}\x{{ '%x' % code }}+
        {%- endfor %})')
{%- endmacro %}
