-- One row per method, and one for each variation of it, which changes one assumption.
-- A variation goes through the same models as a method, for the whole sample alone.
-- `rows_of` is the method whose rows of a summary table it takes.
with methods as (
    select
        *,
        method = model as is_general,
        is_built and (is_general or is_own) as is_usual
    from {{ ref('stg_methods') }}
),

choices as (
    select
        'effectiveness' as assumption,
        table_name as choice
    from ({{ effectiveness_tables() }})
    {% for assumption, choices in {
        'effectiveness': ['measured'],
        'postpartum': ['mean_insusceptibility', 'median_insusceptibility', 'breastfeeding'],
        'abortion': ['none', 'low', 'central', 'high'],
        'timing': ['interview', 'interpolated']
    }.items() %}
        union distinct
        select
            '{{ assumption }}' as assumption,
            unnest({{ choices }}) as choice
    {% endfor %}
),

-- A study's method stands as it was published, unless no other is built.
bases as (
    select * replace (is_usual or (is_built and not bool_or(is_usual) over ()) as is_built)
    from methods
),

variations as (
    select
        bases.* replace (
            {% for option in ['effectiveness', 'postpartum', 'abortion'] %}
                if(choices.assumption = '{{ option }}', choices.choice, bases.{{ option }}) as {{ option }}
                {{- ',' if not loop.last }}
            {% endfor %}
        ),
        choices.*,
        bases.method_id as base_id
    from bases
    cross join choices
    union all by name
    select
        general.* replace (bases.is_built as is_built),
        'model' as assumption,
        general.method as choice,
        bases.method_id as base_id
    from bases
    inner join methods as general on general.is_general
)

select
    * exclude (is_general, is_usual),
    method_id as rows_of,
    false as is_variation
from methods
union all by name
select
    * exclude (is_general, is_usual, method, method_id),
    ({{ first_variation_id() }} + row_number() over (order by base_id, assumption, choice))::smallint as method_id,
    variations.method_id as rows_of,
    true as is_variation
from variations
