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

select
    samples.survey_id,
    2 * samples.contrast_id + samples.turn as sample_id,
    samples.contrast_id,
    samples.comparison,
    {% for side in ['from', 'to'] %}
        samples.{{ side }}_domain_id,
        if(list_contains(samples.varied, samples.{{ side }}_domain_id), {{ matching_replicate(side) }}, 0)
            as {{ side }}_replicate,
    {% endfor %}
    coalesce(design.replicate, 0) as replicate,
    design.variance_factor
from samples
left join design on 2 * samples.contrast_id + samples.turn = design.sample_id
{% for side in ['from', 'to'] %}
    {{ join_matching_replicate(side, 'samples.' ~ side ~ '_domain_id') }}
{% endfor %}
