"""Sensitivity, verdicts, composition and comparisons that could mislead."""

import re
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from proxfert.publish.sentences import rounded_to_total
from tests.sources import cases
from tests.support import Marts, edited, recode, run, write_all

LARGE = {"clusters": 150, "women_per_cluster": 40}
SETTINGS = """
methods: [bongaarts_1978, bongaarts_2015, haq_2019, published, reported]
custom_methods:
  published: {based_on: bongaarts_1978, abortion: published, effectiveness: mine}
  reported: {based_on: bongaarts_1978, abortion: reported}
effectiveness_tables: {mine: {other: 0.8}}
abortion_rates:
  - {survey: UG2005, tar: 1, low: 0.5, high: 2, source: A study}
  - {survey: UG2015, tar: 1}
region_crosswalk: {TG: {savannah: Northern}, BJ: {northern: northern}, KE: {Lkaes: South}}
reference_categories: {wealth_quintile: Richest, residence: Moon}
dimensions:
  wed: {variable: v511, groups: {early: 8-17, late: 18+}}
  place: {cross: [region, residence]}
  nobody: {variable: v106, groups: {high: 7-9}}
  faith: {variable: v130, groups: {old: River Faith, new: sky faith}}
"""


def without_a_cluster(survey, cluster):
    return edited(survey, survey.women[survey.women.v001 != cluster])


def simulated():
    tiny = [
        recode(clusters=4, women_per_cluster=150, year=year, seed=year) for year in (2005, 2015)
    ]
    return {
        "KE1": recode(**LARGE, year=2005, contraceptive_use=0.15),
        "KE2": recode(**LARGE, year=2015, seed=2, contraceptive_use=0.55),
        "UG1": edited(recode(clusters=30, year=2005), labels={"v130": {1: "sky faith"}}),
        "UG2": edited(
            recode(clusters=30, year=2015, seed=2),
            labels={"v024": {1: "Coast", 2: "North", 3: "Lakes"}},
        ),
        "PE": recode(clusters=30, year=2012),
        "BD1": recode(clusters=30, year=2005, is_ever_married_sample=True),
        "BD2": recode(clusters=30, year=2015, seed=2, is_ever_married_sample=True),
        "XA1": tiny[0],
        "XA2": tiny[1],
        **{f"Y{letter}1": without_a_cluster(tiny[0], n) for n, letter in enumerate("ABCD", 1)},
        **{f"Y{letter}2": tiny[1] for letter in "ABCD"},
        **{f"W{letter}1": tiny[0] for letter in "ABCD"},
        **{f"W{letter}2": without_a_cluster(tiny[1], n) for n, letter in enumerate("ABCD", 1)},
    }


