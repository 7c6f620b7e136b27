-- One row, written when every mart is built and has passed its checks.
-- The stamp vouches for the whole warehouse, so a run that leaves surveys unbuilt gives none.
-- depends_on: {{ ref('data_quality') }}, {{ ref('surveys') }}, {{ ref('asset_loadings') }}
-- depends_on: {{ ref('inhibiting_effects') }}, {{ ref('targets') }}, {{ ref('group_trends') }}
-- depends_on: {{ ref('method_options') }}, {{ ref('gap_changes') }}, {{ ref('scenarios') }}
{{ config(group='build', access='private', post_hook="{{ proxfert.drop_scratch() }}") }}

with progress as (
    select count(*) as built
    from {{ source('meta', 'built') }} as built
    semi join {{ ref('fingerprints') }} as fingerprints
        on built.survey_id = fingerprints.survey_id and built.fingerprint = fingerprints.fingerprint
)

select
    if(
        progress.built
        = (select count(*) from {{ source('raw', 'surveys') }})
        * {{ models_by_stage() | sum }},
        settings.stamp,
        null
    ) as stamp,
    settings.config_path
from {{ ref('settings') }} as settings
cross join progress
