"""The real NSFG through its mapping, and the DHS model survey in MICS's layout."""

import zipfile

import numpy as np
import pandas as pd
import pytest

from tests.sources import mics
from tests.support import ROOT, Marts, edited, query, recode, run, shared, without, zipped

pytestmark = pytest.mark.slow

SETTINGS = """
methods: [bongaarts_1978, majumder_ram_2015, stover_1998, reported]
custom_methods: {reported: {based_on: bongaarts_1978, abortion: reported}}
dimensions: {married: {variable: rmarital, groups: {formally: 1}, rest: other}}
"""
SAME = [
    *("tfr", "tmfr", "proportion_married", "cpr_married", "cpr_all", "mean_children_ever_born"),
    *("median_age_first_marriage", "married_by_18", "median_age_first_sex", "recent_sex_married"),
    *(
        "tfr_order_1",
        "tfr_order_4_plus",
        "starting_age",
        "spacing_months",
        "stopping",
        "median_birth_interval",
    ),
    *("median_age_first_birth", "begun_childbearing"),
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mapped")
    (folder / "settings.yml").write_text(SETTINGS)
    warehouse = ["--warehouse", folder / "w.duckdb"]
    recode_file = zipfile.ZipFile(shared("ZZIR62DT.ZIP")).extract("ZZIR62FL.DTA", folder)
    women = pd.read_stata(recode_file, convert_categoricals=False).filter(regex=r"^(v\d+|b3_.*)$")
    women = women.select_dtypes("number").astype(float)
    fifth = mics.write(folder / "5", *mics.tables(women, 5))
    everyone, births, labels = mics.tables(women)
    is_married = everyone.MSTATUS == 1
    methods = everyone.filter(like="CP4").where(is_married, "")
    of_married = everyone.assign(CP2=everyone.CP2.where(is_married), **methods)
    files = {
        "ZZ2020": mics.write(folder / "6", *mics.tables(women, months_later=60)),
        "YY2015": zipped(folder / "5.zip", {f"Data/{f.name}": f for f in fifth.iterdir()}),
        "XX2015": mics.write(folder / "none", everyone, None, labels),
        "WW2015": mics.write(folder / "married", of_married, births, labels),
    }
    said = "".join(
        run("ingest", path, "--survey-id", key, *warehouse).stderr for key, path in files.items()
    )
    malaria = edited(without(recode(year=2017), "v312", "v405", "v406"), v000="ZZ7")
    run("ingest", recode_file, malaria.write(folder / "malaria.dta"), *warehouse)
    mapping = ["--mapping", ROOT / "examples" / "mappings" / "nsfg_2002.yml"]
    options = [*mapping, *warehouse, "--config", folder / "settings.yml"]
    said += run("build", shared("nsfg", "more-data"), *options).stderr
    return Marts(folder / "w.duckdb"), said


@pytest.fixture
def marts(built):
    return built[0]


def indicator(marts, survey_id, name, **domain):
    return marts.one("indicators", survey_id, indicator=name, **domain)


@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("cpr_all", "0.619"),
        ("tfr", "2.183"),
        ("reported_tar", "0.324"),
        ("proportion_married", "0.551"),
        ("cpr_married", "0.7285"),
        ("mean_children_ever_born", "1.276"),
    ],
)
def test_nsfg_indicator(marts, name, right):
    assert f"{indicator(marts, 'US2002', name).estimate:.{len(right) - 2}f}" == right


def test_nsfg_gives_the_method_mix_that_nchs_published(marts):
    mix = marts.rows("method_mix", survey_id="US2002", dimension="total", population="all")
    shares = mix.set_index("contraceptive").share.round(3)
    assert shares[["pill", "female_sterilization"]].tolist() == [0.189, 0.167]


def test_nsfg_has_its_own_design_and_ages(marts):
    [survey] = marts.rows("surveys", survey_id="US2002").itertuples()
    assert (survey.women, survey.clusters, survey.label) == (7643, 168, "2002-03")
    assert (survey.country, survey.programme) == ("United States", "NSFG")
    assert round(indicator(marts, "US2002", "tfr").se, 4) == 0.0735
    oldest = marts.one("age_specific", "US2002", age_group="45-49")
    assert np.isnan([oldest.asfr, oldest.proportion_married]).all()
    assert indicator(marts, "US2002", "tfr")["flags"] == "some_ages_not_sampled"


