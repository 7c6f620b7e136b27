{# Student's t, for intervals and tests. Its degrees of freedom are one less than the clusters. #}

{# The errors to each side of a 95% interval: from a table, or the series of Fisher and Cornish (1960). #}
{% macro t_95(freedom) -%}
    {%- set z = 1.959963984540054 -%}
    case when {{ freedom }} > 0 then coalesce(
        ([12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624, 2.306004, 2.262157, 2.228139]::double[])[{{ freedom }}],
        {{ polynomial('(1 / ' ~ freedom ~ ')', [
            (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
            (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
            (5 * z**5 + 16 * z**3 + 3 * z) / 96,
            (z**3 + z) / 4,
            z
        ]) }}
    ) end
{%- endmacro %}

{# A figure from several domains takes the fewest clusters of any. #}
{% macro freedom_of(domains) -%}
    least({{ domains | join('.freedom, ') }}.freedom)
{%- endmacro %}

{% macro t_95_of(domains) -%}
    if({{ domains | join('.t_95 + ') }}.t_95 is null, null, greatest({{ domains | join('.t_95, ') }}.t_95))
{%- endmacro %}

{# Whether the 95% interval of a figure leaves out 0, by more than the rounding of floating-point sums. #}
{% macro is_significant(figure, se, t_95) -%}
    (abs({{ figure }}) > {{ t_95 }} * {{ se }} + 1e-10)
{%- endmacro %}

{# Two-sided. With few degrees of freedom it is a finite sum, and with many it follows Hill (1970). #}
{% macro p_value(figure, se, freedom) -%}
    case
        when ({{ se }} > 1e-10 and {{ figure }} is not null and {{ freedom }} > 0) is not true then null
        when {{ freedom }} <= 30 then [
            greatest(0, 1 - {{ freedom }} % 2 * 2 * angle / pi() - sin(angle) / sqrt(pi()) * coalesce(list_sum([
                pow(cos(angle), m) * gamma((m + 1) / 2) / gamma(m / 2 + 1)
                for m in range({{ freedom }} % 2, {{ freedom }} - 1, 2)
            ]), 0))
            for angle in [atan(abs({{ figure }} / {{ se }}) / sqrt({{ freedom }}))]
        ][1]
        else [
            {{ normal_p('z') }} for z in [
                least(38, sqrt(y) * (
                    1 + (y + 3 - {{ polynomial('y', [0.4, 3.3, 24, 85.5]) }} / (0.8 * y * y + 100 + 48 * pow({{ freedom }} - 0.5, 2)))
                    / (48 * pow({{ freedom }} - 0.5, 2))
                ))
                for y in [({{ freedom }} - 0.5) * ln(1 + pow(least(abs({{ figure }} / {{ se }}), 1000), 2) / {{ freedom }})]
            ]
        ][1]
    end
{%- endmacro %}

{# Two-sided, by the rational approximation of Hart et al. (1968). #}
{% macro normal_p(z) -%}
    least(1, 2 * exp(-pow({{ z }}, 2) / 2) * {{ polynomial(z, [
        0.0352624965998911, 0.700383064443688, 6.37396220353165, 33.912866078383, 112.079291497871,
        221.213596169931, 220.206867912376
    ]) }} / {{ polynomial(z, [
        0.0883883476483184, 1.75566716318264, 16.064177579207, 86.7807322029461, 296.564248779674,
        637.333633378831, 793.826512519948, 440.413735824752
    ]) }})
{%- endmacro %}

{% macro polynomial(x, highest_first) -%}
    {{ '(' * highest_first | length }}0
    {%- for coefficient in highest_first %} * {{ x }} + {{ coefficient }}::double){% endfor -%}
{%- endmacro %}
