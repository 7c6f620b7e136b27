"""The findings of a build that need action, grouped by kind, each with what to do."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from duckdb import DuckDBPyConnection

# In the order of printing. A finding that says what to do needs no more here.
_ACTIONS = {
    **dict.fromkeys(("cut_at_page_size", "filtered_sample", "missing_module"), ""),
    **dict.fromkeys(("not_read_again", "short_birth_history", "subsample_unknown"), ""),
    "index_unknown": "Load the whole recode, or give the table what it lacks.",
    "subsample_not_random": "",
    "missing_dimension": "Check its variable and groups, or its boundaries, under dimensions in the settings.",
    **dict.fromkeys(("selected_on_age", "selected_on_births", "selected_on_marriage"), ""),
    **dict.fromkeys(("selected_on_use", "not_a_national_survey", "strata"), ""),
    "no_all_women_factor": "Load the whole recode, if this is an extract.",
    **dict.fromkeys(("clusters_in_no_district", "not_smoothed", "plan_lacks_districts"), ""),
    "borders_may_differ": "",
    "unmatched_region": "If a region was renamed, split or merged, add it to region_crosswalk.",
    "unmatched_category": "Give the dimension groups that every round has.",
    "reference_differs": "Name a category that every round has in reference_categories.",
    "postpartum_sources_differ": "Do not cite the residual as if the postpartum period were left out of it.",
    "abortion_source_overridden": "To use the method's own source, remove the survey from abortion_rates.",
    "no_published_abortion": "Give the survey a rate in abortion_rates.",
    "unused_setting": "Correct the setting, or remove it.",
    **dict.fromkeys(("unknown_method", "plan_not_made", "plan_not_attainable"), ""),
    **dict.fromkeys(("plan_beyond_unmet_need", "birth_histories_overlap", "past_use_recalled"), ""),
    **dict.fromkeys(
        ("calendar_births", "calendar_current_status", "calendar_reasons"),
        "Load the original recode if this is an extract, and cite discontinuation with care.",
    ),
    "calendar_letter_unknown": "",
    "model_fit": "Cite the observed TFR, and prefer a method that fits.",
}
_MOST_LINES, _MOST_SURVEYS = 6, 3


def lines(connection: DuckDBPyConnection, said: Collection[str]) -> Iterator[str]:
    """`said` has the findings that were shown while the files were read."""
    rows = connection.execute(
        """
        select "check", min(severity) = 'info', detail, list_sort(list_distinct(list(survey_id))) as surveys
        from marts.data_quality where severity = 'warning' or "check" = 'index_unknown'
        group by "check", detail order by 2, surveys, detail
        """
    ).fetchall()
    by_check = defaultdict(list)
    for check, is_note, detail, surveys in rows:
        if detail not in said:
            by_check[check].append(
                f"{'Note' if is_note else 'Warning'}: {_named(surveys)}({check}): {detail}"
            )
    for check, action in _ACTIONS.items():
        yield from by_check[check][:_MOST_LINES]
        if (more := len(by_check[check]) - _MOST_LINES) > 0:
            yield f"  marts.data_quality has {more:,} more of this kind."
        if by_check[check] and action:
            yield f"  What to do: {action}"


def _named(surveys: list[str]) -> str:
    more = len(surveys) - _MOST_SURVEYS
    return (
        ", ".join(surveys[:_MOST_SURVEYS]) + f" and {more} more" * (more > 0) + " " * bool(surveys)
    )
