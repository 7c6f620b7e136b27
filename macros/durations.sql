{#
    Durations from current status. `counts` is a list over groups of two months, 18 in DHS. Each has
    its `births`, and those of them whose mother is `still` in the state.
#}

{% macro shares_still(counts) -%}
    [{{ ratio("one['still']", "one['births']") }} for one in {{ counts }}]
{%- endmacro %}

{# An empty group takes the share of the one before it, and an empty first group takes 1. #}
{% macro carried_forward(shares) -%}
    case
        when list_count({{ shares }}) = len({{ shares }}) then {{ shares }}
        else [coalesce(list_any_value(list_reverse({{ shares }}[1:g])), 1) for g in generate_series(1, len({{ shares }}))]
    end
{%- endmacro %}

{# Each group's share with its two neighbours counted in. The first and last groups keep their own `shares`. #}
{% macro smoothed_shares(shares, counts) -%}
    list_concat(
        {{ shares }}[1:1],
        [
            {{ ratio(
                "three[1]['still'] + three[2]['still'] + three[3]['still']",
                "three[1]['births'] + three[2]['births'] + three[3]['births']"
            ) }}
            for three in list_zip({{ counts }}, {{ counts }}[2:-1], {{ counts }}[3:-1], true)
        ],
        {{ shares }}[-1:-1]
    )
{%- endmacro %}

{# The first group is short: a birth in the month of interview is on average half a month old. #}
{% macro mean_duration(shares) -%}
    0.75 + 1.5 * {{ shares }}[1] + 2 * list_sum({{ shares }}[2:-1])
{%- endmacro %}

{% macro group_midpoint(g) -%}
    case {{ g }} when 0 then 0 when 1 then 0.75 else 2 * ({{ g }}) - 1.5 end
{%- endmacro %}

{% macro first_under_half(shares) -%}
    list_position([{{ is_under_half('share') }} for share in {{ shares }}], true)
{%- endmacro %}

{# Where the share passes a half, on a straight line between the midpoints of group `g` and the one before. #}
{% macro median_duration(shares, g) -%}
    {%- set before = 'coalesce(' ~ shares ~ '[' ~ g ~ ' - 1], 1)' -%}
    {%- set start = group_midpoint(g ~ ' - 1') -%}
    {{ start }} + ({{ group_midpoint(g) }} - {{ start }}) * ({{ before }} - 0.5) / ({{ before }} - {{ shares }}[{{ g }}])
{%- endmacro %}
