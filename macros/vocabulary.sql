{# Names and small idioms that several models share. #}

{% macro determinants() -%}
    {{ return({
        'exposure': 'cm', 'contraception': 'cc', 'abortion': 'ca', 'postpartum': 'ci', 'sterility': 'cs'
    }) }}
{%- endmacro %}

{# Each postpartum state, and the column of facts.births that holds it. #}
{% macro postpartum_states() -%}
    {{ return({
        'amenorrhea': 'is_amenorrheic',
        'abstinence': 'is_abstaining',
        'insusceptibility': 'is_insusceptible',
        'breastfeeding': 'is_breastfeeding'
    }) }}
{%- endmacro %}

{# The indicator of each birth order. #}
{% macro birth_orders() -%}
    {{ return({'tfr_order_1': '1', 'tfr_order_2': '2', 'tfr_order_3': '3', 'tfr_order_4_plus': '4+'}) }}
{%- endmacro %}

{# The indicators of starting, spacing and stopping, in the order of printing. #}
{% macro family_building() -%}
    {{ return(['starting_age', 'spacing_months', 'no_next_birth_1', 'no_next_birth_2_plus', 'stopping']) }}
{%- endmacro %}

{# The dimensions that can have an all-women factor of their own. #}
{% macro all_women_factors() -%}
    {{ return(['total', 'residence', 'region', 'education', 'wealth_quintile']) }}
{%- endmacro %}

{# The components of each decomposition scheme. #}
{% macro schemes() -%}
    {%- set factors = determinants() | list + ['residual'] -%}
    {{ return({'bongaarts_potter': factors + ['interaction', 'total'], 'log_mean': factors + ['total']}) }}
{%- endmacro %}

{# The figures of marts.indices that are compared between surveys. #}
{% macro index_measures() -%}
    {{ return(determinants().values() | list + ['tfr_observed', 'tfr_predicted', 'tf_implied']) }}
{%- endmacro %}

{# The columns with which a mart names a domain. #}
{% macro domain_columns() -%}
    domains.survey_id,
    domains.country,
    domains.survey_year,
    domains.dimension,
    domains.category_code,
    domains.category
{%- endmacro %}

{# Those with which it names a comparison of two domains, and the joins that they need. #}
{% macro comparison_columns(contrasts) -%}
    {{ contrasts }}.comparison,
    from_domain.survey_id as from_survey_id,
    to_domain.survey_id as to_survey_id,
    to_domain.country,
    from_domain.survey_year as from_year,
    to_domain.survey_year,
    to_domain.dimension,
    from_domain.category as from_category,
    to_domain.category as to_category
{%- endmacro %}

{# Those columns, once they are made, and the codes of the two categories. #}
{% macro comparison_key() -%}
    comparison, from_survey_id, to_survey_id, country, from_year, survey_year, dimension,
    from_category_code, from_category, to_category_code, to_category
{%- endmacro %}

{% macro comparison_codes() -%}
    from_domain.category_code as from_category_code,
    to_domain.category_code as to_category_code
{%- endmacro %}

{% macro join_both_domains(contrasts) -%}
    inner join {{ ref('domain_quality') }} as from_domain on {{ contrasts }}.from_domain_id = from_domain.domain_id
    inner join {{ ref('domain_quality') }} as to_domain on {{ contrasts }}.to_domain_id = to_domain.domain_id
{%- endmacro %}

{% macro constant(name) -%}
    (select constants.amount from {{ ref('constants') }} as constants where constants.name = '{{ name }}')
{%- endmacro %}

{# The entries of a setting that is a list, as rows. #}
{% macro setting_rows(name) -%}
    (select unnest(settings.{{ name }}, max_depth := 2) from {{ ref('settings') }} as settings)
{%- endmacro %}

{% macro setting(name) -%}
    (select settings.{{ name }} from {{ ref('settings') }} as settings)
{%- endmacro %}

{% macro rate_window_months() -%}
    coalesce({{ setting('rate_window_months') }}, {{ constant('rate_window_months') }})::integer
{%- endmacro %}

{% macro rate_window() -%}
    (select {{ rate_window_months() }} as window_months)
{%- endmacro %}

{#
    A name without its case, accents, spaces and punctuation, as Python's `fold` gives. Signs stay,
    and so do marks between digits: <18 is not 18+, and 1-2 is not 12.
#}
{% macro folded(name) -%}
    nullif(regexp_replace(
        regexp_replace(
            regexp_replace(
                replace(replace(lower(strip_accents({{ name }})), '≤', '<='), '≥', '>='),
                '(\d) *[\p{Pd}−/] *(\d)', '\1~\2', 'g'
            ),
            '(\d)[.,](\d)', '\1^\2', 'g'
        ),
        '[^\pL\pN<>=+~^]', '', 'g'
    ), '')
{%- endmacro %}

{# The same for a region, without a tag such as India's [bh]. #}
{% macro folded_region(name) -%}
    {{ folded("regexp_replace(" ~ name ~ ", '^ *[[][A-Za-z]{2,3}[]] *([^ ])', '\\1')") }}
{%- endmacro %}

{# Whether a category is the one that a setting names, by its name or its code. #}
{% macro is_named(domain, dimension, category) -%}
    {{ domain }}.dimension = {{ dimension }}
    and {{ folded(category) }} in ({{ folded(domain ~ '.category') }}, {{ domain }}.category_code::varchar)
{%- endmacro %}

{# The first day of the month of a century-month code. #}
{% macro month_of(cmc) -%}
    make_date(1900 + ({{ cmc }} - 1) // 12, 1 + ({{ cmc }} - 1) % 12, 1)
{%- endmacro %}

{% macro cmc_of(month) -%}
    datediff('month', date '1899-12-01', {{ month }})
{%- endmacro %}

{# A number for a domain that is the same in every build. #}
{% macro domain_id(rows) -%}
    (md5_number_lower([{{ rows }}.survey_id, {{ rows }}.dimension, {{ rows }}.category_code::varchar]::varchar) >> 1)::bigint
{%- endmacro %}

{# The seed's tables of effectiveness, and the user's own. The row with no code is for any other method. #}
{% macro effectiveness_tables() -%}
    select
        *,
        false as is_own
    from {{ ref('effectiveness') }}
    union all by name
    select
        *,
        true as is_own
    from {{ setting_rows('effectiveness') }}
{%- endmacro %}

{# Each contraceptive's effectiveness, by each table, for each survey. #}
{% macro effectiveness_by_contraceptive() -%}
    with tables as ({{ effectiveness_tables() }})

    select surveys.survey_id, methods.contraceptive, fallback.table_name,
        coalesce(listed.effectiveness, fallback.effectiveness) as effectiveness
    from {{ ref('stg_surveys') }} as surveys
    cross join {{ ref('contraceptives') }} as methods
    inner join tables as fallback on fallback.code is null
    left join tables as listed on fallback.table_name = listed.table_name and methods.code = listed.code
    union all
    select survey_id, contraceptive, 'measured', effectiveness from {{ ref('measured_effectiveness') }}
{%- endmacro %}

{# The mean effectiveness of each `method_mix` in a setting, by each table, for each survey. #}
{% macro effectiveness_of_mixes(setting_name, key) -%}
    select survey_id, table_name, {{ key }}, sum(percent * effectiveness) / sum(percent) as e
    from ({{ effectiveness_by_contraceptive() }})
    inner join (
        select {{ key }}, unnest(mix, max_depth := 2) from {{ setting_rows(setting_name) }}
    ) using (contraceptive)
    group by all
{%- endmacro %}

{# The distinct values of a column, for a model whose columns depend on them. None before the table is built. #}
{% macro values_in(model_name, column, test='true') -%}
    {%- set table = builtins.ref(model_name) if builtins is defined -%}
    {%- set query = 'select distinct ' ~ column ~ ' from ' ~ table ~ ' where ' ~ test ~ ' order by all' -%}
    {{ return(run_query(query).columns[0].values() | list if table and execute and load_relation(table) else []) }}
{%- endmacro %}

{# stg_variations numbers its variations from here. #}
{% macro first_variation_id() -%}
    1000
{%- endmacro %}

{# Each survey's methods, to join on `is_whole`: a variation has the whole sample, and no replicates. #}
{% macro methods_by_sample() -%}
    (
        select *, unnest(if(is_variation, [true], [true, false])) as is_whole
        from {{ ref('survey_methods') }}
        where choice is distinct from 'interpolated'
    )
{%- endmacro %}

{# The components of the log mean, as rows of a contrast that has them as columns. #}
{% macro log_mean_rows(columns) -%}
    unnest({{ schemes().log_mean }}) as component
    {%- for column in columns %},
    unnest([log_mean_{{ schemes().log_mean | join('_' ~ column ~ ', log_mean_') }}_{{ column }}]) as {{ column }}
    {%- endfor %}
{%- endmacro %}

{# A name as it must be written in the settings. #}
{% macro quoted(name) -%}
    if(regexp_full_match({{ name }}, '\pL[\pL\pN -]*'), {{ name }}, to_json({{ name }})::varchar)
{%- endmacro %}
