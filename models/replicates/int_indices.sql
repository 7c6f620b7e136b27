-- One row per domain, replicate and method or variation: the five indices, from women or from a summary table.
-- An index that is given wins over its inputs.
{{ by_survey('replicates', is_scratch=true) }}

with inputs as (
    select * from {{ ref('int_inputs_from_women') }}
    union all by name
    select * from {{ ref('int_inputs_from_tables') }}
    union all by name
    select * from {{ ref('int_interpolated') }}
),

methods as (
    select
        *,
        abortion in ('published', 'low', 'central', 'high') as takes_published
    from {{ ref('stg_variations') }}
),

uncapped as (
    select
        inputs.*,
        methods.model,
        coalesce(inputs.given_tf, methods.tf) as tf,
        case
            when starts_with(methods.postpartum, 'breastfeeding') and inputs.breastfeeding_months is not null
                then {{ amenorrhea_from_breastfeeding('inputs.breastfeeding_months') }}
            else coalesce(
                inputs.insusceptibility_months, {{ amenorrhea_from_breastfeeding('inputs.breastfeeding_months') }}
            )
        end as i,
        if(methods.postpartum = 'breastfeeding_mix', inputs.ever_breastfed, 1) as share_affected,
        coalesce(known.tar, inputs.supplied_tar) as supplied,
        case
            when methods.abortion = 'none' then 'none'
            when inputs.given_ca is not null then 'given'
            when supplied is not null then 'supplied'
            when methods.takes_published and known.published_tar is not null then 'published'
            when inputs.measured_tar is not null or methods.abortion = 'residual' then methods.abortion
            else 'none'
        end as abortion_source,
        case methods.abortion
            when 'none' then null
            when 'low' then if(supplied is null, known.published_low, known.low)
            when 'high' then if(supplied is null, known.published_high, known.high)
            else coalesce(supplied, if(methods.takes_published, known.published_tar, inputs.measured_tar))
        end as tar,
        coalesce(inputs.given_cm, {{ ratio('inputs.tfr', 'inputs.tmfr') }}) as raw_cm,
        coalesce(inputs.given_cc, case methods.model
            when 'bongaarts_1978' then {{ contraception_index('inputs.protected', fecundity_adjustment_1978()) }}
            when 'stover_1998' then {{ contraception_index('inputs.protected', 1) }}
        end) as raw_cc,
        coalesce(inputs.given_cs, if(methods.sterility = 'none', 1, null)) as raw_cs
    from inputs
    inner join methods on inputs.method_id = methods.method_id
    left join {{ ref('known_abortion') }} as known on inputs.domain_id = known.domain_id
),

with_postpartum as (
    select
        *,
        coalesce(given_ci, {{ postpartum_index('i', 'share_affected') }}) as raw_ci,
        case model
            when 'bongaarts_1978' then {{ births_averted_per_abortion_1978('u') }}
            when 'stover_1998' then {{ births_averted_per_abortion_1978('protected') }}
            else {{ births_averted_per_abortion_2015('i') }}
        end as averted_per_abortion
    from uncapped
),

four_indices as (
    select
        {% for index in ['cm', 'cc', 'ci', 'cs'] %}
            {{ capped('raw_' ~ index) }} as {{ index }},
        {% endfor %}
        *
    from with_postpartum
),

with_abortion as (
    select
        *,
        case
            when is_ca_lost then null
            when abortion_source = 'given' then given_ca
            when abortion_source = 'none' then 1
            when abortion_source = 'residual' then {{ ratio('tfr', 'cm * cc * ci * cs * tf') }}
            else {{ abortion_index('tfr', 'tar', 'averted_per_abortion') }}
        end as raw_ca
    from four_indices
),

five_indices as (
    select
        *,
        {{ capped('raw_ca') }} as ca
    from with_abortion
)

select
    survey_id,
    domain_id,
    replicate,
    method_id,
    {% for index in determinants().values() %}
        {{ index }},
        if(replicate = 0, raw_{{ index }}, null) as uncapped_{{ index }},
    {% endfor %}
    tf,
    tfr as tfr_observed,
    cm * cc * ca * ci * cs * tf as tfr_predicted,
    {{ ratio('tfr', 'cm * cc * ca * ci * cs') }} as tf_implied,
    u,
    e,
    i,
    if(is_ca_lost and abortion_source not in ('supplied', 'published'), null, tar) as tar,
    abortion_source in ('reported', 'last_termination') as has_abortion_by_age,
    if(ci is not null and postpartum_source != 'given', hash(postpartum_source), null) as postpartum_source_id,
    -- Text would double the size of the replicates, so it is coded, or only the whole sample has it.
    abortion_source::enum(
        'none', 'given', 'supplied', 'published', 'reported', 'last_termination', 'westoff', 'residual'
    ) as abortion_source,
    if(replicate = 0 and ci is not null, postpartum_source, null) as postpartum_source,
    is_effectiveness_assumed,
    averted_per_abortion,
    share_affected,
    is_floored
from five_indices
