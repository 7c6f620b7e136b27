"""The pipeline against what the simulation is known to have done."""

import numpy as np
import pytest
from scipy.stats import ttest_rel

from benchmarks.worlds import total_rate
from proxfert.demo.simulation import ABORTION, BIRTH, MISCARRIAGE
from tests.support import build, edited, recode, write_all
from tests.writers import with_calendar

pytestmark = pytest.mark.slow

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
scenarios:
  as_now: {like: {dimension: total, category: total}}
  more_use: {cpr_percent: 60, effectiveness: 0.9}
  everyone_uses: {cpr_percent: 100}
  abortion: {tar: 1, insusceptibility_months: 6}
  like_town: {like: {dimension: residence, category: Urban, determinants: [exposure, contraception]}}
  nowhere: {like: {dimension: region, category: Atlantis}}
  use_of_ac: {cpr_percent: USE}
custom_methods:
  reported_2015: {based_on: bongaarts_2015, abortion: reported}
"""
# Round figures. In 2000 the nation's Cc is 0.784 and its Ci 0.625; the towns' are 0.568 and 0.8.
BY_HAND = """country,year,residence,tfr,cm,cpr_percent,effectiveness,insusceptibility_months
Nowhere,2000,,5,0.8,25,0.8,13.5
Nowhere,2000,urban,4,0.6,50,0.8,6.5
Nowhere,2000,rural,6,0.9,50,0.8,6.5
Nowhere,2010,urban,3,0.6,50,0.8,6.5
Nowhere,2010,rural,3.75,0.6,50,0.8,1.5
"""
NOWHERE = "hand:Nowhere:2000"


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("truth")
    surveys = {key: recode(**LARGE, **changes) for key, changes in (CHANGES | ROUNDS).items()}
    surveys["AJ"] = with_calendar(surveys["AA"])
    surveys["AK"] = recode(**LARGE, contraceptive_use=0.9, sterilized_share_of_users=1)
    # DHS gives the all-women factor by single years of age, which a life table by single years needs.
    whole, married = surveys["AH"].women, surveys["AI"].women
    factors = 100 / (whole.v502 > 0).groupby((whole.v008 - whole.v011) // 12).mean()
    surveys["AL"] = edited(
        surveys["AI"], awfactt=((married.v008 - married.v011) // 12).map(factors).round()
    )
    # Its regions come in another order, so that its first is not the one of the round before.
    surveys["KE2"] = edited(surveys["KE2"], labels={"v024": {1: "Coast", 2: "North", 3: "New"}})
    surveys |= {f"GH{year}": recode(clusters=30, year=year) for year in (2000, 2010)}
    (files := write_all(folder / "files", surveys)).joinpath("hand.csv").write_text(BY_HAND)
    more_use = surveys["AC"]
    settings = SETTINGS.replace("USE", f"{100 * true_use(more_use):.2f}")
    settings += f"target_tfr: [2.1, {true_total_rate(more_use, BIRTH):.2f}]"
    return build(folder, files, settings=settings)


def true_total_rate(survey, outcome):
    return total_rate(survey.lives, survey.women.v005, outcome)


def true_use(survey):
    is_married = survey.lives.is_married
    return np.average(survey.lives.method[is_married] > 0, weights=survey.women.v005[is_married])


def test_tfr_is_the_simulated_one(marts):
    truth = true_total_rate(recode(**LARGE), BIRTH)
    assert marts.index("AA2010").tfr_observed == pytest.approx(truth)


@pytest.mark.parametrize("survey_id", ["AA2010", "AJ2010"], ids=["history", "calendar"])
def test_reported_abortion_rate_is_the_simulated_one(marts, survey_id):
    row = marts.index(survey_id, "sheikh_stover")
    assert row.abortion_source == "reported"
    assert row.tar == pytest.approx(true_total_rate(recode(**LARGE), ABORTION))


def test_abortion_lowers_the_rate_at_each_age_and_leaves_fecundity_as_it_was(marts):
    def t_of(table, column, **wanted):
        one, other = (
            marts.rows(table, survey_id=key, dimension="total", **wanted).set_index("age_group")
            for key in ("AA2010", "AD2010")
        )
        errors = np.hypot(one[f"{column}_se"], other[f"{column}_se"])
        return ((other[column] - one[column]) / errors)[["20-24", "25-29", "30-34", "35-39"]]

    assert (t_of("age_specific", "asfr") < -2).all()
    assert (t_of("age_specific_indices", "ca", method="reported_2015") < -2).all()
    assert (t_of("age_specific_indices", "fecundity", method="reported_2015").abs() < 2).all()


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
        "factor_borrowed"
        in marts.index("AI2010", dimension="asset_tercile", category="poor")["flags"]
    )
    assert (
        "factor_borrowed"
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
    assert (others.births.abs() <= others.t_95 * others.births_se).all(), others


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


def test_the_prevalence_needed_is_that_worked_by_hand(marts):
    target = marts.one("targets", NOWHERE, target_tfr=2.1)
    assert round(target.cpr_needed, 4) == 0.7763 and target.is_attainable


def test_targets_and_scenarios_come_near_women_who_really_used_more(marts):
    before, after = recode(**LARGE), recode(**LARGE, **CHANGES["AC"])
    tfr = true_total_rate(after, BIRTH)
    target = marts.one("targets", "AA2010", method="bongaarts_1978", target_tfr=round(tfr, 2))
    # The studies' formula asks for somewhat too few, which is why plans do not use it.
    assert 0.7 < (target.cpr_needed - target.cpr_now) / (true_use(after) - true_use(before)) < 1
    row = scenario(marts, "use_of_ac")
    assert row.tfr_scenario_lowest < tfr < row.tfr_scenario_highest


def test_asset_terciles_follow_status(marts):
    rows = marts.rows(
        "indicators", survey_id="AA2010", dimension="asset_tercile", indicator="proportion_married"
    )
    rows = rows.sort_values("category_code")
    assert rows.estimate.is_monotonic_decreasing
    assert (rows.cases / 6000).tolist() == pytest.approx([1 / 3] * 3, abs=0.04)


def weighted_median_age(ages, weights):
    """The age by which half had the event, with each year of age spread evenly."""
    years = np.arange(8, 50)
    reached = [weights[ages < year].sum() / weights.sum() for year in years]
    return np.interp(0.5, reached, years)


def true_indicators(survey):
    lives, weights = survey.lives, survey.women.v005.to_numpy()
    age, is_using, married = lives.age_months // 12, lives.method > 0, lives.is_married
    ended = {
        (outcome, months): sum(
            np.bincount(women, minlength=len(age))
            for ago, ending, women in lives.endings
            if ending == outcome and ago < months
        )
        for outcome in (BIRTH, MISCARRIAGE, ABORTION)
        for months in (60, 999)
    }
    pregnancies = weights @ sum(ended[outcome, 60] for outcome in (BIRTH, MISCARRIAGE, ABORTION))

    def mean(values, among=age > 0):
        return np.average(values[among], weights=weights[among])

    def median(ages, youngest):
        return weighted_median_age(ages[age >= youngest], weights[age >= youngest])

    return {
        "mean_children_ever_born": mean(ended[BIRTH, 999]),
        "mean_children_ever_born_40_49": mean(ended[BIRTH, 999], age >= 40),
        "median_age_first_marriage": median(lives.age_at_marriage, 25),
        "median_age_first_marriage_20_49": median(lives.age_at_marriage, 20),
        "median_age_first_sex": median(lives.age_at_first_sex, 25),
        "mean_age_first_marriage": mean(
            np.floor(lives.age_at_marriage), (married | lives.is_widow) & (age >= 25)
        ),
        "married_by_18": mean(lives.age_at_marriage < 18, age // 5 == 4),
        "married_by_18_20_49": mean(lives.age_at_marriage < 18, age >= 20),
        "knows_any_method": mean(lives.has_used | married),
        "cpr_all": mean(is_using),
        "traditional_married": mean(lives.method == 8, married),
        "recent_sex_married": mean(lives.is_active, married),
        "ever_terminated": mean(ended[MISCARRIAGE, 999] + ended[ABORTION, 999] > 0),
        "stillbirth_share": 0,
        "miscarriage_share": weights @ ended[MISCARRIAGE, 60] / pregnancies,
        "abortion_share": weights @ ended[ABORTION, 60] / pregnancies,
        "reported_tar": true_total_rate(survey, ABORTION),
    }


def test_the_women_are_described_as_they_were_simulated(marts):
    truth = true_indicators(recode(**LARGE))
    ours = marts.rows("indicators", survey_id="AA2010", dimension="total").set_index("indicator")
    assert ours.estimate[list(truth)].to_dict() == pytest.approx(truth)


@pytest.mark.parametrize(
    "name",
    [
        "mean_children_ever_born",
        "cpr_all",
        "married_by_18",
        "median_age_first_marriage_20_49",
        "tfr_order_1",
        "starting_age",
        "spacing_months",
        "stopping",
        "median_age_first_birth",
        "begun_childbearing",
    ],
)
def test_an_ever_married_sample_describes_all_women(marts, name):
    whole, sample = (marts.one("indicators", key, indicator=name) for key in ("AH2010", "AL2010"))
    assert sample.estimate == pytest.approx(whole.estimate, abs=whole.se)


@pytest.mark.parametrize(
    ("survey_id", "moved"), [("AB2010", "starting_age"), ("AE2010", "spacing_months")]
)
def test_later_marriage_shows_as_starting_and_longer_amenorrhea_as_spacing(marts, survey_id, moved):
    for name in ("starting_age", "spacing_months", "stopping"):
        one, other = (marts.one("indicators", key, indicator=name) for key in ("AA2010", survey_id))
        t = (other.estimate - one.estimate) / np.hypot(one.se, other.se)
        assert t > 4 if name == moved else abs(t) < 2, name


def test_a_median_age_that_the_youngest_have_not_reached_is_omitted(marts):
    row = marts.one("indicators", "AB2010", indicator="median_age_first_marriage_20_49")
    assert np.isnan(row.estimate) and "median_not_reached" in row["flags"]


def test_the_method_mix_is_the_simulated_one(marts):
    survey = recode(**LARGE)
    for population, among in (("all", survey.women.v005 > 0), ("married", survey.lives.is_married)):
        row = marts.one("method_mix", "AA2010", population=population, contraceptive="injectables")
        truth = np.average(survey.lives.method[among] == 3, weights=survey.women.v005[among])
        assert row.share == pytest.approx(truth)


def test_reported_abortions_are_not_passed_over_in_silence(marts):
    assert "reported_abortion_not_used" in marts.index("AA2010")["flags"]
    assert "reported_abortion_not_used" not in marts.index("AA2010", "sheikh_stover")["flags"]
    finding = marts.findings("AA2010", "reported_abortion_not_used")
    assert f"{true_total_rate(recode(**LARGE), ABORTION):.2f}" in finding
    assert "abortion: reported" in finding


def test_a_gap_that_passes_from_marriage_to_postpartum_changes_by_those(marts):
    """In 2000 the villages' 2 more births are all of marriage, and in 2010 their 0.75 all of postpartum."""
    rows = marts.rows("gap_changes", country="Nowhere", scheme="log_mean").set_index("component")
    assert rows.change[["exposure", "contraception", "postpartum", "total"]].tolist() == (
        pytest.approx([-2, 0, 0.75, -1.25])
    )


