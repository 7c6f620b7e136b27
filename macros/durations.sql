{#
    Durations from current status. `births` and `still` are lists over groups of two months, 18 in DHS:
    the births, and those of them whose mother is still in the state.
#}

{# Each group's share. An empty group takes the share of the one before it, and an empty first group takes 1. #}
{% macro shares_still(still, births) -%}
    list_transform(list_zip({{ still }}, {{ births }}), lambda pair: {{ ratio('pair[1]', 'pair[2]') }})
{%- endmacro %}

{% macro carried_forward(shares) -%}
    case
        when list_count({{ shares }}) = len({{ shares }}) then {{ shares }}
        else [coalesce(list_any_value(list_reverse({{ shares }}[1:g])), 1) for g in generate_series(1, len({{ shares }}))]
    end
{%- endmacro %}

{# Each group's count with its two neighbours'. The first and last groups stay as they are. #}
{% macro with_neighbours(counts) -%}
    list_concat(
        {{ counts }}[1:1],
        [three[1] + three[2] + three[3] for three in list_zip({{ counts }}[1:-3], {{ counts }}[2:-2], {{ counts }}[3:-1])],
        {{ counts }}[-1:-1]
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
