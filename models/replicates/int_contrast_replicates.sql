-- One row per contrast, sample and replicate, with the replicate to take from each side.
-- Two surveys are two samples, varied one at a time. Two domains of one survey are one sample,
-- and lose each cluster together.
{{ by_survey('scenarios', is_scratch=true, compares=true) }}

with samples as (
    select
        *,
        unnest(if(comparison = 'time', [0, 1], [0])) as turn,
        unnest(if(comparison = 'time', [[from_domain_id], [to_domain_id]], [[from_domain_id, to_domain_id]])) as varied
    from {{ ref('int_contrasts') }}
),

members as (
    select distinct
        sides.sample_id,
        clusters.survey_id,
        clusters.cluster_id,
        clusters.stratum_id
    from (select
        2 * contrast_id + turn as sample_id,
        unnest(varied) as domain_id
    from samples) as sides
    inner join {{ ref('int_clusters') }} as clusters on sides.domain_id = clusters.domain_id
),

design as (
    {{ replicates_of('members', 'sample_id') }}
)

-- A side with no women in the cluster still has the rest of the stratum scaled up, if it has women there.
select
    samples.survey_id,
    2 * samples.contrast_id + samples.turn as sample_id,
    samples.contrast_id,
    samples.comparison,
    {% for side in ['from', 'to'] %}
        samples.{{ side }}_domain_id,
        if(
            list_contains(samples.varied, samples.{{ side }}_domain_id),
            coalesce({{ side }}_own.replicate, {{ side }}_stratum.replicate, 0),
            0
        ) as {{ side }}_replicate,
    {% endfor %}
    coalesce(design.replicate, 0) as replicate,
    design.variance_factor
from samples
left join design on 2 * samples.contrast_id + samples.turn = design.sample_id
{% for side in ['from', 'to'] %}
    left join {{ ref('int_replicates') }} as {{ side }}_own
        on samples.{{ side }}_domain_id = {{ side }}_own.domain_id and design.replicate = {{ side }}_own.replicate
    left join {{ ref('int_replicates') }} as {{ side }}_stratum
        on
            samples.{{ side }}_domain_id = {{ side }}_stratum.domain_id
            and -1 - design.stratum_id = {{ side }}_stratum.replicate
{% endfor %}
