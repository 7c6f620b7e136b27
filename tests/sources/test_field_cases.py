"""Surveys whose own codes and layouts would give wrong figures if they were read as the standard ones."""

import numpy as np
import pytest

from tests.sources import cases
from tests.support import ROOT, Marts, query, run, shared

pytestmark = pytest.mark.slow

FIELD = "make_field_cases"
BY_OWN_ID = [
    *("injectables_under_two_letters", "husband_away_under_its_own_letter"),
    *("miscarriage_under_another_letter", "amulets"),
]
BY_NAME = ["ideal_number_cleaned", "mics_through_r_factors", "modules_as_dbf"]
SETTINGS = """
methods: [bongaarts_1978, bongaarts_2015, stover_1998, mine]
custom_methods: {mine: {based_on: bongaarts_1978, effectiveness: mine}}
effectiveness_tables: {mine: {kind_unknown: 0.5, other: 0.5}}
abortion_calendar: {PK2017: vcal_6, TJ2017: vcal_6}
standard_errors: stratified
plans: {peru: {survey: own_need, target_tfr: 4.2, year: 2030, women: {2015: 1800000}}}
scenarios: {half: {unmet_need_met_percent: 50}}
"""
TABLE = "country,year,method,tfr,cm,cc,insusceptibility_months\n" + "".join(
    f"{name},2018,bongaarts_2015,3,0.7,0.6,8\n" for name in ("Mongolia", "USA", "Atlantis")
)


def own_shapes(women):
    """The model survey's women, as other surveys would have coded them."""
    survey = cases.maker().survey
    use, reasons = women.vcal_1, women.vcal_2
    is_marked = women.index % 2 == 0
    outcomes = use.str.replace(r"[^ BPT]", "0", regex=True)
    return {
        "clean": women,
        "VN1997": survey(women, "VNT", 1997).assign(vcal_1=use.str.replace("0", "à")),
        "BD2004": survey(women, "BD4", 2004).assign(
            vcal_1=use.mask(is_marked, use.str.replace("0", "H"))
        ),
        "EG2005": survey(women, "EG4", 2005).assign(vcal_1=use.str.replace("111", "ZZ1")),
        "KE2014": survey(women, "KE6", 2014).assign(
            vcal_1=use.str.replace("N", "Q"), vcal_2=reasons.str.replace("W", "J")
        ),
        "TJ2017": survey(women, "TJ7", 2017).assign(
            vcal_6=[months.replace("T", "CA"[n % 2]) for n, months in enumerate(outcomes)]
        ),
        "CO2009": survey(women, "CO5", 2009).assign(v008=lambda own: own.v008 + 6),
        "LB2013": survey(women, "LB6", 2013),
        "own_need": women.drop(columns="v626a").assign(v626=women.v626a),
        "many_ideals": women.assign(v613=women.v613.mask(women.index % 4 == 0, 96)),
        "many_ideals_cleaned": women.assign(
            v613=women.v613.mask((women.index % 4 == 0) | (women.v613 > 90))
        ),
    }


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("field")
    (root / "proxfert.yml").write_text(SETTINGS)
    options = ["--warehouse", root / "w.duckdb", "--config", root / "proxfert.yml"]
    said = run("ingest", *(cases.write(name, root, FIELD) for name in BY_OWN_ID), *options).stderr
    for name in BY_NAME:
        run("ingest", cases.write(name, root, FIELD), "--survey-id", name, *options)
    maker, (women, labels) = cases.maker(), cases.model_survey()
    for key, own in own_shapes(women).items():
        path = root / f"{key}.dta"
        own.to_stata(path, write_index=False, version=114, value_labels={"v312": labels["v312"]})
        run("ingest", path, "--survey-id", key, *options)
    wm, bh, words = maker.as_mics(women, labels)
    for key, letters in {"some_unknown": "D", "most_unknown": "DEF"}.items():
        (folder := root / key).mkdir()
        vague = {f"CP3{letter}": {letter: "Sayana"} for letter in letters}
        maker.save_mics(wm, bh, words | vague, folder)
        run("ingest", folder, "--survey-id", key, *options)
    months = cases.write("unknown_months", root, FIELD)
    said += run("ingest", months, "--mapping", months / "mapping.yml", *options).stderr
    wfs = ROOT / "examples" / "mappings" / "wfs_colombia.yml"
    run("ingest", shared("wfs", "more-data"), "--mapping", wfs, *options)
    (root / "table.csv").write_text(TABLE)
    said += run("build", shared("peru-2013", "more-data"), root / "table.csv", *options).stderr
    return Marts(root / "w.duckdb"), said


@pytest.fixture
def marts(built):
    return built[0]


def estimate(marts, survey_id, name):
    return marts.one("indicators", survey_id, indicator=name).estimate


