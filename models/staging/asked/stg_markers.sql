-- One row per survey, marker, and code that means that a woman was not asked a block. No code is a blank.
-- The user's markers for a survey take the place of the seed's.
with known as (
    select
        surveys.survey_id,
        seed.variable,
        split(seed.not_asked, '|') as not_asked,
        seed.label_pattern,
        split(seed.blocks, '|') as blocks,
        false as is_own
    from {{ ref('subsamples') }} as seed
    inner join {{ ref('stg_surveys') }} as surveys
        on seed.country_code = surveys.country_code and seed.survey_year = surveys.survey_year
    union all by name
    select
        *,
        true as is_own
    from {{ setting_rows('subsamples') }}
),

labelled as (
    select
        known.*,
        (
            select list(labels.code) from {{ source('raw', 'value_labels') }} as labels
            where
                labels.survey_id = known.survey_id
                and labels.variable = known.variable
                and (
                    regexp_matches(lower(labels.label), known.label_pattern)
                    or list_contains([{{ folded('name') }} for name in known.not_asked], {{ folded('labels.label') }})
                )
        ) as labelled_codes,
        [code::integer for code in known.not_asked if try_cast(code as integer) is not null] as given_codes
    from known
    inner join {{ ref('stg_surveys') }} as surveys on known.survey_id = surveys.survey_id
    where list_contains(surveys.variables, known.variable)
    qualify known.is_own = bool_or(known.is_own) over (partition by known.survey_id)
)

select
    survey_id,
    variable,
    is_own,
    -- These are worked out from the answers of other blocks, or asked along with them.
    blocks
    || if(list_has_any(blocks, ['contraception', 'fecundity']), ['fertility_preferences'], [])
    || if(list_contains(blocks, 'contraception'), ['the_calendar'], []) as blocks,
    unnest(
        if(is_own, list_concat(given_codes, coalesce(labelled_codes, [])), coalesce(labelled_codes, given_codes))
        || if(list_contains(not_asked, 'blank'), [null::integer], [])
    ) as code
from labelled
