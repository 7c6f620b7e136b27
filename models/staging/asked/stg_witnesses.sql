-- One row per survey, block and witness (or `marker`), with its verdict on who was asked:
-- `everyone`, `a_subsample`, or `not_the_unmarried`, who then count as no.
{{ by_survey('facts') }}

with blocks as (
    select distinct
        facts.block,
        unnest({{ witnesses_of('facts') }}) as witness
    from {{ ref('fact_variables') }} as facts
    where facts.block is not null
),

patterns as (
    select * from {{ ref('stg_patterns') }}
),

-- A marker wins: a witness is judged on the women whom it leaves.
signs as (
    select
        patterns.*,
        blocks.*,
        list_contains(patterns.marked_blocks, blocks.block) as is_marked,
        if(blocks.witness = 'marker', is_marked, patterns.blanks[blocks.witness]) as is_blank
    from patterns
    cross join blocks
    inner join {{ ref('stg_samples') }} as samples on patterns.survey_id = samples.survey_id
    where case blocks.witness
        when 'marker' then true
        when 'v528' then list_contains(samples.variables, 'v528') and not list_contains(samples.variables, 'v536')
        else list_contains(samples.variables, blocks.witness)
    end and (blocks.witness = 'marker' or not is_marked)
),

shares as (
    select
        survey_id,
        block,
        witness,
        coalesce(list(pattern_id order by pattern_id) filter (where is_blank), []) as blank_patterns,
        coalesce(list(pattern_id order by pattern_id) filter (where is_blank is not null), []) as concerned_patterns,
        count(is_blank) = count(*) as concerns_all_women,
        sum(women * is_blank::integer) as blank_women,
        {{ share_of_women('is_blank') }} as share_blank,
        {{ share_of_women('is_blank', among="marital_status = 'married'") }} as of_married,
        {{ share_of_women('is_blank', among="marital_status != 'married'") }} as of_unmarried,
        {{ share_of_women('is_blank', among="marital_status != 'never'") }} as of_ever_married,
        {{ share_of_women('is_blank', among="marital_status = 'never'") }} as of_never_married,
        {{ share_of_women("marital_status = 'married'", among='is_blank') }}
        - {{ share_of_women("marital_status = 'married'", among='not is_blank') }} as married_difference,
        {{ constant('partial_block_share') }} as few
    from signs
    group by survey_id, block, witness
)

select
    survey_id,
    block,
    witness,
    case
        when
            blank_women >= 10 and (
                (of_married <= few and of_unmarried >= 1 - few)
                or (of_ever_married <= few and of_never_married >= 1 - few)
            )
            then 'not_the_unmarried'
        when share_blank > if(witness = 'marker', 0, few) then 'a_subsample'
        else 'everyone'
    end as asked_of,
    share_blank,
    coalesce(abs(married_difference) > {{ constant('married_share_difference') }}, false)
        as is_not_random,
    concerns_all_women,
    blank_patterns,
    concerned_patterns
from shares
