"""Every index lies from 0 to 1. It is judged as it came out, before it was capped."""

from proxfert.checks.check import DOMAIN, Check, share

# Where data, and no fault of ours, can take an index beyond its bounds.
_DATA_CAN = """
    case subject
        when 'cm' then uncapped > 1 and (adjusts_teenagers or source = 'summary')
        -- Users are taken to be more fecund than others, which overshoots where nearly all use.
        when 'cc' then uncapped < 0 and (is_by_age or (model = 'bongaarts_1978' and uncapped > -0.2))
        when 'ca' then uncapped > 1 and abortion = 'residual'
        -- Mothers may be insusceptible for less time than the formula takes to be the least.
        when 'ci' then uncapped between 1 and 1.1
        else false
    end
"""
_OPTIONS = "(select method_id, model, adjusts_teenagers, abortion from staging.stg_variations)"


def _checks(name: str, mart: str, estimates: str, keys: str, warns_of: str) -> list[Check]:
    is_by_age = mart == "age_specific_indices"
    indices = ["cm", "cc", "ca", "ci", *["cs"] * (not is_by_age)]
    # By age, Ca and Ci are never capped.
    uncapped = [f"own.uncapped_{one}" for one in indices[: 2 if is_by_age else None]]
    figures = f"""
        select
            {DOMAIN}, method, domains.source, options.*, {is_by_age} as is_by_age,
            unnest({indices}) as subject, unnest([shown.{", shown.".join(indices)}]) as published,
            unnest([{", ".join(uncapped)}]) as uncapped
        from ({estimates}) as own
        join counts.domains using (survey_id, domain_id)
        join marts.{mart} as shown using ({DOMAIN}, {keys})
        join {_OPTIONS} as options using (method_id)
    """
    is_judged_uncapped = (
        f"published between 0 and 1 and uncapped is not null and ({_DATA_CAN}) is not true"
    )
    return [
        share(
            name,
            "error",
            f"select *, if({is_judged_uncapped}, uncapped, published) as observed from ({figures})",
            "{subject} is {observed:.4g}, outside 0 to 1.",
        ),
        share(
            name,
            "warning",
            f"select *, uncapped as observed from ({figures}) where {warns_of} and published is not null",
            "{subject} came out at {observed:.3f}, and was capped.",
        ),
    ]


CHECKS = (
    *_checks("index_bounds", "indices", "from estimates.est_indices", "method", "true"),
    *_checks(
        "age_specific_index_bounds",
        "age_specific_indices",
        "from estimates.est_age_indices join seeds.age_groups using (age) "
        "join (select method_id, method from staging.stg_methods) using (method_id)",
        "method, age_group",
        "dimension = 'total'",
    ),
    *_checks(
        "varied_index_bounds",
        "sensitivity",
        "from estimates.est_sensitivity",
        "method, assumption, choice",
        "dimension = 'total'",
    ),
)
