-- One row per domain, replicate and method: the indices, and what each does. The births between total
-- fecundity and the predicted TFR are shared out in proportion to the logs of the indices.
{{ batched_view() }}

with logs as (
    select
        *,
        {% for determinant, index in determinants().items() %}
            100 * (1 - {{ index }}) as {{ determinant }}_reduction,
            {{ log_of(index) }} as log_{{ index }},
        {% endfor %}
        tf - tfr_predicted as averted
    from {{ ref('int_indices') }}
),

shares as (
    select
        {% for determinant, index in determinants().items() %}
            -- `abs` turns the negative zero of an index of 1 into a plain one.
            abs({{ ratio('log_' ~ index, 'log_' ~ determinants().values() | join(' + log_')) }})
                as {{ determinant }}_share,
        {% endfor %}
        *
    from logs
)

select
    {% for determinant in determinants() %}
        if(averted = 0, 0, averted * {{ determinant }}_share) as {{ determinant }}_births,
    {% endfor %}
    *
from shares
