-- One row per survey of women, dimension and code, for the dimensions whose categories are the survey's own.
-- `match_name` pairs categories between surveys. A bare or ambiguous code has none.
-- Regions that the crosswalk gives one name are one category.
{{ by_survey('facts') }}

with codes as (
    select distinct
        women.survey_id,
        'region' as dimension,
        samples.region_variable as variable,
        if(samples.region_variable = 'v024', women.v024, women.v101) as code
    from {{ source('raw', 'women') }} as women
    inner join {{ ref('stg_dhs_samples') }} as samples on women.survey_id = samples.survey_id
    union distinct
    select
        survey_id,
        'region' as dimension,
        '(region)' as variable,
        region as code
    from {{ source('raw', 'mapped_women') }}
    union distinct
    select
        own.survey_id,
        dimensions.dimension,
        own.variable,
        own.code
    from {{ ref('stg_own_codes') }} as own
    inner join {{ setting_rows('dimensions') }} as dimensions on own.variable = dimensions.variable
),

labelled as (
    select
        codes.*,
        labels.label,
        {{ folded('labels.label') }} as plain_label,
        {{ folded_region('labels.label') }} as bare_label,
        regexp_full_match(codes.code::varchar, '9|9+[789]') as looks_missing,
        codes.code > coalesce(max(codes.code) filter (where not looks_missing) over own_codes, 0) as is_beyond_answers,
        count(labels.label) over own_codes > count(*) over own_codes / 2 as is_mostly_labelled,
        count(*) over own_codes >= 0.8 * codes.code as is_within_run
    from codes
    left join {{ source('raw', 'value_labels') }} as labels
        on codes.survey_id = labels.survey_id and codes.variable = labels.variable and codes.code = labels.code
    where codes.code is not null
    window own_codes as (partition by codes.survey_id, codes.dimension)
),

-- An unlabelled 9 or 99 above all the answers means missing, unless unlabelled codes run up to it.
answers as (
    select
        *,
        count(*) over (partition by survey_id, dimension, coalesce(plain_label, label, code::varchar)) > 1
            as shares_label
    from labelled
    where not coalesce(
        plain_label in ('missing', 'dk', 'dontknow', 'inconsistent', 'notadejureresident', 'notdejureresident'),
        looks_missing and is_beyond_answers and (is_mostly_labelled or not is_within_run)
    )
),

grouped as (
    select
        answers.survey_id,
        answers.dimension,
        answers.variable,
        answers.code,
        min(members.category_code) as category_code,
        arg_min(members.category, members.category_code) as category
    from answers
    inner join {{ setting_rows('groups') }} as members on answers.dimension = members.dimension
    -- The group with no member takes the rest, and is numbered last.
    where
        members.member is null
        or members.member = answers.code::varchar
        or {{ folded('members.member') }} = answers.plain_label
        or (
            answers.code between members.lowest and members.highest
            -- 15-19 may be a label, and is then no range of codes.
            and (answers.survey_id, answers.dimension, {{ folded('members.member') }}) not in (
                select (own.survey_id, own.dimension, own.plain_label) from answers as own
                where own.plain_label is not null
            )
        )
    group by all
),

named as (
    select
        answers.*,
        case
            when answers.label is null then answers.code::varchar
            when answers.shares_label then answers.label || ' (' || answers.code || ')'
            else answers.label
        end as name_in_file,
        coalesce(by_code.new_name, by_name.new_name) as new_name,
        coalesce(by_code.match_name, by_name.match_name, if(answers.shares_label, null, answers.bare_label))
            as match_name
    from answers
    left join {{ ref('stg_crosswalk') }} as by_name
        on
            answers.dimension = 'region' and not answers.shares_label
            and answers.survey_id = by_name.survey_id and answers.bare_label = by_name.old_name
    left join {{ ref('stg_crosswalk') }} as by_code
        on
            answers.dimension = 'region'
            and answers.survey_id = by_code.survey_id
            and answers.code::varchar = by_code.old_name
    where answers.dimension not in (select members.dimension from {{ setting_rows('groups') }} as members)
)

select  -- noqa: AM07
    *,
    category as match_name,
    false as is_local
from grouped
union all by name
select
    survey_id,
    dimension,
    variable,
    code,
    min(code) over merged as category_code,
    coalesce(new_name, name_in_file) as category,
    match_name,
    true as is_local,
    name_in_file
from named
window merged as (partition by survey_id, dimension, coalesce(new_name, name_in_file))