def percents(marts, survey_id, contraceptive="all"):
    rows = marts.rows("discontinuation", survey_id=survey_id, contraceptive=contraceptive)
    return (100 * rows.set_index("reason").rate.sort_index()).round(1)


def test_peru_2013_leaves_out_the_women_who_have_a_weight_and_no_interview(built):
    marts, said = built
    assert marts.rows("surveys", survey_id="PE2013").women.item() == 22920
    assert round(estimate(marts, "PE2013", "tfr"), 2) == 2.40
    assert "644 women were not interviewed" in said


def test_the_world_fertility_survey_has_a_column_for_each_birth(marts):
    assert marts.rows("surveys", survey_id="CO1976").women.item() == 5378
    assert round(estimate(marts, "CO1976", "tfr"), 3) == 4.536


def test_modules_in_dbase_give_the_figures_of_the_recode(marts):
    for method in ("bongaarts_1978", "bongaarts_2015", "stover_1998"):
        ours, clean = (
            marts.index(key, method)[["tfr_observed", "cm", "cc", "ci", "cs"]].tolist()
            for key in ("modules_as_dbf", "clean")
        )
        assert ours == pytest.approx(clean)


def test_a_birth_with_no_month_is_put_in_the_middle_of_its_year(built):
    marts, said = built
    assert estimate(marts, "XX2015", "tfr") == pytest.approx(4.72, abs=0.02)
    assert (
        "263 dates have a year and no month" in marts.findings("XX2015", "months_unknown") in said
    )


def test_an_empty_level_of_a_factor_is_no_method(marts):
    assert round(marts.index("mics_through_r_factors").cc, 3) == 0.822


def test_two_letters_for_injectables_are_one_method(marts):
    assert percents(marts, "CO2015", "injectables")["any"] == 24.9


def test_a_surveys_own_letter_for_a_husband_away_is_a_fertility_reason(marts):
    assert percents(marts, "NP2016")[["other_fertility", "other"]].tolist() == [10.9, 3.4]


@pytest.mark.parametrize(
    "survey_id", ["VN1997", "BD2004", "EG2005"], ids=["not married", "hysterectomy", "same method"]
)
def test_a_letter_can_mean_no_method_or_the_same_one(marts, survey_id):
    for contraceptive in ("pill", "injectables"):
        assert percents(marts, survey_id, contraceptive).equals(
            percents(marts, "clean", contraceptive)
        )
    ours, clean = (
        marts.rows("discontinuation", survey_id=key, contraceptive="all").episodes.iloc[0]
        for key in (survey_id, "clean")
    )
    assert ours == pytest.approx(clean)


def test_a_letter_that_no_row_explains_is_named(built):
    marts, said = built
    found = marts.findings("KE2014", "calendar_letter_unknown")
    assert "column of use has letters that are not known for this survey: Q." in found
    assert "column of reasons has letters that are not known for this survey: J." in found
    assert "survey: J." in said
    assert percents(marts, "KE2014", "country_specific").equals(
        percents(marts, "clean", "implants")
    )


def test_the_model_surveys_m_is_other_modern(marts):
    methods = set(marts.rows("discontinuation", survey_id="clean").contraceptive)
    assert "other_modern" in methods and "country_specific" not in methods
    assert not marts.findings("clean", "calendar_letter_unknown")


def test_pakistans_c_is_a_miscarriage_and_an_unknown_letter_gives_no_shares(marts):
    assert round(100 * estimate(marts, "PK2017", "miscarriage_share"), 1) == 4.7
    names = ("stillbirth_share", "miscarriage_share", "abortion_share")
    assert np.isnan([estimate(marts, "TJ2017", name) for name in names]).all()
    assert "survey: C. So there are no shares" in marts.findings(
        "TJ2017", "calendar_letter_unknown"
    )
    assert estimate(marts, "TJ2017", "reported_tar") > 0


def test_blank_ideals_are_the_answers_that_are_no_number_if_the_file_has_no_code_for_those(marts):
    assert round(estimate(marts, "ideal_number_cleaned", "wanted_tfr"), 2) == 4.27
    coded, cleaned = (
        marts.one("indicators", key, indicator="wanted_tfr")
        for key in ("many_ideals", "many_ideals_cleaned")
    )
    assert cleaned.estimate == pytest.approx(coded.estimate, abs=0.01) and cleaned["flags"] == ""


def test_an_amulet_prevents_nothing_and_other_keeps_its_value(marts):
    assert round(marts.index("NI1992").cc, 3) == 0.860
    assert "70% is assumed: other," in marts.findings("NI1992", "fallback_effectiveness")
    mix = marts.rows("method_mix", survey_id="NI1992", dimension="total", population="married")
    folk = mix.set_index("contraceptive").share["folk"] / mix.share.sum()
    assert marts.index("NI1992", "mine").e == pytest.approx(0.5 * (1 - folk))