def test_nsfg_has_cm_cc_and_ca_and_no_ci(marts):
    row = marts.index("US2002", "reported")
    assert 0 < row.cc < row.cm < row.ca < 1
    assert row.ca == pytest.approx(2.183 / (2.183 + 0.4 * 1.7285 * 0.324), abs=1e-3)
    assert np.isnan(row.ci) and {"ci_unknown", "missing_amenorrheic"} <= {*row["flags"].split(",")}


def test_any_column_of_a_mapped_survey_can_be_a_dimension(marts):
    row = indicator(marts, "US2002", "cpr_married", dimension="married", category="formally")
    assert round(row.estimate, 3) == 0.729  # As NCHS published.


@pytest.mark.parametrize("survey_id", ["ZZ2020", "YY2015"], ids=["round 6", "round 5, zipped"])
def test_mics_gives_the_figures_of_the_same_women(marts, survey_id):
    def figures(key):
        rows = marts.rows("indicators", survey_id=key).query("indicator in @SAME")
        rows = rows.query("dimension in ('total', 'residence', 'region', 'education')")
        return rows.sort_values(["dimension", "category_code", "indicator"])[["estimate", "se"]]

    np.testing.assert_allclose(figures(survey_id), figures("ZZ2015"), atol=1e-9)
    mine, theirs = (marts.index(key)[["cm", "cc", "cc_se"]] for key in (survey_id, "ZZ2015"))
    assert mine.tolist() == pytest.approx(theirs.tolist())
    assert marts.rows("surveys", survey_id=survey_id).women.item() == 8348


def test_mics_takes_i_from_24_months_of_amenorrhea(marts):
    row = marts.index("ZZ2020")
    assert round(row.i, 2) == 10.97 and row.i_se > 0
    assert row.postpartum_source == "mean_amenorrhea_to_24_months"
    assert "abstinence_not_asked" in row["flags"] and "missing" not in row["flags"]
    assert round(marts.index("ZZ2020", "majumder_ram_2015").i, 1) == 9.7
    assert np.isnan(marts.index("ZZ2020", "stover_1998").cm)


@pytest.mark.parametrize("scheme", ["log_mean", "bongaarts_potter"])
@pytest.mark.parametrize(
    ("table", "figure"), [("decomposition", "births"), ("gap_changes", "change")]
)
def test_a_trend_across_mics_and_dhs_shows_no_false_change(marts, scheme, table, figure):
    pair = {"from_survey_id": "ZZ2015", "to_survey_id": "ZZ2020"}
    rows = marts.rows(table, **pair, dimension="residence", method="bongaarts_1978", scheme=scheme)
    known = rows[rows.component != "postpartum"]
    assert len(rows) > len(known) > 5 and rows[figure].count() == len(known)
    assert known[figure].abs().max() < 1e-9
    assert (known.query("component == 'residual'")[f"{figure}_se"] > 0).all()
    assert rows["flags"].str.contains("postpartum_sources_differ").all()


def test_group_trends_leave_out_unlike_measures(marts):
    measures = set(marts.rows("group_trends", method="bongaarts_1978").measure)
    assert "cc" in measures and measures.isdisjoint({"ci", "tfr_predicted", "tf_implied"})


def test_a_survey_that_lacks_a_determinant_is_stepped_over(marts):
    changes = marts.rows("decomposition", comparison="time")
    assert set(changes.from_survey_id + changes.to_survey_id) == {"ZZ2015ZZ2020"}
    assert marts.findings("ZZ2017", "stepped_over")


def test_with_no_birth_history_the_rest_comes_out(built):
    marts, said = built
    row = marts.index("XX2015")
    assert np.isnan(row[["tfr_observed", "cm", "ci"]].astype(float)).all()
    assert row.cc == pytest.approx(marts.index("ZZ2015").cc)
    assert row.reliability == "ok" and "no_birth_history" in row["flags"]
    assert "no TFR" in marts.findings("XX2015", "no_birth_history") in said


def test_contraception_asked_of_the_married_alone_is_flagged(marts):
    assert indicator(marts, "WW2015", "cpr_all")["flags"] == "unmarried_not_asked"
    assert indicator(marts, "WW2015", "cpr_married")["flags"] == ""
    women = query(marts.path, "from facts.women where survey_id = 'WW2015' and not is_married")
    assert women.is_using.eq(False).all()


def test_the_report_and_the_workbook_take_them(marts, here):
    run("report", "--warehouse", marts.path, "--country", "united states")
    run("export", "--format", "xlsx", "--out", "tables.xlsx", "--warehouse", marts.path)
    assert pd.read_excel("tables.xlsx", "Indices").iloc[:, 0].str.contains("United States").any()
