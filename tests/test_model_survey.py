"""The figures that The DHS Program published for its model survey, and those of DHS.rates."""

import shutil
import zipfile

import pandas as pd
import pyreadstat
import pytest

from tests.sources import cases
from tests.support import INDICES, Marts, build, query, run, shared

SCENARIOS = """
scenarios:
  more_use: {cpr_percent: 40}
  short: {insusceptibility_months: 6}
  as_the_richest: {like: {dimension: wealth_quintile, category: richest, determinants: [contraception]}}
  half_of_need: {unmet_need_met_percent: 50}
  long_acting: {cpr_percent: 40, method_mix: {implants: 50, injectables: 30, pill: 20}}
plans:
  by_2030: {survey: ZZ2015, target_tfr: 3.5, year: 2030, by: region, women: {2015: 1800000, 2030: 2600000}}
  nearer: {survey: ZZ2015, target_tfr: 4, year: 2030, by: region, women: {2030: 2600000}}
"""
PLACES = {"total": "total", "urban": "residence", "rural": "residence"}


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    return build(tmp_path_factory.mktemp("model"), shared(), settings=SCENARIOS)


def indicator(marts, name, category="total", survey_id="ZZ2015"):
    return marts.one("indicators", survey_id, PLACES[category], category=category, indicator=name)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("tfr", "4.718 3.508 5.703"),
        ("proportion_married", "0.632 0.501 0.739"),
        ("cpr_married", "0.175 0.257 0.130"),
        ("mcpr_married", "0.162 0.233 0.122"),
        ("median_amenorrhea", "9.7 8.9 10.2"),
        ("median_abstinence", "16.9 15.2 18.7"),
        ("median_insusceptibility", "17.7 16.0 19.0"),
        ("mean_amenorrhea", "11.3"),
        ("mean_abstinence", "17.3"),
        ("mean_insusceptibility", "18.1"),
        ("unmet_need_spacing_married", "0.164 0.166 0.164"),
        ("unmet_need_limiting_married", "0.085 0.089 0.083"),
        ("unmet_need_married", "0.250 0.255 0.246"),
        ("wanted_tfr", "4.3 3.2 5.1"),
        ("median_birth_interval", "36.1 37.6 35.5"),
        ("interval_under_18_months", "0.045 0.058 0.040"),
        ("interval_18_to_23_months", "0.118 0.102 0.126"),
        ("median_age_first_birth_20_49", "19.5 20.0 19.2"),
        ("median_age_first_birth", "19.5 19.8 19.3"),
        ("begun_childbearing", "0.279 0.197 0.359"),
    ],
)
def test_indicator_matches_dhs_report_to_the_printed_digit(marts, name, printed):
    for category, text in zip(PLACES, printed.split(), strict=False):
        assert f"{indicator(marts, name, category).estimate:.{len(text.split('.')[1])}f}" == text


def test_tfr_standard_errors_match_dhs_report(marts):
    assert [round(indicator(marts, "tfr", place).se, 3) for place in PLACES] == [
        0.217,
        0.305,
        0.144,
    ]


def test_median_breastfeeding_is_near_dhs_report_which_treats_twins_differently(marts):
    ours = [indicator(marts, "median_breastfeeding", place).estimate for place in PLACES]
    assert ours == pytest.approx([19.2, 17.0, 20.5], abs=0.3)


@pytest.mark.parametrize(
    ("category", "measure", "digits", "printed"),
    [
        ("total", "asfr", 3, [119, 207, 216, 188, 125, 60, 28]),
        ("urban", "asfr", 3, [77, 159, 169, 143, 82, 48, 24]),
        ("rural", "asfr", 3, [163, 258, 248, 219, 153, 70, 31]),
        ("total", "proportion_married", 3, [173, 548, 798, 876, 853, 834, 828]),
    ],
)
def test_age_schedule_matches_dhs_report(marts, category, measure, digits, printed):
    ages = marts.rows("age_specific", survey_id="ZZ2015", category=category).sort_values(
        "age_group"
    )
    assert (ages[measure] * 10**digits).round().tolist() == printed


