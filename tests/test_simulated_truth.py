"""The pipeline against what the simulation is known to have done."""

import numpy as np
import pytest
from scipy.stats import ttest_rel

from proxfert.demo.simulation import ABORTION, BIRTH
from tests.support import build, edited, recode, write_all

LARGE = {"clusters": 150, "women_per_cluster": 40}
CHANGES = {
    "AA": {},
    "AB": {"mean_age_at_marriage": 24},
    "AC": {"contraceptive_use": 0.6},
    "AD": {"abortion_probability": 0.3},
    "AE": {"mean_amenorrhea_months": 16},
    "AG": {"mean_age_at_sterility": 36},
    "AH": {"premarital_activity": 0},
    "AI": {"premarital_activity": 0, "is_ever_married_sample": True},
}
ROUNDS = {
    "KE1": {"seed": 11, "year": 2000, "contraceptive_use": 0.15},
    "KE2": {"seed": 12, "year": 2010, "contraceptive_use": 0.55},
    "UG1": {"seed": 13, "year": 2000},
    "UG2": {"seed": 14, "year": 2005, "contraceptive_use": 0.35},
    "UG3": {"seed": 15, "year": 2010, "contraceptive_use": 0.4},
    "UG4": {"seed": 16, "year": 2015, "contraceptive_use": 0.5},
}
SETTINGS = """
abortion_calendar: {AJ2010: vcal_6}
custom_methods:
  reported_2015: {based_on: bongaarts_2015, abortion: reported}
"""


def with_calendar(survey):
    """The abortions in a calendar column, and no pregnancy history."""
    start = survey.women.v008.min() - 70
    calendars = np.full((len(survey.women), 80), " ")
    for months_ago, outcome, women in survey.lives.endings:
        if months_ago < 65:
            places = start + 80 - (survey.women.v008.to_numpy()[women] - months_ago)
            calendars[women, places - 1] = "A" if outcome == ABORTION else "M"
    women = survey.women.filter(regex="^(?!p3)")
    return edited(survey, women, v017=start, vcal_6=["".join(row) for row in calendars])


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("truth")
    surveys = {key: recode(**LARGE, **changes) for key, changes in (CHANGES | ROUNDS).items()}
    surveys["AJ"] = with_calendar(surveys["AA"])
    return build(folder, write_all(folder / "files", surveys), settings=SETTINGS)


def true_total_rate(survey, outcome):
    """Events over exposure, tallied month by month from the simulation's own records."""
    weights = survey.women.v005.to_numpy()
    events, months = np.zeros((2, 20))
    for months_ago, ending, women in survey.lives.endings:
        if ending == outcome and 1 <= months_ago <= 36:
            groups = (survey.lives.age_months - months_ago) // 60
            months += np.bincount(groups, weights, 20)
            events += np.bincount(groups[women], weights[women], 20)
    return 5 * sum(events[3:10] / (months[3:10] / 12))


def test_tfr_is_the_simulated_one(marts):
    truth = true_total_rate(recode(**LARGE), BIRTH)
    assert marts.index("AA2010").tfr_observed == pytest.approx(truth)


@pytest.mark.parametrize("survey_id", ["AA2010", "AJ2010"], ids=["history", "calendar"])
def test_reported_abortion_rate_is_the_simulated_one(marts, survey_id):
    row = marts.index(survey_id, "sheikh_stover")
    assert row.abortion_source == "reported"
    assert row.tar == pytest.approx(true_total_rate(recode(**LARGE), ABORTION))


def test_age_specific_indices_multiply_back_to_the_asfr(marts):
    wanted = {"survey_id": "AA2010", "dimension": "total"}
    ages = marts.rows("age_specific_indices", method="reported_2015", **wanted).sort_values(
        "age_group"
    )
    asfr = marts.rows("age_specific", **wanted).sort_values("age_group").asfr
    assert ages.ca.nunique() > 3
    assert ages[["cm", "cc", "ca", "ci", "fecundity"]].prod(axis=1).tolist() == pytest.approx(
        asfr.tolist()
    )


@pytest.mark.parametrize(("survey_id", "months"), [("AA2010", 10), ("AE2010", 16)])
def test_mean_amenorrhea_is_near_the_simulated_mean(marts, survey_id, months):
    row = marts.one("indicators", survey_id, indicator="mean_amenorrhea")
    # The simulation rounds durations up (+0.5), and DHS's formula adds 0.75 - 0.5 to their sum.
    assert row.estimate == pytest.approx(months + 0.75, abs=3 * row.se)


