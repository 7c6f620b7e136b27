{# The steps that go by age, for a survey's own inputs and for interpolated ones. #}

{# From lists of ASFRs and of married shares. `marital_totals` takes the column that this makes. #}
{% macro marital_fertility(asfr, proportion_married) -%}
    [{{ fertility_within('pair[1]', 'pair[2]') }} for pair in list_zip({{ asfr }}, {{ proportion_married }})]
        as own_marital_fertility
{%- endmacro %}

{% macro marital_totals() -%}
    [{{ teenage_marital_fertility('own_marital_fertility[2]') }}] || own_marital_fertility[2:-1] as marital_fertility,
    {{ total_rate('marital_fertility', 'list_sum') }} as tmfr,
    {{ total_rate('own_marital_fertility', 'list_sum') }} as unadjusted_tmfr
{%- endmacro %}

{# The 2015 model. `inputs` has a row for each age group, with its exposed share `cm` and its `protected` share. #}
{% macro contraception_by_age(inputs) -%}
    with adjustments as (
        select
            age,
            fecundity_per_1000,
            coalesce({{ setting('fecundity_adjustment') }}[age // 5 - 2], fecundity_adjustment) as r,
            {{ constant('age_specific_cc_floor') }} as lowest
        from {{ ref('age_groups') }}
    ),

    unfloored as (
        select
            inputs.*,
            if(inputs.has_exposure, {{ fertility_within('inputs.asfr', 'inputs.cm') }}, null) as exposed_fertility,
            if(inputs.has_women, adjustments.fecundity_per_1000, 0) as fecundity_weight,
            adjustments.lowest,
            {{ contraception_index('inputs.protected', 'adjustments.r') }} as cc
        from {{ inputs }} as inputs
        inner join adjustments on inputs.age = adjustments.age
    )

    select
        * exclude (cc, lowest),
        {{ capped('unfloored.cc', 'lowest') }} as cc,
        unfloored.cc as uncapped_cc,
        unfloored.cc < lowest as is_floored
    from unfloored
{%- endmacro %}

{#
    Its totals. Cc is a mean of Cc(a): by fixed fecundity, over the ages at which any woman is exposed; or by the
    natural fertility that the survey implies.
#}
{% macro totals_over_ages(rows) -%}
    select
        any_value(survey_id) as survey_id,
        domain_id,
        replicate,
        method_id,
        {{ total_rate('exposed_fertility') }} as exposed_tfr,
        case any_value(age_weights)
            when 'fecundity' then {{ ratio('sum(fecundity_weight * cc)', 'sum(fecundity_weight)') }}
            when 'implied' then {{ ratio('sum(exposed_fertility)', 'sum(exposed_fertility / cc)') }}
        end as cc,
        bool_or(is_floored) as is_floored
    from {{ rows }}
    group by domain_id, replicate, method_id
{%- endmacro %}