@pytest.mark.parametrize(
    ("method", "figures"),
    {
        "bongaarts_1978": [0.6740, 0.8218, 1, 0.5464, 1, 4.6306, 0.2514],
        "bongaarts_2015": [0.8617, 0.7800, 1, 0.5464, 1, 5.6402, 0.1626],
        "stover_1998": [0.7271, 0.7514, 1, 0.5464, 0.8821],
        "majumder_ram_2015": [0.6740, 0.8323, 0.9834, 0.5525, 1, 4.6631, 0.2298],
        "haq_2019": [0.6740, 0.8575, 0.9632, 0.5464, 1, 4.6540, 0.2416],
        "dash_nagdeve_2020": [0.5233, 0.8218, 1, 0.6356, 1, 4.1828, 0.2238],
        "rogers_stephenson_2018": [0.8611, 0.8087, 0.9088, 0.5464, 1, 5.2907, 0.1562],
        "sheikh_stover": [0.8851, 0.8350, 1, 0.6457, 0.4193, 4.2025, 0.2330],
    }.items(),
)
def test_method_matches_a_separate_implementation_to_four_decimals(marts, method, figures):
    row = marts.index("ZZ2015", method)
    assert [round(row[name], 4) for name in (*INDICES, "tfr_predicted", "tfr_predicted_se")][
        : len(figures)
    ] == figures


def test_every_domain_and_method_has_its_errors(marts):
    survey = marts.rows("surveys", survey_id="ZZ2015").iloc[0]
    assert (survey.women, survey.clusters, survey.is_ever_married_sample) == (8348, 217, False)
    indices = marts.rows("indices", survey_id="ZZ2015")
    assert len(indices) == 8 * (1 + 2 + 4 + 3 + 5 + 3)
    assert (
        indices[[f"{name}_se" for name in (*INDICES, "tfr_predicted", "tf_implied")]]
        .notna()
        .all(axis=None)
    )
    assert marts.rows("decomposition", to_survey_id="ZZ2015").births_se.notna().all()
    assert "ca_capped" in marts.index("ZZ2015", "dash_nagdeve_2020")["flags"]
    assert "other modern method" in marts.findings("ZZ2015", "fallback_effectiveness")


@pytest.mark.parametrize(
    ("survey_id", "tfrs", "se"),
    [("AW2015", [4.011, 3.197, 4.573], 0.142), ("EM2014", [2.404, 1.654, 2.562], 0.112)],
)
def test_extract_gives_the_tfr_of_dhs_rates_and_names_what_it_lacks(marts, survey_id, tfrs, se):
    rows = [indicator(marts, "tfr", place, survey_id) for place in PLACES]
    assert [round(row.estimate, 3) for row in rows] == tfrs
    assert round(rows[0].se, 3) == se
    index = marts.index(survey_id)
    assert index[["cm", "cc", "ci", "tfr_predicted"]].isna().all()
    assert {"missing_v502", "missing_v312", "missing_v405"} <= set(index["flags"].split(","))


def test_asset_score_correlates_with_the_dhs_wealth_score(marts, tmp_path):
    path = zipfile.ZipFile(shared("ZZHR62DT.ZIP")).extract("ZZHR62FL.DTA", tmp_path)
    households, _ = pyreadstat.read_dta(path)
    loadings = marts.rows("asset_loadings", survey_id="ZZ2015")
    score = sum(
        row.points * (households[row.variable] == int(row.asset.partition("=")[2] or 1))
        for row in loadings.itertuples()
    )
    assert loadings.variable.nunique() == 17
    assert score.astype(float).corr(households.hv271.astype(float)) > 0.95
    assert loadings.set_index("asset").loading["electricity"] > 0


