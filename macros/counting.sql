{# How women are counted into cluster totals. #}

{#
    Rows about women, once for each domain that the woman is in. `all_women_weight` also counts the
    never-married women whom she stands for in an ever-married sample.
#}
{% macro in_each_domain(women) -%}
    (
        select
            women.*,
            profiles.domain_id,
            women.sample_weight * coalesce(
                case profiles.factor
                    {%- for dimension in all_women_factors() if dimension != 'total' %}
                    when '{{ dimension }}' then women.all_women_factor_{{ dimension }}
                    {%- endfor %}
                end,
                women.all_women_factor_total
            ) as all_women_weight
        from {{ women }} as women
        inner join {{ ref('profile_domains') }} as profiles on women.profile_id = profiles.profile_id
        where {{ is_being_built('women.survey_id') }}
    )
{%- endmacro %}

{# The columns that name a row of cluster totals. #}
{% macro cluster_keys() -%}
    survey_id, domain_id, cluster_id, stratum_id
{%- endmacro %}

{# A sum, rounded so that it does not depend on the order of adding, and so that it packs well. #}
{% macro total(amount) -%}
    (round(1e10 * sum({{ amount }})) / 1e10)
{%- endmacro %}

{# The weighted number of women of whom a fact holds; null where nobody was asked. #}
{% macro weighted(fact, weight='sample_weight') -%}
    {{ total(weight ~ ' * (' ~ fact ~ ')::integer') }}
{%- endmacro %}

{# The weighted number of women who were asked. #}
{% macro asked(fact, weight='sample_weight') -%}
    {{ weighted('(' ~ fact ~ ') is not null', weight) }}
{%- endmacro %}

{#
    A share, or a mean, among the women who were asked. `of_all_women` brings in those whom an
    ever-married sample leaves out; `per` counts something other than women.
#}
{% macro share(name, answer, among='true', of_all_women=false, per=1) -%}
    {%- set counted = 'if(' ~ among ~ ', (' ~ answer ~ ')::double, null)' -%}
    {%- set cases = per ~ ' * (' ~ counted ~ ' is not null)::integer' -%}
    {
        'measure': '{{ name }}',
        'numerator': coalesce({{ total('sample_weight * ' ~ counted) }}, 0),
        'denominator': {{ total(('all_women_weight' if of_all_women else 'sample_weight') ~ ' * ' ~ cases) }},
        'cases': coalesce(sum({{ cases }}), 0)::integer
    }
{%- endmacro %}

{#
    Whether any of the facts holds. Unlike `or`, it is null unless she was asked them all, since who
    counts must not depend on the answer.
#}
{% macro any_of(facts) -%}
    ({{ facts | join('::integer + ') }}::integer > 0)
{%- endmacro %}

{# The five-year age group, by its first year. #}
{% macro five_year_group(age_years) -%}
    ({{ age_years }} // 5 * 5)::tinyint
{%- endmacro %}