def test_between_two_samples_that_are_alike_no_gap_changes_and_the_variance_doubles(marts):
    wanted = {"to_survey_id": "GH2010", "to_category": "rural", "scheme": "log_mean"}
    changes, gaps = (
        marts.rows(table, method="stover_1998", **wanted, **more)
        .set_index("component")
        .sort_index()
        for table, more in (("gap_changes", {}), ("decomposition", {"comparison": "gap"}))
    )
    assert changes.change.tolist() == pytest.approx([0] * 7, abs=1e-9)
    assert (changes.change_se**2).tolist() == pytest.approx((2 * gaps.births_se**2).tolist())


def test_one_published_abortion_rate_gives_no_change_in_a_gap(marts):
    rows = marts.rows("gap_changes", to_survey_id="KE2010", to_category="richest")
    null = rows[rows.change.isna()]
    assert set(zip(null.method, null.component, strict=True)) == {("bongaarts_2015", "abortion")}


def test_a_change_in_a_gap_keeps_to_the_same_two_categories(marts):
    wanted = {"method": "bongaarts_1978", "scheme": "log_mean", "component": "total"}
    [row] = marts.rows(
        "gap_changes", to_survey_id="KE2010", dimension="region", **wanted
    ).itertuples()
    assert (row.from_category, row.to_category) == ("Coast", "North")
    for survey_id, births in (("KE2000", row.from_births), ("KE2010", row.to_births)):
        north, coast = (
            marts.index(survey_id, dimension="region", category=name) for name in ("North", "Coast")
        )
        assert births == pytest.approx(north.tfr_observed - coast.tfr_observed)