def test_the_same_survey_as_words_in_a_csv_has_the_same_codes(marts, here):
    path = zipfile.ZipFile(shared("ZZIR62DT.ZIP")).extract("ZZIR62FL.DTA", here)
    codes = [
        "v025",
        "v106",
        "v190",
        "v213",
        "v302a",
        "v312",
        "v313",
        "v405",
        "v501",
        "v502",
        "v536",
        "v613",
        "v623",
        "v626a",
        "b6_02",
        "m4_1",
        "b5_01",
    ]
    words, _ = pyreadstat.read_dta(
        path, usecols=[*codes, "v000", "v005", "v008", "v011", "b3_01"], apply_value_formats=True
    )
    words.to_csv("words.csv", index=False)
    run("ingest", "words.csv")
    sql = f"select {', '.join(codes)} from raw.women where survey_id = 'ZZ2015' order by row_number"
    pd.testing.assert_frame_equal(query("proxfert.duckdb", sql), query(marts.path, sql))


def test_the_women_are_described_as_by_a_separate_implementation(marts):
    printed = {
        "mean_children_ever_born": "2.769",
        "mean_children_ever_born_40_49": "5.679",
        "median_age_first_marriage": "18.16",
        "median_age_first_marriage_20_49": "18.45",
        "mean_age_first_marriage": "18.19",
        "median_age_first_sex": "16.53",
        "married_by_18": "0.362",
        "married_by_18_20_49": "0.457",
        "knows_any_method": "0.960",
        "cpr_all": "0.237",
        "traditional_married": "0.0135",
        "recent_sex_married": "0.596",
        "ever_terminated": "0.088",
    }
    digits = {name: len(text.split(".")[1]) for name, text in printed.items()}
    assert {
        name: f"{indicator(marts, name).estimate:.{digits[name]}f}" for name in printed
    } == printed


def test_scenarios_match_a_separate_implementation(marts):
    def scenario(name, **wanted):
        row = marts.one("scenarios", "ZZ2015", scenario=name, method="bongaarts_1978", **wanted)
        return (
            row[["tfr_now", "tfr_scenario", "births", "births_se"]].astype(float).round(3).tolist()
        )

    half = marts.one("scenarios", "ZZ2015", scenario="half_of_need", method="bongaarts_1978")
    assert round(half.tfr_scenario, 4) == 4.1117
    # The separate figures for these take 1.08 for added use, which is the low end of the range.
    assert [
        round(
            marts.one(
                "scenarios", "ZZ2015", scenario=name, method="bongaarts_1978"
            ).tfr_scenario_lowest,
            3,
        )
        for name in ("more_use", "half_of_need", "long_acting")
    ] == [3.408, 3.990, 3.335]
    assert scenario("more_use")[2:] == pytest.approx([-1.310 / 1.2, 0.096 / 1.2], abs=1e-3)
    assert scenario("short")[1] == 7.049
    assert scenario("as_the_richest", dimension="wealth_quintile", category="poorest")[:2] == [
        5.952,
        5.040,
    ]


@pytest.mark.slow
def test_a_short_history_has_its_birth_orders_and_no_life_table(here):
    run("ingest", cases.write("five_year_history", here, "make_cases"), "--survey-id", "short")
    marts = build(here, shared("ZZIR62DT.ZIP"), settings="rate_window_months: 60")
    short, whole = (
        marts.rows("indicators", survey_id=key, dimension="total").set_index("indicator").estimate
        for key in ("short", "ZZ2015")
    )
    assert short.filter(like="order").tolist() == pytest.approx(whole.filter(like="order").tolist())
    medians = [
        "starting_age",
        "spacing_months",
        "stopping",
        "median_birth_interval",
        "median_age_first_birth",
    ]
    assert short[medians].isna().all() and whole[medians].notna().all()


