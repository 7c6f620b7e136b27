-- One row per mart: whether it may be shared. Afterwards, each gets its view in the schema `shared`.
{{ config(group='build', access='private', post_hook='{{ proxfert.create_shared_views() }}') }}
{% set marts = [
    ref('absences'), ref('age_specific'), ref('age_specific_indices'), ref('asset_loadings'),
    ref('component_sensitivity'), ref('composition'), ref('conclusions'), ref('counts'), ref('data_quality'),
    ref('decomposition'), ref('discontinuation'), ref('gap_changes'), ref('group_trends'), ref('indicators'),
    ref('indices'), ref('inhibiting_effects'), ref('measured_effectiveness'), ref('method_mix'), ref('method_options'),
    ref('past_fertility'), ref('plans'), ref('scenarios'), ref('sensitivity'), ref('subgroups'), ref('surveys'),
    ref('targets'), ref('age_decomposition'), ref('order_decomposition'), ref('family_building'), ref('small_areas')
] %}
-- depends_on: {{ ref('hidden') }}

select
    unnest({{ marts | map(attribute='identifier') | list }}) as mart,
    mart in {{ sharing_rules() | list }} as is_shared