TABLE = """country,year,tfr,cm,cpr_percent,effectiveness,insusceptibility_months,breastfeeding_months
Nowhere,2000,6,0.8,10,0.9,14,20
Nowhere,2010,5,0.7,20,0.9,8,20
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("conclusions")
    (folder / "proxfert.yml").write_text(SETTINGS)
    (folder / "table.csv").write_text(TABLE)
    options = ["--warehouse", folder / "proxfert.duckdb", "--config", folder / "proxfert.yml"]
    split = cases.write("region_split_keeps_its_name", folder)
    (again := folder / "again").mkdir()
    for path, code in product(split.iterdir(), ("TG", "BJ")):
        (again / path.name.replace("GH", code)).write_bytes(
            re.sub(b"GH(?=[67])", code.encode(), path.read_bytes())
        )
    files = [
        cases.write("three_rounds", folder),
        split,
        again,
        write_all(folder / "files", simulated()),
    ]
    return run("build", *files, folder / "table.csv", *options), Marts(folder / "proxfert.duckdb")


@pytest.fixture
def marts(built):
    return built[1]


def change(marts, table, one="ZZ2005", other="ZZ2015", method="bongaarts_1978", **wanted):
    wanted = {"dimension": "total", "method": method} | wanted
    return marts.rows(table, comparison="time", from_survey_id=one, to_survey_id=other, **wanted)


def verdicts(marts, *pair, **wanted):
    return change(marts, "conclusions", *pair, **wanted).set_index("component")


def varied(marts, survey_id, assumption, method="bongaarts_1978"):
    wanted = {"dimension": "total", "method": method, "assumption": assumption}
    return marts.rows("sensitivity", survey_id=survey_id, **wanted).set_index("choice")


def test_the_components_under_other_assumptions_match_a_separate_implementation(marts):
    rows = change(marts, "component_sensitivity").set_index(["component", "assumption", "choice"])
    births = rows.births.sort_index().round(3)
    assert births["exposure", "model"].to_dict() == {
        "bongaarts_1978": -0.901,
        "bongaarts_2015": -0.011,
        "stover_1998": -0.435,  # It is not among the methods that are built.
    }
    tables = births["contraception", "effectiveness"]
    assert tables[["who", "bongaarts_potter", "majumder_ram", "bongaarts_2015"]].tolist() == [
        *(-0.548, -0.424, -0.508, -0.511)
    ]
    assert "mine" in tables and "measured" not in tables


def test_timing_matches_a_separate_implementation(marts):
    row = varied(marts, "ZZ2015", "timing").loc["interpolated"]
    assert [round(row[name], 4) for name in ("cm", "cc", "ci")] == [0.7025, 0.8425, 0.5450]
    rows = change(marts, "component_sensitivity", "ZZ2010", choice="interpolated")
    births = rows.set_index("component").births[["exposure", "contraception"]]
    assert births.round(3).tolist() == [-0.426, -0.263]
    assert list(varied(marts, "ZZ2005", "timing").index) == ["interview"]


def test_the_2015_models_interpolated_cc_lies_that_far_towards_the_previous_round(marts):
    """With fixed weights and no floor, its Cc is linear in the inputs."""
    earlier, now = (marts.index(key, "bongaarts_2015").cc for key in ("KE2005", "KE2015"))
    found = varied(marts, "KE2015", "timing", "bongaarts_2015").cc["interpolated"]
    assert found == pytest.approx(now + 27 / 120 * (earlier - now), abs=2e-3)


def test_the_verdicts_on_three_rounds(marts):
    found = verdicts(marts)
    assert found.verdict[["contraception", "exposure", "postpartum", "abortion"]].tolist() == [
        *("holds", "depends_on_assumptions", "within_sampling_error", "not_measured")
    ]
    exposure = found.loc["exposure"]
    assert (round(exposure.lowest, 3), round(exposure.highest, 3)) == (-0.901, -0.011)
    assert exposure.highest_under == "model: bongaarts_2015"
    assert change(marts, "conclusions", method="haq_2019").empty


def test_a_simulated_rise_in_use_holds_and_nothing_else_does(marts):
    found = verdicts(marts, "KE2005", "KE2015").verdict.drop(["total", "residual"])
    assert list(found[found == "holds"].index) == ["contraception"]


def test_a_summary_table_gets_the_variations_that_its_inputs_allow(marts):
    key = "table:Nowhere:2010"
    assert set(varied(marts, key, "postpartum").index) == {"mean_insusceptibility", "breastfeeding"}
    assert varied(marts, key, "effectiveness").empty
    found = verdicts(marts, "table:Nowhere:2000", key)
    assert found.verdict["postpartum"] == "depends_on_assumptions"
    assert {"no_standard_error", "not_varied"} <= set(found["flags"]["exposure"].split(","))


def test_published_abortion_rates_serve_their_country_and_years(marts):
    assert varied(marts, "PE2012", "abortion").tar[
        ["low", "central", "high"]
    ].tolist() == pytest.approx([0.035 * 23, 0.035 * 42.45, 0.035 * 71])
    row = marts.index("PE2012", "published")
    assert (row.abortion_source, row.tar) == ("published", pytest.approx(0.035 * 42.45))
    assert "abortion_modelled" in row["flags"] and marts.index("PE2012").ca == 1
    would_be = varied(marts, "PE2012", "abortion").ca["central"]
    assert f"would make Ca {would_be:.3f}" in marts.findings("PE2012", "abortion_published")
    assert marts.index("KE2005", "published").ca == 1
    assert marts.findings("KE2005", "no_published_abortion")


def test_a_supplied_rate_wins_and_gives_its_own_range(marts):
    assert varied(marts, "UG2005", "abortion").tar.dropna().to_dict() == {
        "low": 0.5,
        "central": 1,
        "high": 2,
    }
    assert set(varied(marts, "UG2015", "abortion").index) == {"none", "central"}
    assert "abortion_source_overridden" in marts.index("UG2015", "reported")["flags"]
    assert "reported" in marts.findings("UG2015", "abortion_source_overridden")


def test_one_rate_on_both_sides_is_no_change_in_abortion(marts):
    row = verdicts(marts, "UG2005", "UG2015").loc["abortion"]
    assert np.isnan(row.births) and row.verdict == "not_measured"
    assert "abortion_rate_assumed_equal" in row["flags"]


def test_p_values_are_those_of_the_normal_distribution(marts):
    for table, name in (("decomposition", "births"), ("gap_changes", "change")):
        rows = marts.tables[table]
        rows = rows[rows[f"{name}_se"] > 0].dropna(subset=name)
        expected = 2 * norm.sf((rows[name] / rows[f"{name}_se"]).abs())
        assert len(rows) > 100 and np.allclose(rows.p_value, expected, rtol=1e-3, atol=1e-12)
        assert np.abs(rows.p_value - expected).max() < 1e-12


def parts(marts, country, dimension="education"):
    rows = marts.rows("composition", from_survey_id=f"{country}2005", to_survey_id=f"{country}2015")
    return rows[rows.dimension == dimension].set_index("category").filter(like="_births")


def test_composition_matches_a_separate_implementation(marts):
    found = parts(marts, "ZZ").round(4)
    assert found.loc["all"].tolist() == [-0.3515, 0.0912, -0.5899, 0.2182]
    assert found.loc["secondary or higher"].tolist()[::2] == [-0.2475, -0.1350]


@pytest.mark.parametrize(("country", "dimension"), [("BD", "region"), ("ZZ", "asset_tercile")])
def test_composition_adds_up_with_the_women_in_no_category(marts, country, dimension):
    found = parts(marts, country, dimension)
    fall = marts.index(f"{country}2015").tfr_observed - marts.index(f"{country}2005").tfr_observed
    assert "rest" in found.index
    assert found.drop("all")[["composition_births", "rate_births"]].sum(axis=None) == pytest.approx(
        fall
    )


@pytest.mark.parametrize("dimension", ["education", "region"])
def test_the_errors_of_composition_are_those_of_really_deleting_each_cluster(marts, dimension):
    whole = parts(marts, "XA", dimension).loc["all"]
    without = pd.DataFrame(
        [parts(marts, side + n, dimension).loc["all"] for side in "YW" for n in "ABCD"]
    )
    for name in ("composition_births", "rate_births"):
        variance = 3 / 4 * ((without[name] - whole[name]) ** 2).sum()
        assert whole[f"{name}_se"] == pytest.approx(variance**0.5)


def test_a_split_region_is_not_compared_and_the_warning_gives_the_crosswalk(built):
    said, marts = built
    for dimension, first in (("region", "volta"), ("place", "volta / rural")):
        rows = change(marts, "decomposition", "GH2014", "GH2019", dimension=dimension)
        assert (
            first in set(rows.to_category) and not rows.to_category.str.contains("northern").any()
        )
        assert rows.births.abs().max() < 1e-9
    for table, column in (("gap_changes", "to_category"), ("composition", "category")):
        assert "northern" not in set(marts.rows(table, to_survey_id="GH2019")[column])
    assert "region_crosswalk: {GH: {savannah: northern}}" in said.stderr


def test_a_region_that_the_crosswalk_names_as_unchanged_is_compared(marts):
    rows = change(marts, "decomposition", "BJ2014", "BJ2019", dimension="region", component="total")
    assert set(rows[rows.to_category == "northern"].to_tfr.round(2)) == {5.18}
    assert not marts.findings("BJ2019", "borders_may_differ")


def test_a_region_that_the_crosswalk_misspells_is_named_with_the_nearest(built):
    assert (
        "region_crosswalk names Lkaes, which is no region of KE. Did you mean Lakes?"
        in built[0].stderr
    )
    assert built[0].stderr.count("which is no region") == 1


def test_merged_regions_show_no_change_under_the_crosswalks_name(marts):
    rows = change(
        marts, "decomposition", "TG2014", "TG2019", dimension="region", from_category="Northern"
    )
    assert set(rows.to_category) == {"Northern"} and set(rows.to_tfr.round(3)) == {5.335}
    assert rows.births.abs().max() < 1e-9
    assert "savannah" not in set(marts.rows("indicators", survey_id="TG2019").category)


def test_a_reference_holds_across_rounds(marts):
    gaps = marts.rows("decomposition", comparison="gap", country="Uganda")
    references = gaps.groupby("dimension").from_category.agg(set)
    assert references[["region", "wealth_quintile"]].tolist() == [{"Coast"}, {"richest"}]
    changes = marts.rows("gap_changes", country="Uganda", dimension="wealth_quintile")
    assert set(changes.from_category) == {"richest"}


def test_a_dimension_of_the_married_alone_keeps_its_figures_on_them(marts):
    tfr, use = (
        marts.one("indicators", "KE2005", "wed", indicator=n, category="early")
        for n in ("tfr", "cpr_married")
    )
    assert np.isnan(tfr.estimate) and "selected_on_marriage" in tfr["flags"]
    assert use.reliability != "low"
    assert use.cases == simulated()["KE1"].women.v511.between(8, 17).sum()


def test_the_screen_gives_what_needs_action_with_what_to_do(built):
    said = built[0].stderr
    assert "no code or label of v106 is in any of its groups.\n" in said
    assert said.count("What to do: Check the variable and its groups") == 1
    assert "residence Moon" in said and "sky faith" not in said
    assert len([line for line in said.splitlines() if "model_fit" in line]) <= 6


def test_fit_is_one_finding_for_a_survey_and_none_for_a_subgroup(marts):
    fit = marts.rows("data_quality", check="model_fit")
    assert len(fit) and fit.survey_id.is_unique and fit.dimension.isna().all()


def test_the_screen_says_why_fertility_changed_in_parts_that_add_up(built):
    [line] = [
        one for one in built[0].stdout.splitlines() if one.startswith("DHS model survey, 2005")
    ]
    first, second = line.split("(1978). ")
    assert "fell by 0.94, from 5.66 to 4.72: marriage -0.90, contraception -0.55" in first
    assert sum(map(float, re.findall(r"[-+]\d\.\d\d", first))) == pytest.approx(-0.94)
    assert "Marriage depends on the assumptions (-0.90 to -0.01); contraception holds" in second


@given(st.lists(st.floats(-500, 500), min_size=1, max_size=7))
def test_rounded_parts_add_up_and_each_stays_within_one(figures):
    whole = rounded_to_total(figures, round(sum(figures)))
    assert sum(whole) == round(sum(figures))
    assert all(abs(one - other) <= 1 for one, other in zip(whole, figures, strict=True))
