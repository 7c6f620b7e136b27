{#
    The replicates of each `key`, from the clusters that hold its women (`survey_id, cluster_id, stratum_id`).
    Replicate 0 is the whole sample, and replicate j + 1 lacks cluster j. In the stratified jackknife the rest
    of the stratum is scaled up; and its clusters with no such women, which all give the same
    estimate, are one negative replicate that counts for them all.
#}
{% macro replicates_of(members, key) -%}
    with strata as (
        select
            clusters.survey_id,
            clusters.stratum_id,
            count(*) as n
        from {{ ref('int_clusters') }} as clusters
        inner join {{ ref('domains') }} as domains on clusters.domain_id = domains.domain_id
        where domains.dimension = 'total' and {{ is_stratified() }}
        group by all
    ),

    placed as (
        select
            members.survey_id,
            members.{{ key }},
            members.cluster_id,
            strata.stratum_id,
            coalesce(strata.n, count(*) over (partition by members.{{ key }})) as n,
            if(strata.n is null, 1, {{ ratio('strata.n', 'strata.n - 1') }}) as scale
        from {{ members }} as members
        left join strata on members.survey_id = strata.survey_id and members.stratum_id = strata.stratum_id
    )

    select
        survey_id,
        {{ key }},
        cluster_id + 1 as replicate,
        stratum_id,
        scale,
        (n - 1) / n as variance_factor
    from placed
    where n > 1 or stratum_id is null
    union all
    select
        survey_id,
        {{ key }},
        -1 - stratum_id as replicate,
        stratum_id,
        scale,
        (n - count(*)) * (n - 1) / n as variance_factor
    from placed
    group by survey_id, {{ key }}, stratum_id, scale, n
    having count(*) < n
    union all
    select distinct
        survey_id,
        {{ key }},
        0 as replicate,
        null as stratum_id,
        1 as scale,
        0 as variance_factor
    from placed
{%- endmacro %}

{#
    The replicate of a domain that goes with a row of `design`, the replicates of a larger sample. A domain with no
    women in the cluster still has the rest of the stratum scaled up, if it has women there.
#}
{% macro matching_replicate(name) -%}
    coalesce({{ name }}_own.replicate, {{ name }}_stratum.replicate, 0)
{%- endmacro %}

{% macro join_matching_replicate(name, domain_id) -%}
    left join {{ ref('int_replicates') }} as {{ name }}_own
        on {{ domain_id }} = {{ name }}_own.domain_id and design.replicate = {{ name }}_own.replicate
    left join {{ ref('int_replicates') }} as {{ name }}_stratum
        on {{ domain_id }} = {{ name }}_stratum.domain_id and -1 - design.stratum_id = {{ name }}_stratum.replicate
{%- endmacro %}

{% macro is_stratified() -%}
    {{ setting('standard_errors') }} = 'stratified'
{%- endmacro %}

{#
    The jackknife's sums. `rows` has domain_id, cluster_id, the `keys` and the `sums`, and `cells` has each
    domain_id with its keys. A replicate's sum is the whole less its stratum, plus the rest of that stratum scaled
    up; the plain jackknife has one stratum. The whole is summed from the clusters, so that a cell which only one
    cluster holds is left at exactly zero. With `is_sparse`, a cell has no replicate that would only repeat its whole.
    One that fails `has_errors`, a test of the columns of `cells`, has replicate 0 alone.
#}
{% macro summed_by_replicate(rows, sums, keys, cells, is_sparse=false, has_errors='true') -%}
    {%- set cell = (['domain_id'] + keys) | join(', ') -%}
    {%- set totals %}{% for name in sums %}, sum({{ name }}) as {{ name }}{% endfor %}{% endset -%}
    with dropped as materialized (
        select *
        from (select {{ cell }}, cluster_id + 1 as replicate {{ totals }} from {{ rows }} group by all)
        full join (
            select {{ cell }}, replicate, stratum_id, scale
            from {{ ref('int_replicates') }} inner join {{ cells }} using (domain_id)
            where replicate = 0 or {{ has_errors }}
        ) using ({{ cell }}, replicate)
        {{ 'where replicate = 0 or coalesce(stratum_id, ' ~ sums[0] ~ ') is not null' if is_sparse }}
    ),

    strata as materialized (select {{ cell }}, stratum_id {{ totals }} from dropped group by all),

    rests as (
        select survey_id, {{ cell }}, stratum_id
            {%- for name in sums %},
            coalesce(strata.{{ name }}, 0) as own_{{ name }}, whole.{{ name }} - own_{{ name }} as rest_{{ name }}
            {%- endfor %}
        from strata
        inner join (select {{ cell }} {{ totals }} from strata group by all) as whole using ({{ cell }})
        inner join {{ ref('domains') }} using (domain_id)
    )

    select rests.survey_id, dropped.replicate {%- for key in ['domain_id'] + keys %}, dropped.{{ key }}{% endfor %}
        {%- for name in sums %},
        rest_{{ name }} + scale * (own_{{ name }} - coalesce({{ name }}, 0)) as {{ name }}
        {%- endfor %}
    from dropped
    inner join rests on dropped.stratum_id is not distinct from rests.stratum_id
        {%- for key in ['domain_id'] + keys %} and dropped.{{ key }} = rests.{{ key }}{% endfor %}
    where scale is not null
{%- endmacro %}

{#
    Replicate 0 of `figures`, with a column `<measure>_se` added for each measure. The first key
    names the sample whose replicates are in `design`. The error is null with one cluster, or where
    leaving some cluster out leaves no estimate.
#}
{% macro jackknife(figures, keys, measures, design=none) -%}
    with whole as materialized (
        select * from {{ figures }}
        where replicate = 0
    )

    select
        estimates.* exclude (replicate)
        {%- for name in measures %},
        errors.{{ name }}_se
        {%- endfor %}
    from whole as estimates
    left join (
        select
            {%- for key in keys %}
            whole.{{ key }}{{ ',' if not loop.last }}
            {%- endfor %}
            {%- for name in measures %},
            if(max(design.variance_factor) > 0, nullif(sqrt(sum(coalesce(
                design.variance_factor * (part.{{ name }} - whole.{{ name }}) * (part.{{ name }} - whole.{{ name }}),
                'infinity'
            ))), 'infinity'), null) as {{ name }}_se
            {%- endfor %}
        from {{ figures }} as part
        inner join whole using ({{ keys | join(', ') }})
        inner join {{ design or ref('int_replicates') }} as design
            on part.{{ keys[0] }} = design.{{ keys[0] }} and part.replicate = design.replicate
        where part.replicate != 0
        group by all
    ) as errors using ({{ keys | join(', ') }})
{%- endmacro %}

{# One row per contrast and `keys`, with each measure and its error. The `others` are passed on. #}
{% macro estimates_of_contrasts(figures, keys, measures, others=[]) -%}
    select contrasts.* exclude (contrast_id) {%- for key in keys %}, by_sample.{{ key }}{% endfor %}
        {%- for name in measures %}, any_value({{ name }}) as {{ name }}, {{ combined_error(name ~ '_se') }} as {{ name }}_se
        {%- endfor %}
        {%- for name in others %}, any_value({{ name }}) as {{ name }}{% endfor %}
    from ({{ jackknife(figures, ['sample_id'] + keys, measures, ref('int_contrast_replicates')) }}) as by_sample
    inner join {{ ref('int_contrasts') }} as contrasts on by_sample.contrast_id = contrasts.contrast_id
    group by all
{%- endmacro %}

{# Errors of independent samples add as variances. One unknown error makes the sum unknown. #}
{% macro combined_error(se) -%}
    case when count({{ se }}) = count(*) then sqrt(sum({{ se }} * {{ se }})) end
{%- endmacro %}

{% macro error_of_difference(one, other) -%}
    sqrt(pow({{ one }}, 2) + pow({{ other }}, 2))
{%- endmacro %}
