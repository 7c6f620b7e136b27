{# Durations from current status. Each list runs over groups of two months since a birth, 18 in DHS. #}

{% macro birth_groups() -%}
    {{ return(range(1, 19) | list) }}
{%- endmacro %}

{# An empty group takes the share of the one before it, and an empty first group takes 1. #}
{% macro carried_forward(shares) -%}
    case
        when list_count({{ shares }}) = len({{ shares }}) then {{ shares }}
        else [coalesce(list_any_value(list_reverse({{ shares }}[1:g])), 1) for g in generate_series(1, len({{ shares }}))]
    end
{%- endmacro %}

{# Each group's share with its two neighbours counted in. The first and last groups keep their own `shares`. #}
{% macro smoothed_shares(shares, still, births) -%}
    list_concat({{ shares }}[1:1], [
        {%- for g in birth_groups()[1:-1] %}
        {{ ratio(still ~ [g - 1, g, g + 1] | join(' + ' ~ still), births ~ [g - 1, g, g + 1] | join(' + ' ~ births)) }}
        {{- ',' if not loop.last }}
        {%- endfor %}
    ][1:len({{ shares }}) - 2], {{ shares }}[-1:-1])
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
