"""Errors by subtraction equal those from really deleting each cluster and building again."""

import numpy as np
import pandas as pd
import pytest

from tests.support import build, edited, recode, write_all

pytestmark = pytest.mark.slow

STRATA = {1: 1, 2: 1, 3: 2, 4: 2, 5: 2, 6: 3}  # The last cluster is alone in its stratum.
LETTERS = dict(zip(STRATA, "GHJKLM", strict=True))
SETTINGS = """
methods: [bongaarts_1978, bongaarts_2015, stover_1998, haq_2019, rogers_stephenson_2018, sheikh_stover]
reference_categories: {education: none}
scenarios:
  own: {cpr_percent: 50, tar: 1}
  borrowed: {like: {dimension: education, category: none}}
"""


def survey(**changes):
    simulated = recode(clusters=6, women_per_cluster=250, **changes)
    women = simulated.women.drop(columns=["v190", *simulated.women.filter(regex="^v1[126]")])
    women["v025"] = (
        1 + women.v021 % 2
    )  # With any cluster gone, it is still no file of one residence.
    # Cluster 5 has no educated women, so that two domains of a gap differ in their clusters.
    return edited(
        simulated, women, v022=women.v021.map(STRATA), v106=women.v106.where(women.v021 != 5, 0)
    )


FIRST, SECOND = survey(seed=3), survey(seed=4, year=2015, contraceptive_use=0.5)


class Design:
    """One kind of jackknife, and a warehouse that holds each of its replicates as a survey.

    Country AA is whole. Each X loses a cluster of the first round, and each Y of the second.
    """

    def __init__(self, kind, folder):
        self.is_stratified = kind == "stratified"
        surveys = {"AA1": FIRST, "AA2": SECOND}
        for cluster, letter in LETTERS.items():
            surveys |= {f"X{letter}1": self.less(FIRST, cluster), f"X{letter}2": SECOND}
            surveys |= {f"Y{letter}1": FIRST, f"Y{letter}2": self.less(SECOND, cluster)}
        for code, strata in {"LA": {4: 4, 5: 5}, "LB": {4: 3, 5: 3}}.items():
            surveys[code] = edited(FIRST, v022=FIRST.women.v021.map(STRATA | {3: 1} | strata))
        settings = f"{SETTINGS}standard_errors: {kind}"
        self.marts = build(folder, write_all(folder / "files", surveys), settings=settings)

    def less(self, survey, cluster):
        women, n = survey.women[survey.women.v021 != cluster], self.in_stratum(cluster)
        scale = n / max(n - 1, 1) if self.is_stratified else 1
        return edited(
            survey, women, v005=women.v005 * np.where(women.v022 == STRATA[cluster], scale, 1)
        )

    def in_stratum(self, cluster):
        return list(STRATA.values()).count(STRATA[cluster])

    def variance(self, figures, column, side="X", lacking=()):
        """The plain jackknife counts the domain's clusters, and the stratified one all in the stratum."""
        clusters = [one for one in STRATA if self.is_stratified or one not in lacking]
        sizes = {
            one: self.in_stratum(one) if self.is_stratified else len(clusters) for one in clusters
        }
        return sum(
            (n - 1) / n * (figures(side + LETTERS[cluster], column) - figures("AA", column)) ** 2
            for cluster, n in sizes.items()
            if n > 1
        )

    def figures(self, table, keys, id_column, year, **wanted):
        def of(code, column):
            rows = self.marts.rows(table, **wanted, **{id_column: f"{code}{year}"})
            return rows.set_index(keys)[column].sort_index()

        return of


@pytest.fixture(scope="module", params=["jackknife", "stratified"])
def design(request, tmp_path_factory):
    return Design(request.param, tmp_path_factory.mktemp("errors"))


def assert_close(ours, expected):
    assert expected.notna().sum() > len(expected) / 4
    pd.testing.assert_series_equal(ours, np.sqrt(expected), check_names=False, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize(
    ("table", "keys", "wanted"),
    [
        ("indices", ["method"], {}),
        ("age_specific", ["age_group"], {}),
        ("age_specific_indices", ["method", "age_group"], {}),
        ("inhibiting_effects", ["method", "determinant"], {}),
        ("targets", ["method"], {}),
        ("indicators", ["indicator"], {}),
        ("method_mix", ["population", "contraceptive"], {}),
        ("scenarios", ["method"], {"scenario": "own"}),
    ],
)
@pytest.mark.parametrize(("category", "lacking"), [("total", []), ("primary", [5])])
def test_every_error_is_the_jackknife(design, table, keys, wanted, category, lacking):
    figures = design.figures(table, keys, "survey_id", 2010, category=category, **wanted)
    errors = [name for name in design.marts.tables[table] if name == "se" or name.endswith("_se")]
    assert errors
    for error in errors:
        column = error.removesuffix("_se") if error != "se" else "estimate"
        assert_close(figures("AA", error), design.variance(figures, column, lacking=lacking))


KEYS = ["method", "scheme", "component"]


@pytest.mark.parametrize("column", ["births", "proportional_change", "share"])
def test_a_gap_drops_each_cluster_from_both_sides(design, column):
    gap = design.figures(
        "decomposition", KEYS, "to_survey_id", 2010, comparison="gap", to_category="primary"
    )
    assert_close(gap("AA", f"{column}_se"), design.variance(gap, column))


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("age_decomposition", ["age_group", "method", "component"]),
        ("order_decomposition", ["birth_order"]),
    ],
)
def test_the_parts_by_age_and_order_drop_each_cluster_from_both_sides(design, table, keys):
    gap = design.figures(table, keys, "to_survey_id", 2010, comparison="gap", to_category="primary")
    assert_close(gap("AA", "births_se"), design.variance(gap, "births"))


def test_a_borrowed_index_drops_each_cluster_from_both_sides(design):
    figures = design.figures(
        "scenarios", ["method"], "survey_id", 2010, category="primary", scenario="borrowed"
    )
    assert_close(figures("AA", "births_se"), design.variance(figures, "births"))


@pytest.mark.parametrize(
    ("table", "column", "wanted"),
    [
        *(
            ("decomposition", name, {"dimension": "total"})
            for name in ("births", "proportional_change", "share")
        ),
        ("gap_changes", "change", {"to_category": "primary"}),
    ],
)
def test_a_change_adds_the_variances_of_its_two_surveys(design, table, column, wanted):
    change = design.figures(table, KEYS, "to_survey_id", 2015, **wanted)
    assert_close(
        change("AA", f"{column}_se"), sum(design.variance(change, column, side) for side in "XY")
    )


def test_strata_of_one_cluster_count_as_one_stratum(design):
    lone, pooled = (design.marts.index(key).tfr_observed_se for key in ("LA2010", "LB2010"))
    assert lone == pytest.approx(pooled)


def test_a_stratum_with_one_cluster_gets_a_finding(design):
    assert bool(design.marts.findings("AA2010", "lone_cluster_strata")) == design.is_stratified
