-- One row per pair of domains to compare, under the survey that the comparison belongs to.
--   time: the same category in two surveys.
--   gap: a category and its dimension's reference, in one survey.
--   matched_gap: the same against a category that two surveys share, where that is not the reference of both.
--   scenario: a domain and the one whose indices it borrows, or itself.
{{ by_survey('scenarios', is_scratch=true, compares=true) }}

with gaps as (
    select
        domains.survey_id,
        chosen.domain_id as from_domain_id,
        domains.domain_id as to_domain_id
    from {{ ref('domains') }} as domains
    inner join {{ ref('reference_domains') }} as chosen
        on domains.survey_id = chosen.survey_id and domains.dimension = chosen.dimension
),

matched_gaps as (
    select
        pairs.to_survey_id as survey_id,
        unnest([pairs.first_from_domain_id, pairs.first_to_domain_id]) as from_domain_id,
        unnest([pairs.from_domain_id, pairs.to_domain_id]) as to_domain_id
    from {{ ref('domain_pairs') }} as pairs
),

pairs as (
    select
        to_survey_id as survey_id,
        from_domain_id,
        to_domain_id,
        'time' as comparison
    from {{ ref('domain_pairs') }}
    union distinct
    select
        *,
        'gap' as comparison
    from gaps
    where from_domain_id != to_domain_id
    union distinct
    select
        *,
        'matched_gap' as comparison
    from matched_gaps
    where from_domain_id != to_domain_id and from_domain_id not in (select gaps.from_domain_id from gaps)
    union distinct
    select
        survey_id,
        domain_id as from_domain_id,
        coalesce(like_domain_id, domain_id) as to_domain_id,
        'scenario' as comparison
    from {{ ref('scenario_domains') }}
)

select
    (md5_number_lower(concat_ws(' ', survey_id, from_domain_id, to_domain_id, comparison)) >> 3)::bigint as contrast_id,
    *
from pairs