@pytest.mark.slow
def test_stratified_errors_match_the_survey_package_of_r(marts, here):
    """No other setting changes, so this one alone must make the results again."""
    shutil.copy(marts.path, here)
    (here / "proxfert.yml").write_text(f"{SCENARIOS}standard_errors: stratified")
    assert "from the stratified jackknife" in run("build").stdout
    stratified = Marts("proxfert.duckdb")
    names = ("proportion_married", "cpr_married", "mean_children_ever_born")
    assert [round(indicator(stratified, name).se, 5) for name in names] == [
        0.01749,
        0.00928,
        0.06954,
    ]
    assert set(stratified.tables["method_options"].standard_errors) == {"stratified"}


def test_a_survey_has_its_fieldwork_dates_and_label(marts):
    row = marts.rows("surveys", survey_id="ZZ2015").iloc[0]
    months = query(
        marts.path, "select distinct v008 from raw.women where survey_id = 'ZZ2015'"
    ).v008
    assert [
        12 * (day.year - 1900) + day.month for day in (row.fieldwork_start, row.fieldwork_end)
    ] == [
        months.min(),
        months.max(),
    ]
    assert (row.label, row.programme, row.standard_errors) == ("2015", "DHS", "jackknife")


@pytest.mark.parametrize(
    ("contraceptive", "printed", "episodes"),
    [
        ("pill", [3.1, 5.6, 9.4, 3.0, 26.9, 6.0], 678),
        ("all", [1.6, 4.4, 10.4, 3.4, 24.2, 5.7], 2697),
    ],
)
def test_discontinuation_matches_dhs_report(marts, contraceptive, printed, episodes):
    rows = marts.rows("discontinuation", survey_id="ZZ2015", contraceptive=contraceptive)
    reasons = ["failure", "wants_pregnancy", "side_effects", "other", "any", "switched"]
    assert (100 * rows.set_index("reason").rate[reasons]).round(1).tolist() == printed
    assert set(rows.episodes.round()) == {episodes}


def test_measured_effectiveness_matches_a_separate_implementation(marts):
    pill = marts.rows("measured_effectiveness", survey_id="ZZ2015", contraceptive="pill").iloc[0]
    assert (round(pill.failure_rate, 4), round(pill.effectiveness, 3)) == (0.0349, 0.978)


def test_past_fertility_matches_a_separate_implementation(marts):
    past = marts.rows("past_fertility", survey_id="ZZ2015").set_index("years_ago")
    assert past.tfr_15_34[[1, 2, 3, 7]].round(3).tolist() == [4.053, 3.394, 3.487, 5.003]
    assert round(past.tfr_15_34_se[1], 3) == 0.190


def test_the_calendar_agrees_with_the_other_answers(marts):
    for check, start in {
        "births": "0 of 6,732",
        "current_status": "For 0 of",
        "reasons": "28 of 741",
    }.items():
        assert marts.findings("ZZ2015", f"calendar_{check}").startswith(start)


def test_a_plan_matches_a_separate_implementation(marts):
    rows = marts.rows("plans", plan="by_2030", year=2030).set_index("category")
    nation, first = rows.loc["all"], rows.loc["region 1"]
    assert (round(nation.need_met, 4), round(nation.need_met_se, 4)) == (1.0029, 0.1306)
    counts = nation.filter(regex="^(added_users|births_averted)").astype(float).round()
    assert counts.tolist() == [410_914, 69_891, 342_428, 528_318, 99_729]
    assert (round(first.tfr, 3), round(first.added_users)) == (4.075, 149_470)
    nearer = marts.rows("plans", plan="nearer", year=2030, category="all").iloc[0]
    assert "beyond_unmet_need" in nation["flags"] and "beyond_unmet_need" not in nearer["flags"]


def test_past_protection_by_the_calendar_matches_a_separate_implementation(marts):
    found = query(marts.path, "from estimates.est_past_protection where survey_id = 'ZZ2015'")
    assert round(found.set_index("table_name").k["who"], 4) == 0.5782
