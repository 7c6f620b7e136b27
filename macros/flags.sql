{# Flags and reliability marks. #}

{# A list of flags, in which nulls stand for flags that do not apply, as text. #}
{% macro flag_text(flags) -%}
    coalesce(array_to_string(list_sort(list_distinct({{ flags }})), ','), '')
{%- endmacro %}

{# A survey's flags on some facts. That the unmarried were not asked does not touch a figure on the married. #}
{% macro flags_on(facts, survey_id, is_on_married='false') -%}
    (
        select coalesce(list_distinct(flatten(list([
            flag for flag in coverage.flags if not ({{ is_on_married }} and flag = 'unmarried_not_asked')
        ]))), [])
        from {{ ref('coverage') }} as coverage
        where coverage.survey_id = {{ survey_id }} and list_contains({{ facts }}, coverage.fact)
    )
{%- endmacro %}

{# Each mark is written once, since DuckDB plans every copy of its subqueries. #}
{% macro worst_of(marks) -%}
    {%- set worst_first = ['low', 'caution', 'ok'] -%}
    {{ worst_first }}[least(
        {%- for mark in marks %}list_position({{ worst_first }}, {{ mark }}){{ ', ' if not loop.last }}{% endfor -%}
    )]
{%- endmacro %}

{% macro mark_for(count, unit) -%}
    case
        when {{ count }} < {{ constant('low_' ~ unit) }} then 'low'
        when {{ count }} < {{ constant('caution_' ~ unit) }} then 'caution'
    end
{%- endmacro %}

{% macro mark_for_flags(flags) -%}
    if(list_contains({{ flags }}, 'subsample_not_random'), 'caution', null)
{%- endmacro %}

{% macro flag_of_abortion(indices) -%}
    case
        when {{ indices }}.ca is null then null
        when {{ indices }}.abortion_source = 'none' then 'abortion_not_measured'
        when {{ indices }}.abortion_source = 'published' then 'abortion_modelled'
    end
{%- endmacro %}

{# The flags of two rows of indices, and why their comparison lacks a component. #}
{% macro flags_of_comparison(one, other) -%}
    list_concat({{ one }}.flags, {{ other }}.flags, [
        if({{ abortion_sources_differ(one, other) }}, 'abortion_sources_differ', null),
        if({{ share_an_abortion_rate(one, other) }}, 'abortion_rate_assumed_equal', null),
        if({{ postpartum_sources_differ(one, other) }}, 'postpartum_sources_differ', null)
    ])
{%- endmacro %}

{# Whether a comparison has a determinant's component, and if not, why not. #}
{% macro status_of_comparison(determinant, one, other) -%}
    {%- set first, second = one ~ '.' ~ determinant ~ '_status', other ~ '.' ~ determinant ~ '_status' -%}
    case
        when 'not_for_these_women' in ({{ first }}, {{ second }}) then 'not_for_these_women'
        {%- if determinant == 'abortion' %}
            when {{ abortion_sources_differ(one, other) }} then 'not_alike'
            when 'reported_not_used' in ({{ first }}, {{ second }}) then 'reported_not_used'
            when {{ share_an_abortion_rate(one, other) }} and {{ first }} = 'measured' then 'assumed_equal'
        {%- elif determinant == 'postpartum' %}
            when {{ postpartum_sources_differ(one, other) }} then 'not_alike'
        {%- endif %}
        when {{ first }} = {{ second }} then {{ first }}
        else 'not_alike'
    end
{%- endmacro %}

{% macro abortion_sources_differ(one, other) -%}
    ({{ one }}.abortion_source != {{ other }}.abortion_source)
{%- endmacro %}

{# With one rate for both, Ca differs only because the TFR does. #}
{% macro share_an_abortion_rate(one, other) -%}
    coalesce(
        {{ one }}.abortion_source = {{ other }}.abortion_source and (
            {{ one }}.abortion_source = 'published'
            or ({{ one }}.abortion_source = 'supplied' and {{ is_same(one ~ '.tar', other ~ '.tar') }})
        ),
        false
    )
{%- endmacro %}

{# Whether two rows of indices measured i in different ways. Of a Ci that was given, nothing is known. #}
{% macro postpartum_sources_differ(one, other) -%}
    coalesce(nullif({{ one }}.postpartum_source, 'given') != nullif({{ other }}.postpartum_source, 'given'), false)
{%- endmacro %}

{% macro flags_of_caps(indices) -%}
    {%- for index in determinants().values() -%}
        if(not {{ is_same(indices ~ '.' ~ index, indices ~ '.uncapped_' ~ index) }}, '{{ index }}_capped', null)
        {{- ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{# The pairs of surveys that disagree on fertility in the same years. #}
{% macro doubted_pairs() -%}
    (
        select from_survey_id, survey_id from {{ ref('history_findings') }}
        where check_name = 'birth_histories_overlap' and severity = 'warning'
    )
{%- endmacro %}

{# Rows of contrasts, with the names, marks and degrees of freedom of a comparison that rests on no method. #}
{% macro described_comparisons(contrasts) -%}
    select
        {{ comparison_columns('own') }},
        {{ comparison_codes() }},
        own.* exclude (survey_id, comparison),
        {{ worst_of(['from_domain.reliability', 'to_domain.reliability']) }} as reliability,
        {{ flag_text("from_domain.flags || to_domain.flags
            || [if(doubted.survey_id is null, null, 'birth_histories_disagree')]") }} as flags,
        {{ t_95_of(['from_domain', 'to_domain']) }} as t_95,
        {{ freedom_of(['from_domain', 'to_domain']) }} as freedom
    from {{ contrasts }} as own
    {{ join_both_domains('own') }}
    left join {{ doubted_pairs() }} as doubted
        on from_domain.survey_id = doubted.from_survey_id and to_domain.survey_id = doubted.survey_id
{%- endmacro %}

{# A list of names as text, cut short if it is long. #}
{% macro some_names(names) -%}
    array_to_string({{ names }}[:12], ', ') || if(len({{ names }}) > 12, format(' and {} more', len({{ names }}) - 12), '')
{%- endmacro %}
