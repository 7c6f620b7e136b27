"""An attack on every shared table: can the total less the shown subgroups give a hidden one, or one woman, back?

Ghana has an Islet of 8 women in 2010, a Hamlet of one cluster, and one married user who has no faith.
"""

import numpy as np
import pandas as pd
import pytest

from proxfert.project import MARTS
from tests.outputs.conftest import export
from tests.support import query

BY_SUBGROUP = {
    **dict.fromkeys(
        ("indices", "inhibiting_effects", "targets", "scenarios", "sensitivity"), "category"
    ),
    **dict.fromkeys(
        ("indicators", "method_mix", "age_specific", "age_specific_indices"), "category"
    ),
    **dict.fromkeys(("composition", "plans"), "category"),
    **dict.fromkeys(
        ("decomposition", "component_sensitivity", "conclusions", "gap_changes"), "to_category"
    ),
    **dict.fromkeys(("age_decomposition", "order_decomposition", "family_building"), "to_category"),
}
OF_THE_NATION = {
    "asset_loadings",
    "discontinuation",
    "measured_effectiveness",
    "past_fertility",
    "group_trends",
}
SMOOTHED = {"small_areas"}  # tests/districts attacks it.
WITHOUT_FIGURES = {"surveys", "method_options", "subgroups", "absences", "data_quality"}
KEYS = [
    *(
        "survey_id",
        "from_survey_id",
        "to_survey_id",
        "comparison",
        "method",
        "scheme",
        "component",
        "determinant",
    ),
    *(
        "indicator",
        "population",
        "contraceptive",
        "age_group",
        "birth_order",
        "assumption",
        "choice",
        "scenario",
        "plan",
        "year",
    ),
]
SETTINGS = ["tf", "target_tfr"]


@pytest.fixture(scope="module")
def safe(kinds, tmp_path_factory):
    folder = export(kinds, "parquet", tmp_path_factory.mktemp("safe"), "--country", "GH")
    return {path.stem: pd.read_parquet(path) for path in folder.glob("*.parquet")}


def figures(frame):
    return frame.select_dtypes("float").drop(
        columns=[*SETTINGS, *frame.filter(like="_code")], errors="ignore"
    )


def test_every_mart_is_attacked_or_has_nothing_to_subtract(safe):
    assert (
        set(safe)
        == {*BY_SUBGROUP, *OF_THE_NATION, *SMOOTHED, *WITHOUT_FIGURES}
        == {*MARTS} - {"counts"}
    )
    assert not [name for name in OF_THE_NATION if "dimension" in safe[name]]
    assert not [
        name for name in WITHOUT_FIGURES - {"method_options"} if len(figures(safe[name]).columns)
    ]


def test_a_mart_that_names_no_domains_is_not_shared(kinds):
    assert len(kinds.tables["counts"]) and query(kinds.path, "from shared.counts").empty


@pytest.mark.parametrize("mart", BY_SUBGROUP)
def test_the_shown_regions_leave_a_pool_that_could_itself_be_shown(kinds, safe, mart):
    sizes = query(
        kinds.path,
        "select survey_id, region, count(*) as women, list(distinct cluster_id) as clusters from facts.women "
        "where survey_id like 'GH%' group by all",
    ).set_index(["survey_id", "region"])
    rows = safe[mart].query("dimension == 'region'")
    rows = rows.assign(region=rows[BY_SUBGROUP[mart]], is_blank=figures(rows).isna().all(axis=1))
    assert rows.query("region == 'hamlet'").is_blank.all() and len(rows.query("region == 'hamlet'"))
    surveys = [name for name in KEYS[:3] if name in rows]
    for _, group in rows.groupby([name for name in KEYS if name in rows], dropna=False):
        if not (group.region == "hamlet").any():
            continue
        for survey_id in group[surveys].iloc[0]:
            pool = sizes.loc[survey_id].reindex(group.region[group.is_blank]).dropna()
            assert (
                len(pool) > 1
                and pool.women.sum() >= 25
                and len(set(np.concatenate(list(pool.clusters)))) > 1
            )


def test_the_timing_of_a_later_round_gives_no_blank_of_an_earlier_one_back(kinds, safe):
    islet = safe["sensitivity"].query("survey_id == 'GH2015' and category == 'islet'")
    is_moved = islet.choice == "interpolated"
    assert is_moved.any() and islet.cm.isna().equals(is_moved)
    assert (
        kinds.rows("sensitivity", survey_id="GH2015", category="islet", choice="interpolated")
        .cm.notna()
        .all()
    )
    assert safe["conclusions"].query("to_category == 'islet'").lowest.isna().all()
    assert safe["scenarios"].tfr_scenario.isna().all()  # Each takes Hamlet's indices.


def test_the_plan_by_faith_gives_nothing_of_the_woman_who_has_none(kinds, safe):
    counts = ["women", "married_women", "users", "births"]
    plan = safe["plans"].query("plan == 'by_faith'").set_index("year")
    left = (
        plan.query("category == 'all'")[counts]
        - plan.query("category != 'all'")[counts].groupby("year").sum()
    )
    truth = kinds.rows("plans", plan="by_faith", category="rest").set_index("year")[counts]
    assert (truth > 0).all(axis=None) and plan.query("category == 'rest'")[counts].isna().all(
        axis=None
    )
    # She is one woman in 8,348, and the rounding of the total alone is several times that.
    error = (left - truth).abs() / truth
    assert (error.median() > 0.9).all()


def test_the_counts_by_faith_give_nothing_of_her(safe):
    rows = safe["indicators"].query("survey_id == 'GH2015' and cases > 0")
    assert (rows.query("dimension == 'faith'").cases % 5 == 0).all()
    by_dimension = rows.pivot_table("cases", "indicator", "dimension", "sum")
    assert not (by_dimension.total - by_dimension.faith == 1)[
        ["proportion_married", "cpr_married"]
    ].any()


def test_shared_figures_are_rounded_as_dhs_rounds_them(kinds, safe):
    wanted = {"survey_id": "GH2015", "dimension": "total", "method": "bongaarts_1978"}
    exact = kinds.rows("indices", **wanted).iloc[0]
    [shown] = safe["indices"].merge(pd.DataFrame([wanted])).itertuples()
    assert (shown.cc, shown.tfr_observed, shown.i) == (0.822, 4.72, round(exact.i, 2))
    assert shown.cc_se == float(f"{exact.cc_se:.2g}") and shown.ci_se == float(f"{exact.ci_se:.2g}")
    users = [
        t.query("plan == 'by_faith' and year == 2030 and category == 'all'").users.item()
        for t in (kinds.tables["plans"], safe["plans"])
    ]
    assert users[1] == float(f"{users[0]:.3g}")
    for name, table in safe.items():
        values = figures(table).to_numpy().ravel()
        assert np.allclose(values, values.round(6), rtol=0, atol=1e-12, equal_nan=True), name