def test_users_of_a_method_that_stops_periods_are_fecund(marts):
    row = marts.index("clean", "stover_1998")
    assert (round(row.cs, 4), round(row.cc, 4), round(row.tfr_predicted, 3)) == (
        0.8821,
        0.7514,
        5.529,
    )


def test_users_of_an_unknown_method_take_the_mean_of_the_others(marts):
    rated = {"pill": 0.92, "iud": 0.99, "condom": 0.85, "implants": 0.99, "lam": 0.98}
    rated |= {"female_sterilization": 0.99, "male_sterilization": 0.99, "diaphragm": 0.84}
    rated |= {"rhythm": 0.75, "withdrawal": 0.73, "female_condom": 0.79, "other_traditional": 0.7}
    mix = marts.rows("method_mix", survey_id="some_unknown", dimension="total")
    everyone, married = (
        mix[mix.population == name].set_index("contraceptive").share for name in ("all", "married")
    )
    known = everyone.drop("kind_unknown")
    rated["kind_unknown"] = np.average(known.index.map(rated), weights=known)
    row = marts.index("some_unknown")
    assert row.e == pytest.approx(np.average(married.index.map(rated), weights=married))
    assert 0.85 < rated["kind_unknown"] < 0.95 and "effectiveness_assumed" in row["flags"]


def test_with_most_methods_unknown_there_is_prevalence_and_no_cc(marts):
    assert np.isnan(marts.index("most_unknown").cc)
    assert estimate(marts, "most_unknown", "cpr_married") == pytest.approx(
        estimate(marts, "clean", "cpr_married")
    )
    assert "the kind of method of most users" in marts.findings("most_unknown", "index_unknown")
    assert marts.index("most_unknown", "mine").e == pytest.approx(0.5)


def test_unmet_need_by_a_surveys_own_definition_stands_apart(marts):
    assert round(estimate(marts, "PE2013", "unmet_need_own_definition_married"), 3) == 0.090
    names = ("unmet_need_married", "unmet_need_spacing_married", "unmet_need_limiting_married")
    assert np.isnan([estimate(marts, "PE2013", name) for name in names]).all()
    assert np.isnan(estimate(marts, "clean", "unmet_need_own_definition_married"))


def test_a_plan_and_a_scenario_may_use_it_and_say_so(marts):
    end = marts.rows("plans", year=2030).iloc[0]
    assert "older_unmet_need" in end["flags"] and "no_unmet_need" not in end["flags"]
    own, clean = (
        marts.one("scenarios", key, method="bongaarts_1978") for key in ("own_need", "clean")
    )
    assert own.tfr_scenario == pytest.approx(clean.tfr_scenario)
    assert "older_unmet_need" in own["flags"] and "older_unmet_need" not in clean["flags"]


def test_the_2015_model_takes_the_published_rate_for_a_survey_that_ran_into_2010(marts):
    row = marts.index("CO2009", "bongaarts_2015")
    assert row.abortion_source == "published" and row.ca < 0.95
    assert marts.index("CO2009").ca == marts.index("CO1976", "bongaarts_2015").ca == 1


def test_every_country_with_a_published_rate_has_it(marts):
    source = shared("abortion/who_gho_abortion_rate_2015-2019.csv", "more-data")
    rates = query(
        marts.path,
        "select country, rate, FactValueNumeric as theirs from read_csv(?) "
        "join seeds.countries on iso_code = SpatialDimValueCode "
        "join seeds.published_abortion using (iso_code) where Dim1 like '95%' "
        "and (low, high) = (FactValueNumericLow, FactValueNumericHigh)",
        str(source),
    ).set_index("country")
    assert len(rates) == 144 and rates.rate.equals(rates.theirs.rename("rate"))
    found = [marts.index(f"table:{name}:2018", "bongaarts_2015") for name in ("Mongolia", "USA")]
    assert [row.tar for row in found] == pytest.approx(
        0.035 * rates.rate[["Mongolia", "United States"]]
    )
    assert marts.index("table:Atlantis:2018", "bongaarts_2015").ca == 1


@pytest.mark.parametrize(
    ("survey_id", "columns"),
    [("clean", "v022"), ("LB2013", "v023"), ("BD2004", "v024, v025"), ("VN1997", "v024, v025")],
)
def test_the_strata_are_those_that_dhs_takes_for_the_survey(marts, survey_id, columns):
    counts = query(
        marts.path,
        f"select count(distinct stratum_id), count(distinct ({columns})), "
        f"count(distinct (stratum_id, {columns})) from facts.women "
        "join (select * rename (row_number as woman_id) from raw.women) using (survey_id, woman_id) "
        "where survey_id = ?",
        survey_id,
    )
    assert len(set(counts.iloc[0])) == 1
    assert bool(marts.findings(survey_id, "strata")) == (survey_id != "clean")
