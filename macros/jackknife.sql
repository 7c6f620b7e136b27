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
        from {{ ref('cluster_women') }} as clusters
        inner join {{ ref('domains') }} as domains on clusters.domain_id = domains.domain_id
        where domains.dimension = 'total' and {{ is_being_built('clusters.survey_id') }} and {{ is_stratified() }}
        group by all
    ),

    placed as (
        select
            members.{{ key }},
            members.cluster_id,
            strata.stratum_id,
            coalesce(strata.n, count(*) over (partition by members.{{ key }})) as n,
            if(strata.n is null, 1, {{ ratio('strata.n', 'strata.n - 1') }}) as scale
        from {{ members }} as members
        left join strata on members.survey_id = strata.survey_id and members.stratum_id = strata.stratum_id
    )

    select
        {{ key }},
        cluster_id + 1 as replicate,
        stratum_id,
        scale,
        (n - 1) / n as variance_factor
    from placed
    where n > 1 or stratum_id is null
    union all
    select
        {{ key }},
        -1 - stratum_id as replicate,
        stratum_id,
        scale,
        (n - count(*)) * (n - 1) / n as variance_factor
    from placed
    group by {{ key }}, stratum_id, scale, n
    having count(*) < n
    union all
    select distinct
        {{ key }},
        0 as replicate,
        null as stratum_id,
        1 as scale,
        0 as variance_factor
    from placed
{%- endmacro %}

{% macro is_stratified() -%}
    {{ setting('standard_errors') }} = 'stratified'
{%- endmacro %}

{# From sums by domain, cluster and `keys` to the same sums by replicate, by subtraction. #}
{% macro leave_one_cluster_out(cluster_totals, keys, sums) -%}
    {%- set totals -%}
        {{ (['domain_id'] + keys) | join(', ') }}{% for name in sums %}, sum({{ name }}) as {{ name }}{% endfor %}
    {%- endset -%}
    select
        replicates.domain_id,
        replicates.replicate
        {%- for key in keys %},
        whole.{{ key }}
        {%- endfor %}
        {%- for name in sums %},
        whole.{{ name }} - coalesce(stratum.{{ name }}, 0)
        + replicates.scale * (coalesce(stratum.{{ name }}, 0) - coalesce(dropped.{{ name }}, 0)) as {{ name }}
        {%- endfor %}
    from {{ ref('int_replicates') }} as replicates
    inner join (select {{ totals }} from {{ cluster_totals }} group by all) as whole
        on replicates.domain_id = whole.domain_id
    left join (
        select stratum_id, {{ totals }}
        from {{ cluster_totals }}
        where {{ is_stratified() }}
        group by all
    ) as stratum
        on
            replicates.domain_id = stratum.domain_id
            and replicates.stratum_id = stratum.stratum_id
            {%- for key in keys %}
            and whole.{{ key }} = stratum.{{ key }}
            {%- endfor %}
    left join {{ cluster_totals }} as dropped
        on
            replicates.domain_id = dropped.domain_id
            and replicates.replicate = dropped.cluster_id + 1
            {%- for key in keys %}
            and whole.{{ key }} = dropped.{{ key }}
            {%- endfor %}
{%- endmacro %}

{# One row per domain, replicate and share or mean, for the rows of cluster_shares that pass a test. #}
{% macro shares_by_replicate(test) -%}
    with totals as not materialized (
        select * from {{ ref('cluster_shares') }}
        where {{ is_being_built() }} and {{ test }}
    )

    select
        *,
        {{ ratio('numerator', 'denominator') }} as estimate
    from ({{ leave_one_cluster_out('totals', ['measure'], ['numerator', 'denominator']) }})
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
        estimates.*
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
            case when count(part.{{ name }}) = count(*) and max(design.variance_factor) > 0 then sqrt(sum(
                design.variance_factor * (part.{{ name }} - whole.{{ name }}) * (part.{{ name }} - whole.{{ name }})
            )) end as {{ name }}_se
            {%- endfor %}
        from {{ figures }} as part
        inner join whole using ({{ keys | join(', ') }})
        inner join {{ design or ref('int_replicates') }} as design
            on part.{{ keys[0] }} = design.{{ keys[0] }} and part.replicate = design.replicate
        where part.replicate != 0
        group by all
    ) as errors using ({{ keys | join(', ') }})
{%- endmacro %}

{# Estimates by domain, as rows to store: those of the surveys being built. #}
{% macro with_survey(estimates) -%}
    select
        domains.survey_id,
        estimates.* exclude (replicate)
    from {{ estimates }} as estimates
    inner join {{ ref('domains') }} as domains on estimates.domain_id = domains.domain_id
    where {{ is_being_built('domains.survey_id') }}
{%- endmacro %}

{# Errors of independent samples add as variances. One unknown error makes the sum unknown. #}
{% macro combined_error(se) -%}
    case when count({{ se }}) = count(*) then sqrt(sum({{ se }} * {{ se }})) end
{%- endmacro %}

{% macro error_of_difference(one, other) -%}
    sqrt(pow({{ one }}, 2) + pow({{ other }}, 2))
{%- endmacro %}