@pytest.mark.parametrize(
    ("survey_id", "index", "methods"),
    [
        ("AB2010", "cm", ["bongaarts_1978", "bongaarts_2015", "stover_1998"]),
        ("AC2010", "cc", ["bongaarts_1978", "bongaarts_2015", "stover_1998", "sheikh_stover"]),
        ("AD2010", "ca", ["sheikh_stover", "majumder_ram_2015", "haq_2019", "dash_nagdeve_2020"]),
        ("AE2010", "ci", ["bongaarts_1978", "majumder_ram_2015", "dash_nagdeve_2020"]),
        ("AG2010", "cs", ["stover_1998"]),
    ],
)
def test_a_determinant_turned_up_lowers_its_index(marts, survey_id, index, methods):
    for method in methods:
        before, after = marts.index("AA2010", method), marts.index(survey_id, method)
        assert after[index] < before[index] - 2 * after[f"{index}_se"], method


def test_ever_married_sample_recovers_the_rates_of_all_women(marts):
    whole, sample = marts.index("AH2010"), marts.index("AI2010")
    assert marts.rows("surveys", survey_id="AI2010").is_ever_married_sample.item()
    assert sample.tfr_observed == pytest.approx(whole.tfr_observed, abs=2 * whole.tfr_observed_se)
    assert sample.cm == pytest.approx(whole.cm, abs=0.03)
    assert sample.cc == pytest.approx(whole.cc)
    assert "never_married_unexposed" in marts.index("AI2010", "stover_1998")["flags"]
    assert (
        "total_factor_used"
        in marts.index("AI2010", dimension="asset_tercile", category="poor")["flags"]
    )
    assert (
        "total_factor_used"
        not in marts.index("AI2010", dimension="residence", category="urban")["flags"]
    )


@pytest.mark.parametrize("scheme", ["log_mean", "bongaarts_potter"])
def test_a_change_in_contraception_alone_is_put_there(marts, scheme):
    rows = marts.rows(
        "decomposition",
        comparison="time",
        to_survey_id="KE2010",
        dimension="total",
        method="bongaarts_1978",
        scheme=scheme,
    ).set_index("component")
    assert rows.share["contraception"] == pytest.approx(1, abs=0.2)
    assert rows.births["contraception"] < -10 * rows.births_se["contraception"]
    others = rows.loc[["exposure", "abortion", "postpartum", "sterility", "residual"]]
    assert (others.births.abs() <= 1.96 * others.births_se).all(), others


def test_time_comparisons_are_consecutive_and_first_to_latest(marts):
    rows = marts.rows("decomposition", comparison="time", country="Uganda")
    assert set(zip(rows.from_year, rows.survey_year, strict=True)) == {
        (2000, 2005), (2005, 2010), (2010, 2015), (2000, 2015),
    }  # fmt: skip


def test_gaps_are_against_the_first_category(marts):
    rows = marts.rows("decomposition", comparison="gap", to_survey_id="AA2010")
    assert set(rows.from_category) == {"urban", "North", "none", "poorest", "poor"}


def test_group_trend_is_a_paired_t_test(marts):
    first = [marts.index(key).cc for key in ("KE2000", "UG2000")]
    latest = [marts.index(key).cc for key in ("KE2010", "UG2015")]
    rows = marts.rows(
        "group_trends", country_group="Eastern Africa", method="bongaarts_1978", measure="cc"
    )
    row, test = rows.iloc[0], ttest_rel(latest, first)
    expected = [2, np.mean(first), np.mean(latest), test.statistic, test.pvalue]
    assert [row.countries, row.first_mean, row.latest_mean, row.t, row.p] == pytest.approx(expected)


def test_the_prevalence_needed_gives_the_target(marts):
    index, target = marts.index("AA2010"), marts.one("targets", "AA2010", method="bongaarts_1978")
    assert index.tfr_observed / index.cc * (
        1 - 1.08 * target.cpr_needed * index.e
    ) == pytest.approx(2.1)
    assert target.is_attainable


def test_asset_terciles_follow_status(marts):
    rows = marts.rows(
        "indicators", survey_id="AA2010", dimension="asset_tercile", indicator="proportion_married"
    )
    rows = rows.sort_values("category_code")
    assert rows.estimate.is_monotonic_decreasing
    assert (rows.cases / 6000).tolist() == pytest.approx([1 / 3] * 3, abs=0.04)