def scenario(marts, name, survey_id="AA2010", method="bongaarts_1978", **wanted):
    return marts.one("scenarios", survey_id, scenario=name, method=method, **wanted)


def test_scenarios_are_those_worked_by_hand(marts):
    expected = {"as_now": 5, "more_use": 3.0485, "abortion": 5.9369, "like_town": 2.7168}
    rows = {name: scenario(marts, name, NOWHERE) for name in expected}
    assert {name: round(row.tfr_scenario, 4) for name, row in rows.items()} == expected
    ends = rows["more_use"][["tfr_scenario_lowest", "tfr_scenario_highest"]]
    assert [round(end, 4) for end in ends] == [2.6582, 3.4821]
    assert marts.tables["scenarios"]["flags"].str.contains("not_a_forecast").all()


def test_a_scenario_that_cannot_be_has_no_result_and_says_why(marts):
    assert "impossible_scenario" not in scenario(marts, "more_use")["flags"]
    for row, flag in (
        (scenario(marts, "more_use", method="stover_1998"), "needs_1978_model"),
        (scenario(marts, "everyone_uses", "AK2010"), "impossible_scenario"),
        (scenario(marts, "nowhere"), "category_not_found"),
    ):
        assert np.isnan(row.tfr_scenario) and flag in row["flags"]
    assert "Atlantis" in " ".join(marts.rows("data_quality", check="unused_setting").detail)
