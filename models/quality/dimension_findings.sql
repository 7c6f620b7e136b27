-- Dimensions that a survey has no figures by, and settings on categories that apply to none.
with wanted as (
    select
        unnest(['residence', 'region', 'education', 'wealth_quintile', 'asset_tercile']) as dimension,
        unnest(['v025', 'v024', 'v106', 'v190, or a WI file', 'v119 to v129, or a household recode']) as needs
    union all by name
    select * from {{ setting_rows('dimensions') }}
),

members as (
    select
        members.*,
        dimensions.variable
    from {{ setting_rows('groups') }} as members
    inner join {{ setting_rows('dimensions') }} as dimensions on members.dimension = dimensions.dimension
),

-- A label may be there for the sake of one round alone.
unused as (
    select
        format('dimensions.{} lists {}, which no code or label of {} matches.', dimension, member, members.variable)
            as detail
    from members
    anti join {{ source('raw', 'value_labels') }} as labels
        on members.variable = labels.variable and {{ folded('members.member') }} = {{ folded('labels.label') }}
    where
        members.member is not null and members.lowest is null and try_cast(members.member as integer) is null
        and members.variable in (select unnest(samples.variables) from {{ ref('stg_samples') }} as samples)
    union all
    select format('reference_categories names {} {}, which no survey has.', named.dimension, named.category) as detail
    from {{ setting_rows('reference_categories') }} as named
    anti join {{ ref('reference_domains') }} as chosen on named.dimension = chosen.dimension and chosen.is_named
)

select
    samples.survey_id,
    wanted.dimension,
    'missing_dimension' as check_name,
    -- Boundaries are of one country, so other surveys are expected to lack them.
    if(
        wanted.needs is null and wanted.dimension not in (select own.dimension from {{ ref('stg_districts') }} as own),
        'warning',
        'info'
    ) as severity,
    format('There are no figures by {}', wanted.dimension) || case
        when wanted.needs is not null
            then format(', which needs {}.', if(samples.is_mapped, 'an entry in the mapping', wanted.needs))
        when wanted.boundaries is not null
            then ': no GPS file (GE) of this survey is loaded, or its clusters lie outside the boundaries.'
        when wanted.variable is null
            then format(': no woman is in a category of both {} and {}.', wanted.first_crossed, wanted.second_crossed)
        when not list_contains(samples.variables, wanted.variable)
            then format(': {} is absent or empty.', wanted.variable)
        when wanted.dimension in (select members.dimension from members)
            then format(': no code or label of {} is in any of its groups.', wanted.variable)
        else format(': every answer to {} is a code for missing.', wanted.variable)
    end as detail
from {{ ref('stg_samples') }} as samples
cross join wanted
anti join {{ ref('domains') }} as domains
    on samples.survey_id = domains.survey_id and wanted.dimension = domains.dimension
where not (samples.is_mapped and wanted.dimension = 'asset_tercile')
union all by name
select
    *,
    'unused_setting' as check_name,
    'warning' as severity
from unused
union all by name
select
    domains.survey_id,
    domains.dimension,
    'reference_differs' as check_name,
    'warning' as severity,
    format(
        'Gaps by {} are against {} here, since it lacks the reference of the country''s other rounds.',
        domains.dimension, domains.category
    ) as detail
from {{ ref('reference_domains') }} as chosen
inner join {{ ref('domains') }} as domains on chosen.domain_id = domains.domain_id
qualify
    domains.match_name != first_value(domains.match_name) over (
        partition by domains.series, domains.dimension
        order by chosen.is_named desc, domains.survey_year desc, domains.survey_id desc
    )
