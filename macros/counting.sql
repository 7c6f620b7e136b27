{# How women are counted. A topic says what each woman adds to its shares, and these macros add it up. #}

{#
    A share, or a mean, among the women who were asked. `of_all_women` brings in those whom an
    ever-married sample leaves out; `per` counts something other than women.
#}
{% macro share(answer, among='true', of_all_women=false, per=1) -%}
    {%- set count = 'if(' ~ among ~ ', (' ~ answer ~ ')::double, null)' -%}
    {{ return({'count': count, 'base': 'if(' ~ count ~ ' is null, null, ' ~ per ~ ')', 'of_all_women': of_all_women}) }}
{%- endmacro %}

{# The same for a column that is never null. Such means share one base, which spares sums. #}
{% macro mean_of(column) -%}
    {{ return({'count': column, 'base': '1', 'of_all_women': false}) }}
{%- endmacro %}

{#
    One row per domain, replicate and `key`, with each share under its name. With `by`, a column and its values
    such as ('age', ages()), a share is a list. Its sums are `name_count_15`, `name_base_15` and so on, or end in 0.
    `key` is a column of `keys`, which says which each survey has. One that fails `has_errors` has replicate 0 alone.
    Keep a call to about 70 sums.
#}
{% macro shares_by_replicate(women, shares, by=none, key=none, keys=none, has_errors='true') -%}
    {#- Parsing and linting need only the shape, and are many times quicker with one share and one group. -#}
    {%- set groups = (by[1] if by else [0])[:none if execute else 1] -%}
    {%- set shares = shares if execute else dict((shares.items() | list)[:1]) -%}
    {%- set amounts, columns, sums = [], {}, [] -%}
    {%- for name, one in shares.items() -%}
        {%- for part, amount in {'count': (one.count, false), 'base': (one.base, one.of_all_women)}.items() -%}
            {%- if amount not in amounts %}{% do amounts.append(amount) %}{% endif -%}
            {%- do columns.update({name ~ '_' ~ part: 'sum_' ~ amounts.index(amount) ~ '_'}) -%}
        {%- endfor -%}
    {%- endfor -%}
    {%- set rows -%}
        (select domain_id, cluster_id {{- ', ' ~ key if key }}
            {%- for _, of_all_women in amounts %}{% set number = loop.index0 %}{% for group in groups -%}
            {%- do sums.append('sum_' ~ number ~ '_' ~ group) %},
            {{ sums[-1] }} {{- ' * all_women_factor' if of_all_women }} as {{ sums[-1] }}
            {%- endfor %}{% endfor %}
        from {{ in_each_domain('by_group') }})
    {%- endset -%}
    with amounts as (
        select profile_id, cluster_id, columns('^all_women_factor_') {{- ', ' ~ key if key }}
            {%- for group in groups if by %}, ({{ by[0] }} = {{ group }})::double as is_{{ group }}{% endfor %}
            {%- for amount, _ in amounts %}, sample_weight * {{ amount }} as amount_{{ loop.index0 }}{% endfor %}
        from {{ women }}
    ),

    by_group as (
        select *
            {%- for _ in amounts %}{% set number = loop.index0 %}{% for group in groups %},
            amount_{{ number }} {{- ' * is_' ~ group if by }} as sum_{{ number }}_{{ group }}
            {%- endfor %}{% endfor %}
        from amounts
    ),

    cells as (
        select domain_id, {{ has_errors }} as has_errors {{- ', ' ~ key if key }}
        from {{ ref('domains') }} {{ 'inner join ' ~ keys ~ ' using (survey_id)' if key }}
    )

    select survey_id, domain_id, replicate {{- ', ' ~ key if key }}
        {%- for name in shares %}{% set count, base = columns[name ~ '_count'], columns[name ~ '_base'] %}
            {%- for group in groups %},
            coalesce({{ count ~ group }}, 0) as {{ name }}_count_{{ group }},
            coalesce({{ base ~ group }}, 0) as {{ name }}_base_{{ group }}
            {%- endfor %},
            {{ '[' if by }}
            {%- for group in groups %}{{ ratio(count ~ group, base ~ group) }}{{ ', ' if not loop.last }}{% endfor -%}
            {{ ']' if by }} as {{ name }}
        {%- endfor %}
    from ({{ summed_by_replicate(rows, sums, [key] if key else [], 'cells', has_errors='has_errors') }})
{%- endmacro %}

{#
    What stands behind the shares of the whole sample: one row per domain, with a list of `counts`.
    `cases` is a share's unweighted base, and `women` counts the rows, whether they were asked or not.
#}
{% macro counts_by_domain(women, shares, age='null') -%}
    with by_profile as (
        select profile_id, columns('^all_women_factor_'), ({{ age }})::tinyint as age, count(*) as women, unnest([
            {%- for name, one in (shares.items() | list)[:none if execute else 1] %}
            {
                'measure': '{{ name }}', 'of_all_women': {{ one.of_all_women }}, 'cases': sum({{ one.base }})::bigint,
                'numerator': sum(sample_weight * {{ one.count }}), 'base': sum(sample_weight * {{ one.base }})
            }{{ ',' if not loop.last }}
            {%- endfor %}
        ], max_depth := 2)
        from {{ women }}
        group by profile_id, ({{ age }})::tinyint
            {%- for name in all_women_factors() %}, all_women_factor_{{ name }}{% endfor %}
    ),

    counts as (
        select
            domain_id, measure, age, sum(numerator) as numerator,
            sum(base * if(of_all_women, all_women_factor, 1)) as denominator,
            coalesce(sum(cases), 0)::bigint as cases, sum(women)::integer as women
        from {{ in_each_domain('by_profile') }}
        group by all
    )

    select domain_id, 0 as replicate, list(counts) as counts from counts group by all
{%- endmacro %}

{#
    Rows about women, once for each domain that they are in. In an ever-married sample,
    `all_women_factor` brings in the never-married women whom they stand for.
#}
{% macro in_each_domain(women) -%}
    (
        select
            women.*,
            profiles.domain_id,
            coalesce(
                case profiles.factor
                    {%- for dimension in all_women_factors() if dimension != 'total' %}
                    when '{{ dimension }}' then women.all_women_factor_{{ dimension }}
                    {%- endfor %}
                end,
                women.all_women_factor_total
            ) as all_women_factor
        from {{ women }} as women
        inner join {{ ref('profile_domains') }} as profiles on women.profile_id = profiles.profile_id
    )
{%- endmacro %}

{#
    Whether any of the facts holds. Unlike `or`, it is null unless she was asked them all, since who
    counts must not depend on the answer.
#}
{% macro any_of(facts) -%}
    ({{ facts | join('::integer + ') }}::integer > 0)
{%- endmacro %}

{# A short history may lack her births. #}
{% macro is_mother() -%}
    coalesce(nullif(births_months_ago != [], false), children_ever_born > 0, births_months_ago != [])
{%- endmacro %}

{# Her births that a short history leaves out. It takes a row of `women`, and one of `samples`. #}
{% macro births_before_history() -%}
    case
        when samples.whole_months is null or women.children_ever_born < len(women.births_months_ago) then 0
        else women.children_ever_born - len(women.births_months_ago)
    end
{%- endmacro %}

{# The births that DHS's table of intervals takes. #}
{% macro recent_intervals() -%}
    (
        select survey_id, profile_id, cluster_id, sample_weight, interval_months, {{ no_factors() }}
        from {{ ref('births') }}
        where months_ago < 60 and interval_months is not null and mother_age_years_now <= 49
    )
{%- endmacro %}

{# For rows that stand for themselves, in an ever-married sample too, such as births. #}
{% macro no_factors() -%}
    1 as all_women_factor_{{ all_women_factors() | join(', 1 as all_women_factor_') }}
{%- endmacro %}

{# The five-year age group, by its first year. #}
{% macro five_year_group(age_years) -%}
    ({{ age_years }} // 5 * 5)::tinyint
{%- endmacro %}

{# How many months ago she began and ended her time in an age group, within a window. #}
{% macro began_ago(age, window_began_ago) -%}
    least({{ window_began_ago }}, age_months - 12 * {{ age }})
{%- endmacro %}

{% macro ended_ago(age, window_ended_ago) -%}
    greatest({{ window_ended_ago }}, age_months - 12 * {{ age }} - 59)
{%- endmacro %}

{% macro ages() -%}
    {{ return(range(15, 50, 5) | list) }}
{%- endmacro %}

{% macro over_ages(sums) -%}
    {{ sums ~ ages() | join(' + ' ~ sums) }}
{%- endmacro %}
