-- Each component's births in the later survey's gap, less those in the earlier one's. The variances add.
-- The residual takes a determinant that the two surveys did not measure alike. For the postpartum period that is
-- common, and its errors are made beforehand. For any other, the residual then has no error.
{% set sides = {
    'category': 'to', 'first_category': 'first_to', 'earlier_category': 'from', 'earlier_first_category': 'first_from'
} %}

with gaps as not materialized (
    select * from {{ ref('components') }}
    where comparison != 'time'
),

paired as (
    select
        pairs.*,
        later.method,
        later.scheme,
        later.component,
        {{ postpartum_sources_differ('earlier', 'later') }}
        or (earlier.postpartum_source is null) != (later.postpartum_source is null) as is_unlike,
        {% for side, gap in {'from': 'earlier', 'to': 'later'}.items() %}
            if(is_unlike, {{ gap }}.merged_births, {{ gap }}.births) as {{ side }}_part,
            if(is_unlike, {{ gap }}.merged_births_se, {{ gap }}.births_se) as {{ side }}_part_se,
        {% endfor %}
        later.component in {{ determinants() | list }} and (
            from_part + to_part is null
            or (later.component = 'abortion' and {{ abortion_sources_differ('earlier', 'later') }})
        ) as is_dropped,
        case
            when 'not_for_these_women' in (earlier.status, later.status) then 'not_for_these_women'
            when later.status != earlier.status then 'not_alike'
            else if(is_dropped and later.status in ('measured', 'from_tfr'), 'not_alike', later.status)
        end as status,
        {{ worst_of(['earlier.reliability', 'later.reliability']) }} as reliability,
        {{ flag_text("[nullif(flag, '') for flag in split(earlier.flags || ',' || later.flags, ',')] || [
            if(" ~ abortion_sources_differ('earlier', 'later') ~ ", 'abortion_sources_differ', null),
            if(" ~ postpartum_sources_differ('earlier', 'later') ~ ", 'postpartum_sources_differ', null),
            if(doubted.survey_id is null, null, 'birth_histories_disagree')
        ]") }} as flags
    from {{ ref('domain_pairs') }} as pairs
    inner join gaps as earlier
        on pairs.first_from_domain_id = earlier.from_domain_id and pairs.from_domain_id = earlier.to_domain_id
    inner join gaps as later
        on
            pairs.to_survey_id = later.survey_id
            and pairs.first_to_domain_id = later.from_domain_id
            and pairs.to_domain_id = later.to_domain_id
            and earlier.method = later.method
            and earlier.scheme = later.scheme
            and earlier.component = later.component
    left join {{ doubted_pairs() }} as doubted
        on pairs.from_survey_id = doubted.from_survey_id and pairs.to_survey_id = doubted.survey_id
    where earlier.comparison = 'gap' or earlier.survey_id = pairs.to_survey_id
),

alike as (
    select
        *,
        {% for side in ['from', 'to'] %}
            coalesce(sum({{ side }}_part) filter (where is_dropped) over gap, 0) as {{ side }}_dropped,
            if(component = 'residual', {{ side }}_dropped, 0) as {{ side }}_taken,
            if(is_dropped, null, {{ side }}_part + {{ side }}_taken) as {{ side }}_births,
            if(is_dropped or {{ side }}_taken != 0, null, {{ side }}_part_se) as {{ side }}_births_se,
        {% endfor %}
        to_births - from_births as change,
        {{ error_of_difference('from_births_se', 'to_births_se') }} as change_se
    from paired
    window gap as (partition by from_domain_id, to_domain_id, method, scheme)
)

select
    alike.from_survey_id,
    alike.to_survey_id,
    category.country,
    earlier_category.survey_year as from_year,
    category.survey_year,
    category.dimension,
    first_category.category as from_category,
    category.category as to_category,
    alike.method,
    alike.scheme,
    alike.component,
    alike.from_births,
    alike.from_births_se,
    alike.to_births,
    alike.to_births_se,
    alike.change,
    alike.change_se,
    alike.reliability,
    alike.flags,
    {{ p_value('alike.change', 'alike.change_se', freedom_of(sides)) }} as p_value,
    {{ t_95_of(sides) }} as t_95,
    alike.status,
    alike.component = 'total' as is_total,
    first_category.category_code as from_category_code,
    category.category_code as to_category_code
from alike
{% for side, domain in sides.items() %}
    inner join {{ ref('domain_quality') }} as {{ side }} on alike.{{ domain }}_domain_id = {{ side }}.domain_id
{% endfor %}
