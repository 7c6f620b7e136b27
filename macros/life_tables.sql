{# Life tables of births, over the 60 months before the month of interview. #}

{#
    One row per domain, replicate and `parity`, with a list of the share who have had no birth by the end of each of
    `bands` bands of `width` months. Each of the `spells` opened some months ago, and closed with a birth or not at all.
    One that `is_unseen` stands for the single women whom an ever-married sample leaves out.
    An empty band makes what follows null, unless it is one of the first `may_be_empty`.
#}
{% macro survival_by_replicate(spells, parities, bands, width, may_be_empty=0) -%}
    {#- Parsing and linting need only the shape. -#}
    {%- set bands = range(bands if execute else 1) -%}
    {%- set sums = [] -%}
    {%- for band in bands %}{% do sums.extend(['months_' ~ band, 'births_' ~ band]) %}{% endfor -%}
    {%- set rows -%}
        (select domain_id, cluster_id, parity, sample_weight * if(is_unseen, all_women_factor - 1, 1) as weight
            {%- for name in sums %}, weight * {{ name }} as {{ name }}{% endfor %}
        from {{ in_each_domain('lived') }})
    {%- endset -%}
    with lived as (
        select profile_id, cluster_id, sample_weight, columns('^all_women_factor_'), parity, is_unseen
            {%- for band in bands %},
            greatest(0, least(60, opened_ago - {{ width * band + 1 }})
                - greatest(1, closed_ago, opened_ago - {{ width * (band + 1) }}) + 1)::tinyint as months_{{ band }},
            (closed_ago > 0 and opened_ago - closed_ago between {{ width * band + 1 }} and {{ width * (band + 1) }})::tinyint
                as births_{{ band }}
            {%- endfor %}
        from {{ spells }}
    ),

    cells as (select domain_id, unnest({{ parities }})::tinyint as parity from {{ ref('domains') }}),

    tables as ({{ summed_by_replicate(rows, sums, ['parity'], 'cells') }}),

    {#- The share who pass a band with no birth, from its monthly hazard. #}
    passed as (
        select survey_id, domain_id, replicate, parity
            {%- for band in bands %},
            coalesce(
                pow(1 - {{ ratio('births_' ~ band, 'months_' ~ band) }}, {{ width }}), {{ 1 if band < may_be_empty else 'null' }}
            ) as passed_{{ band }}
            {%- endfor %}
        from (
            from tables
            {%- if parities | length > 1 %}
            union all by name
            select survey_id, domain_id, replicate {%- for name in sums %}, sum({{ name }}) as {{ name }}{% endfor %}
            from tables group by all
            {%- endif %}
        )
    )

    select survey_id, domain_id, replicate, parity, [
        {%- for band in bands -%}
            passed_{{ bands[:band + 1] | join(' * passed_') }}{{ ', ' if not loop.last }}
        {%- endfor -%}
    ] as survival
    from passed
{%- endmacro %}

{# How many bands pass until survival falls to a share, by a straight line within the last. #}
{% macro bands_until(survival, share) -%}
    [
        band - ({{ share }} - {{ survival }}[band]) / (coalesce({{ survival }}[band - 1], 1) - {{ survival }}[band])
        for band in [list_position([left_over <= {{ share }} for left_over in {{ survival }}], true)]
    ][1]
{%- endmacro %}
