"""Peru's ENDES and the NSFG of 2011-13 as downloaded, and the model survey in others' shapes."""

import numpy as np
import pytest

from tests.sources import cases
from tests.support import ROOT, Marts, assert_same_survey, run, shared

pytestmark = pytest.mark.slow

MICS = ["mics_own_method_letters", "mics_own_school_levels", "mics_other_wording"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("real")
    warehouse = ["--warehouse", root / "w.duckdb"]
    maker, (women, labels) = cases.maker(), cases.model_survey()
    wm, bh, words = maker.as_mics(women, labels)
    own = {name: cases.write(name, root) for name in (*MICS, "in_modules")}
    for name in ("clean", "last_birth", "vague", "no_births"):
        own[name] = root / name
        own[name].mkdir()
    maker.save(women, labels, own["clean"] / "clean.dta")
    maker.save_mics(wm, bh, words, own["last_birth"])
    (own["last_birth"] / "bh.sav").unlink()
    maker.save_mics(wm, bh, words | {"CP3D": {"D": "Sayana"}}, own["vague"])
    for name, table in maker.modules(women).items():
        if name != "REC21":
            table.to_parquet(own["no_births"] / f"{name}.parquet")
    said = {
        key: run("ingest", path, "--survey-id", key, *warehouse).stderr for key, path in own.items()
    }
    regions = [
        cases.write(name, root) for name in ("countries_appended", "states_renumbered_and_tagged")
    ]
    said["regions"] = run("ingest", *regions, *warehouse).stderr
    mapping = ROOT / "examples" / "mappings" / "nsfg_2011.yml"
    run("ingest", shared("nsfg-2011", "more-data"), "--mapping", mapping, *warehouse)
    said["peru"] = run("build", shared("peru", "more-data"), *warehouse).stderr
    return Marts(root / "w.duckdb"), said


@pytest.fixture
def marts(built):
    return built[0]


def estimate(marts, survey_id, name, **domain):
    return marts.one("indicators", survey_id, indicator=name, **domain).estimate


@pytest.mark.parametrize(
    ("survey_id", "women", "tfr", "cm", "ci"),
    [("PE2010", 22947, 2.53, 0.534, 0.638), ("PE2012", 23888, 2.56, 0.539, 0.633)],
)
def test_peru_gives_its_published_figures(built, survey_id, women, tfr, cm, ci):
    marts, said = built
    row = marts.index(survey_id)
    assert marts.rows("surveys", survey_id=survey_id).women.item() == women
    assert (round(row.tfr_observed, 2), round(row.cm, 3), round(row.ci, 3)) == (tfr, cm, ci)
    assert (
        np.isnan(row.cc)
        and "RE223132" in marts.findings(survey_id, "missing_module") in said["peru"]
    )
    assert "Warning: PE2010, PE2012 (index_unknown): There is no Cc by any method" in said["peru"]


def test_peru_gives_dhs_s_figures_by_wealth_and_its_medians(marts):
    rows = marts.rows(
        "indicators", survey_id="PE2012", dimension="wealth_quintile", indicator="tfr"
    )
    assert rows.sort_values("category_code").estimate.round(1).tolist() == [4.0, 3.1, 2.5, 2.0, 1.7]
    assert round(estimate(marts, "PE2012", "median_insusceptibility"), 1) == 10.4
    assert round(estimate(marts, "PE2012", "median_age_first_sex"), 1) == 18.7


def test_the_later_nsfg_gives_the_shares_that_nchs_published(marts):
    mix = marts.rows("method_mix", survey_id="US2011", dimension="total", population="all")
    shares = mix.set_index("contraceptive").share.round(3)
    assert shares[["pill", "female_sterilization", "condom"]].tolist() == [0.160, 0.155, 0.094]
    assert round(estimate(marts, "US2011", "cpr_all"), 3) == 0.617
    assert marts.rows("surveys", survey_id="US2011").women.item() == 5601
    assert "lacks: abstaining, amenorrheic" in marts.findings("US2011", "index_unknown")


def test_modules_give_the_figures_of_the_whole_recode(built):
    marts, said = built
    assert_same_survey(marts, "in_modules", "clean")
    assert "150 women were not interviewed" in said["in_modules"]
    assert marts.rows("data_quality", survey_id="in_modules", check="index_unknown").empty


def test_without_births_there_is_no_rate_and_the_rest_stands(built):
    marts, said = built
    row = marts.index("no_births")
    assert np.isnan(row[["tfr_observed", "cm", "ci"]].astype(float)).all()
    assert row.cc == pytest.approx(marts.index("clean").cc)
    assert "REC21" in said["no_births"] and "a birth history" in marts.findings(
        "no_births", "index_unknown"
    )


@pytest.mark.parametrize("name", MICS)
def test_a_countrys_own_mics_labels_give_the_clean_figures(marts, name):
    row = marts.index(name)[["tfr_observed", "cm", "cc", "ci"]].astype(float)
    assert row.round(3).tolist() == [4.718, 0.674, 0.822, 0.679]
    assert round(estimate(marts, name, "mcpr_married"), 3) == 0.162


def test_a_countrys_own_school_levels_are_placed_and_shown(built):
    marts, said = built
    for level, tfr in {"none": 5.585, "secondary or higher": 2.854}.items():
        domain = {"dimension": "education", "category": level}
        assert round(estimate(marts, "mics_own_school_levels", "tfr", **domain), 3) == tfr
    assert "'Preuniversitario', 'Superior' as secondary or higher" in said["mics_own_school_levels"]


def test_many_users_of_unknown_kind_leave_modern_use_null(built):
    marts, said = built
    assert "have cp3d 'Sayana'" in said["vague"]
    assert estimate(marts, "vague", "cpr_married") == pytest.approx(
        estimate(marts, "clean", "cpr_married")
    )
    assert np.isnan(
        [estimate(marts, "vague", n) for n in ("mcpr_married", "traditional_married")]
    ).all()
    assert "effectiveness_assumed" in marts.index("vague")["flags"]
    assert "effectiveness_assumed" not in marts.index("mics_other_wording")["flags"]


def test_the_last_birth_gives_ci_and_no_rate(marts):
    row = marts.index("last_birth")
    assert np.isnan(row[["tfr_observed", "cm"]].astype(float)).all()
    assert "last_birth_only" in row["flags"]
    assert (round(row.i, 2), round(marts.index("mics_other_wording").i, 2)) == (11.04, 10.97)


def test_no_region_of_a_pooled_file_takes_another_countrys_name(built):
    marts, said = built
    assert set(marts.rows("indices", survey_id="UG2016", dimension="region").category) == set(
        "1234"
    )
    assert "go by their codes" in said["regions"]


def test_a_state_is_compared_with_itself_whatever_its_tag_and_code(marts):
    rows = marts.rows(
        "decomposition",
        comparison="time",
        to_survey_id="IA2015",
        dimension="region",
        method="bongaarts_1978",
    )
    assert rows.to_category.nunique() == 4 and rows.births.abs().max() < 1e-9
