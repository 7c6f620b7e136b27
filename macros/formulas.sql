{# The formulas of the three models. docs/methods.md gives their sources. #}

{# Null, never an error, NaN or infinity, where the denominator is zero. #}
{% macro ratio(numerator, denominator) -%}
    (({{ numerator }}) / nullif({{ denominator }}, 0))
{%- endmacro %}

{# A whole less its parts, whose columns are named by a pattern. A part that is null counts as 0. #}
{% macro less_all(whole, pattern, names) -%}
    {{ whole }} {%- for name in names %} - coalesce({{ pattern | format(name) }}, 0){% endfor %}
{%- endmacro %}

{% macro log_of(amount) -%}
    ln(nullif({{ amount }}, 0))
{%- endmacro %}

{# `least` and `greatest` skip nulls, which would turn an unknown index into a bound. So would NaN, which is above 1. #}
{% macro capped(figure, lowest=0, highest=1) -%}
    case when isfinite({{ figure }}) then least({{ highest }}, greatest({{ lowest }}, {{ figure }})) end
{%- endmacro %}

{# A total rate from the rates of five-year age groups. A group with no exposure adds nothing. #}
{% macro total_rate(age_specific_rates, summed_by='sum') -%}
    5 * {{ summed_by }}({{ age_specific_rates }})
{%- endmacro %}

{# The mean age at birth, from a list of the rates of five-year age groups. #}
{% macro mean_age(rates) -%}
    {{ ratio(
        'list_sum([pair[1] * (pair[2] + 2.5) for pair in list_zip(%s, %s)])' % (rates, ages()), 'list_sum(%s)' % rates
    ) }}
{%- endmacro %}

{# Fertility of the married or the exposed. Where nobody is, it is taken to be that of all women. #}
{% macro fertility_within(asfr, proportion) -%}
    {{ asfr }} / coalesce(nullif({{ proportion }}, 0), 1)
{%- endmacro %}

{# Married teenagers are few and often pregnant at marriage, so their own rate misleads. #}
{% macro teenage_marital_fertility(marital_fertility_at_20) -%}
    0.75 * {{ marital_fertility_at_20 }}
{%- endmacro %}

{# Users are more fecund than the average married woman, since the sterile have no need to use. #}
{% macro fecundity_adjustment_1978() -%}
    1.08
{%- endmacro %}

{% macro contraception_index(protected_share, fecundity_adjustment) -%}
    (1 - {{ fecundity_adjustment }} * {{ protected_share }})
{%- endmacro %}

{#
    Effectiveness is not 1 less the failure rate, since not every non-user would conceive. It sets a user's monthly
    chance of conceiving against a non-user's, who waits the 7.5 months that the postpartum index assumes.
#}
{% macro effectiveness_from_failure(yearly_rate) -%}
    (1 - 7.5 * (1 - pow(1 - {{ yearly_rate }}, 1 / 12)))
{%- endmacro %}

{# The 1978 contraception index, solved for the prevalence at which fertility meets the target. #}
{% macro prevalence_needed(cc, tfr, target_tfr, effectiveness) -%}
    {{ ratio(
        '1 - ' ~ cc ~ ' * ' ~ ratio(target_tfr, tfr),
        fecundity_adjustment_1978() ~ ' * ' ~ effectiveness
    ) }}
{%- endmacro %}

{# What takes that adjustment's place for added use, which overlaps with insusceptibility and sterility. #}
{% macro factors_of_added_use() -%}
    (
        select
            {{ constant('added_use_factor') }} as usual,
            {{ constant('least_added_use_factor') }} as least,
            {{ fecundity_adjustment_1978() }} as most
    )
{%- endmacro %}

{# The share by which fertility falls when a further share of married women are protected. #}
{% macro fall_from_added_use(added_protection, cc, factor='factors.usual') -%}
    {{ ratio(factor ~ ' * ' ~ added_protection, cc) }}
{%- endmacro %}

{# A birth interval lasts 20 months without breastfeeding or abstinence, 18.5 + i with them. #}
{% macro birth_interval(insusceptible_months) -%}
    (18.5 + {{ insusceptible_months }})
{%- endmacro %}

{# Sheikh applies the index only to the share of births that were breastfed at all. #}
{% macro postpartum_index(insusceptible_months, share_affected) -%}
    {{ share_affected }} * 20 / {{ birth_interval(insusceptible_months) }} + (1 - {{ share_affected }})
{%- endmacro %}

{# Bongaarts and Potter's curve from months of breastfeeding to months of amenorrhea. #}
{% macro amenorrhea_from_breastfeeding(months) -%}
    1.753 * exp(0.1396 * {{ months }} - 0.001872 * pow({{ months }}, 2))
{%- endmacro %}

{# An abortion averts more of a birth where contraception delays the next conception. #}
{% macro births_averted_per_abortion_1978(protection) -%}
    0.4 * (1 + {{ protection }})
{%- endmacro %}

{# An abortion takes up 14 months of a woman's time, against a whole interval for a birth. #}
{% macro births_averted_per_abortion_2015(insusceptible_months) -%}
    14 / {{ birth_interval(insusceptible_months) }}
{%- endmacro %}

{% macro abortion_index(fertility, abortion_rate, births_averted) -%}
    case
        when {{ abortion_rate }} = 0 then 1
        else {{ ratio(fertility, fertility ~ ' + ' ~ births_averted ~ ' * ' ~ abortion_rate) }}
    end
{%- endmacro %}

{# Westoff's regression for the total abortion rate, which cannot be negative. #}
{% macro westoff_abortion_rate(modern_share, tfr, school_years) -%}
    {%- set fitted -%}
        2.94 - 0.033 * 100 * {{ modern_share }} - 0.252 * {{ tfr }} + 0.091 * {{ school_years }}
    {%- endset -%}
    case when {{ fitted }} < 0 then 0 else {{ fitted }} end
{%- endmacro %}

{# An input, moved by the share `k` of the way to its value in the previous round. #}
{% macro interpolated(now, earlier) -%}
    ({{ now }} + k * ({{ earlier }} - {{ now }}))
{%- endmacro %}

{# A rate per 1,000 women aged 15 to 49, over those 35 years. #}
{% macro lifetime_rate(per_1000) -%}
    35 * {{ per_1000 }} / 1000
{%- endmacro %}

{# A scenario scales the TFR by what it does to an index. One that it leaves alone is not needed. #}
{% macro index_ratio(is_changed, new_index, index) -%}
    if({{ is_changed }}, {{ ratio(capped(new_index), index) }}, 1)
{%- endmacro %}

{# The age by which half have had an event, from the shares who had it before that age and by its end. #}
{% macro median_age(age, share_before, share_by_end) -%}
    {{ age }} + (0.5 - {{ share_before }}) / ({{ share_by_end }} - {{ share_before }})
{%- endmacro %}

{# A share of exactly a half must not fall to either side by the order of a sum. #}
{% macro is_under_half(share) -%}
    ({{ share }} < 0.5 - 5e-10)
{%- endmacro %}

{# The logarithmic mean, which makes the logs of a product's factors add up to its change. #}
{% macro log_mean(one, other) -%}
    case
        when {{ is_same(one, other) }} then {{ one }}
        else {{ ratio(other ~ ' - ' ~ one, log_of(ratio(other, one))) }}
    end
{%- endmacro %}

{# Equal but for the order in which floating-point sums were taken. #}
{% macro is_same(one, other) -%}
    abs({{ one }} - {{ other }}) < 1e-10
{%- endmacro %}

{# Whether a figure reverses a component, or makes it under half or over twice its size. #}
{% macro is_far_from(figure, component) -%}
    ({{ figure }} not between least({{ component }} / 2, {{ component }} * 2) and greatest({{ component }} / 2, {{ component }} * 2))
{%- endmacro %}

{#
    The `rows`, each with the variance between the true values of its `fit`, within groups, by the method of moments.
    It is never taken as 0, but at least as its own sampling error. A row with no `value` has a `weight` of 0.
#}
{% macro with_variance_between(rows, value, weight, fit, group, name) -%}
    select * exclude (group_weight, squares, excess),
        if(excess = 0, 0, greatest(sum(squares) over own - excess, sqrt(2 * excess))
            / sum({{ weight }} - {{ ratio(weight ~ ' * ' ~ weight, 'group_weight') }}) over own) as {{ name }}
    from (
        select *,
            sum({{ weight }}) over grouped as group_weight,
            {{ weight }} * pow({{ value }} - {{ ratio('sum(%s * %s) over grouped' % (weight, value), 'group_weight') }}, 2)
                as squares,
            count({{ value }}) over own - count(distinct if({{ value }} is null, null, {{ group }})) over own as excess
        from {{ rows }}
        window own as (partition by {{ fit }}), grouped as (partition by {{ fit }}, {{ group }})
    )
    window own as (partition by {{ fit }})
{%- endmacro %}
