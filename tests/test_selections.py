"""Files and subgroups that hold only some kinds of women lose the figures that this would bias, and no others."""

import numpy as np
import pytest

from tests.sources import cases
from tests.support import Marts, recode, run, without, write_all

pytestmark = pytest.mark.slow

SETTINGS = """
methods: [bongaarts_1978, bongaarts_2015, stover_1998, haq_2019]
dimensions:
  age: {variable: v012, groups: {Teenagers: 15-19, Older: 20-49}}
  adult: {variable: v012, groups: {Minors: 15-17, Adults: 18-49}}
  parity: {variable: v201, groups: {None: 0, Few: 1-3, Many: 4+}}
  living: {variable: v218, groups: {Few: 0-2, More: 3+}}
  union: {variable: v502}
  wed: {variable: v511, groups: {Early: 8-17, Late: 18+}}
  use: {variable: v313, groups: {Users: 1-3}, rest: Others}
  parity_by_region: {cross: [parity, region]}
  school: {variable: v133, groups: {None: 0, Some: 1-12, College: 13+}}
  college: {variable: v133, groups: {College: 12+}}
  faith: {variable: v130}
  district: {variable: sdist}
plans:
  by_age: {survey: ZZ2015, target_tfr: 4.2, year: 2030, by: age, women: {2015: 1800000}}
"""
SELECTED = {
    **dict.fromkeys(("age", "adult"), "age"),
    **dict.fromkeys(("parity", "living", "parity_by_region"), "births"),
    **dict.fromkeys(("union", "wed"), "marriage"),
    "use": "use",
}
FILTERS = {
    "mothers": "v201 > 0",
    "ever_married": "v502 > 0",
    "married": "v502 == 1",
    "users": "v312 > 0",
    "not_pregnant": "v213 == 0",
    "no_recent_birth": "not v008 - b3_01 < 60",
    "young": "v012 < 25",
    "over_19": "v012 >= 20",
}
EVER_MARRIED = recode(is_ever_married_sample=True, clusters=120, mean_age_at_marriage=23)
FACTORS = ["awfactu", "awfactr", "awfacte", "awfactw"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("selections")
    (root / "proxfert.yml").write_text(SETTINGS)
    options = ["--warehouse", root / "w.duckdb", "--config", root / "proxfert.yml"]
    maker, (women, labels) = cases.maker(), cases.model_survey()
    women = women.assign(
        v218=women.filter(regex="^b5_01").sum(axis=1) + (0.8 * (women.v201 - 1)).clip(0).round(),
        v130=1 + women.index % 3,
        sdist=women.v001 % 60,
    )
    bare = women.drop(columns=["v012", "v218", "v130", "sdist", "v511", "v133"])
    earlier = maker.rounds(women)[2010]
    files = {
        "ZZ2015": women,
        "ZZ2010": earlier,
        "ZZ2020": maker.survey(bare, "ZZ6", 2020).query("v201 > 0"),
        "ZZ2016": maker.survey(bare, "ZZ6", 2016).query("v025 == 1"),
        "ZZ2017": maker.survey(bare, "ZZ6", 2017).query("v024 == 2"),
    }
    for number, (name, test) in enumerate(FILTERS.items()):
        files[name] = bare[women.eval(test)].assign(v000=f"A{'ABCDEFGH'[number]}6")
    for key, own in files.items():
        maker.save(own, labels, root / f"{key}.dta")
        run("ingest", root / f"{key}.dta", "--survey-id", key, *options)
    samples = {"BD": EVER_MARRIED, "PK": without(EVER_MARRIED, *FACTORS)}
    return run("build", write_all(root / "files", samples), *options), Marts(root / "w.duckdb")


@pytest.fixture
def marts(built):
    return built[1]


def indicators(marts, survey_id, **domain):
    rows = marts.rows("indicators", survey_id=survey_id, **{"dimension": "total"} | domain)
    return rows.set_index("indicator").estimate.dropna()


def by_age(marts, survey_id, name, **domain):
    rows = marts.rows("age_specific", survey_id=survey_id, **{"dimension": "total"} | domain)
    return rows.set_index("age_group")[name].dropna().to_dict()


@pytest.mark.parametrize("name", FILTERS)
def test_a_filtered_file_gives_no_rate_in_any_mart(built, name):
    said, marts = built
    rows = marts.rows("indices", survey_id=name)
    assert rows[["tfr_observed", "tfr_predicted", "cm", "ca", "tar"]].isna().all(axis=None)
    assert rows["flags"].str.contains("filtered_sample").all()
    assert marts.rows("past_fertility", survey_id=name).tfr_15_34.isna().all()
    assert marts.rows("targets", survey_id=name).cpr_needed.isna().all()
    assert marts.rows("decomposition", to_survey_id=name).births.isna().all()
    assert "are not given" in marts.findings(name, "filtered_sample")
    assert "(filtered_sample)" in said.stderr


@pytest.mark.parametrize("name", [name for name in FILTERS if name != "ever_married"])
def test_whatever_a_filtered_file_gives_is_the_figure_of_the_whole_survey(marts, name):
    kept, whole = indicators(marts, name), indicators(marts, "ZZ2015")
    assert kept.to_dict() == pytest.approx(whole[kept.index].to_dict())
    for figure in ("asfr", "proportion_married", "proportion_exposed", "cpr_married"):
        kept, whole = by_age(marts, name, figure), by_age(marts, "ZZ2015", figure)
        assert kept == pytest.approx({age: whole[age] for age in kept})
    for method in ("bongaarts_1978", "bongaarts_2015", "stover_1998"):
        kept, whole = (
            marts.index(key, method)[["cc", "ci", "cs", "u"]] for key in (name, "ZZ2015")
        )
        assert kept.dropna().tolist() == pytest.approx(whole[kept.notna()].tolist())
    keys = ["measure", "age_group"]
    kept, whole = (
        marts.rows("counts", survey_id=key, dimension="total").set_index(keys).numerator
        for key in (name, "ZZ2015")
    )
    assert kept.tolist() == pytest.approx(whole[kept.index].tolist())


def test_a_filtered_file_keeps_the_figures_that_its_filter_does_not_bias(marts):
    assert round(marts.index("mothers").ci, 3) == 0.546
    assert round(marts.index("married").cc, 3) == round(marts.index("ever_married").cc, 3) == 0.822
    assert list(by_age(marts, "young", "asfr")) == ["15-19"]
    assert sorted(by_age(marts, "young", "cpr_married")) == ["15-19", "20-24"]
    assert len(by_age(marts, "over_19", "asfr")) == 6
    assert "mean_children_ever_born_40_49" in indicators(marts, "over_19")
    assert indicators(marts, "users").empty
    assert marts.rows("discontinuation", survey_id="mothers").empty


def test_a_file_of_mothers_is_in_no_comparison(marts):
    verdicts = marts.rows("conclusions", to_survey_id="ZZ2020").verdict
    assert set(verdicts) <= {"not_measured"}
    assert marts.rows("decomposition", to_survey_id="ZZ2020").births.isna().all()
    assert marts.rows("composition", to_survey_id="ZZ2020").empty
    assert "tfr_observed" not in set(marts.tables["group_trends"].measure)


def test_a_file_of_one_residence_or_region_is_named_so_and_is_no_round(built):
    said, marts = built
    names = marts.tables["surveys"].set_index("survey_id").country
    assert names[["ZZ2016", "ZZ2017"]].tolist() == [
        *("DHS model survey (urban)", "DHS model survey (region 2)")
    ]
    assert round(marts.index("ZZ2016").tfr_observed, 3) == 3.508
    changes = marts.rows("decomposition", comparison="time")
    assert not {"ZZ2016", "ZZ2017"} & {*changes.from_survey_id, *changes.to_survey_id}
    assert "named DHS model survey (urban)" in said.stderr


@pytest.mark.parametrize(("dimension", "reason"), SELECTED.items())
def test_a_dimension_that_selects_has_no_rates_and_keeps_its_shares(marts, dimension, reason):
    rows = marts.rows("indices", survey_id="ZZ2015", dimension=dimension)
    assert len(rows) and rows[["tfr_observed", "tfr_predicted", "cm", "ca"]].isna().all(axis=None)
    assert rows["flags"].str.contains(f"selected_on_{reason}").all()
    assert rows.cc.isna().all() == (reason == "use")
    assert marts.rows("composition", dimension=dimension).empty
    assert marts.rows("decomposition", dimension=dimension).births.isna().all()
    figures = marts.rows("indicators", survey_id="ZZ2015", dimension=dimension)
    assert figures[figures.unit.str.endswith("per woman")].estimate.isna().all()
    assert figures[figures.indicator == "cpr_all"].estimate.notna().all()
    assert f"dimension {dimension} sorts" in marts.findings("ZZ2015", f"selected_on_{reason}")


def test_teenagers_keep_the_use_of_their_age_group_and_older_women_their_rates(marts):
    teenagers = indicators(marts, "ZZ2015", dimension="age", category="Teenagers")
    assert teenagers["cpr_married"] == pytest.approx(
        by_age(marts, "ZZ2015", "cpr_married")["15-19"]
    )
    assert by_age(marts, "ZZ2015", "asfr", dimension="age", category="Teenagers") == {}
    whole = by_age(marts, "ZZ2015", "asfr")
    del whole["15-19"]
    assert by_age(marts, "ZZ2015", "asfr", dimension="age", category="Older") == pytest.approx(
        whole
    )


def test_no_dimension_that_only_goes_with_age_or_marriage_loses_anything(marts):
    rows = marts.rows("indices", survey_id="ZZ2015", method="bongaarts_1978")
    rows = rows[~rows.dimension.isin(SELECTED)]
    assert {"school", "college", "faith", "district"} < set(rows.dimension)
    assert not rows["flags"].str.contains("selected_on").any()
    assert rows[~rows["flags"].str.contains("empty_age_group")].tfr_observed.notna().all()


def test_a_plan_by_a_dimension_with_no_rates_is_not_made(marts):
    assert marts.tables["plans"].empty
    assert "is by age, which has no fertility rates" in marts.findings("ZZ2015", "plan_not_made")


def test_an_ever_married_sample_is_still_selected_by_the_age_at_marriage(marts):
    assert np.isnan(marts.index("BD2010", dimension="wed", category="Early").tfr_observed)


def test_a_dimension_with_no_all_women_factor_borrows_the_nearest_or_has_no_rates(marts):
    assert "for school, so that for education stands in" in marts.findings(
        "BD2010", "factor_borrowed"
    )
    own, borrowed = (
        marts.index("BD2010", dimension=name, category=category).tfr_observed
        for name, category in (("education", "none"), ("school", "None"))
    )
    assert borrowed == pytest.approx(own)
    assert marts.index("BD2010", dimension="asset_tercile", category="poor").tfr_observed > 0
    subgroups = marts.rows("indices", survey_id="PK2010", method="bongaarts_1978")
    subgroups = subgroups[subgroups.dimension.isin(["education", "asset_tercile", "school"])]
    assert subgroups[["tfr_observed", "cm"]].isna().all(axis=None) and subgroups.cc.notna().all()
    assert subgroups["flags"].str.contains("no_all_women_factor").all()
    assert marts.index("PK2010").tfr_observed == pytest.approx(marts.index("BD2010").tfr_observed)
