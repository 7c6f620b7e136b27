{# What plans on own and on smoothed figures share. #}

{# The women of a year, who grow geometrically between the two nearest years that are given, and so beyond them. #}
{% macro women_in(year, years, women) -%}
    [
        {{ women }}[k] * coalesce(
            pow({{ women }}[k + 1] / {{ women }}[k], ({{ year }} - {{ years }}[k]) / ({{ years }}[k + 1] - {{ years }}[k])), 1
        )
        for k in [greatest(1, least(len([given for given in {{ years }} if given <= {{ year }}]), len({{ years }}) - 1))]
    ][1]
{%- endmacro %}

{# The weighted sums of each age group, from rows of est_counts that are added, or by their `sign` taken off. #}
{% macro sums_by_age(sign=1) -%}
    sum({{ sign }} * women) filter (where measure = 'proportion_married') as cases,
    greatest(0, sum({{ sign }} * denominator) filter (where measure = 'proportion_married')) as weight,
    sum({{ sign }} * numerator) filter (where measure = 'proportion_married') as married,
    sum({{ sign }} * numerator) filter (where measure = 'cpr_married') as using_now,
    sum({{ sign }} * denominator) filter (where measure = 'cpr_married') as asked,
    sum({{ sign }} * denominator) filter (where measure = 'births') as months,
    if(months > 1e-6, 12 * sum({{ sign }} * numerator) filter (where measure = 'births') / months, 0) as asfr
{%- endmacro %}

{# The share of every category's need that a plan must meet, and the most that it can. #}
{% macro need_to_meet(window) -%}
    if(excess <= 0, 0, {{ ratio('excess', 'sum(part_of_tfr * whole_fall) over ' ~ window) }}) as need_met,
    {#- Beyond this, more than all of some category would use, or it would have fewer than no births. #}
    min(least({{ ratio('1 - u', 'need') }}, {{ ratio(1, 'whole_fall') }})) over {{ window }} as most_need_met
{%- endmacro %}
