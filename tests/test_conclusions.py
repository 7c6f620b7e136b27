"""Sensitivity, verdicts, composition and comparisons that could mislead."""

import re
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from proxfert.project import Project
from proxfert.publish.choice import Choice
from proxfert.publish.compose import notes, sentences
from proxfert.publish.exhibits import base
from proxfert.publish.shared import opened
from tests.sources import cases
from tests.support import Marts, edited, query, recode, run, without, write_all

pytestmark = pytest.mark.slow

LARGE = {"clusters": 150, "women_per_cluster": 40}
SETTINGS = """
methods: [bongaarts_1978, bongaarts_2015, stover_1998, haq_2019, published, reported]
custom_methods:
  published: {based_on: bongaarts_1978, abortion: published, effectiveness: mine}
  reported: {based_on: bongaarts_1978, abortion: reported}
effectiveness_tables: {mine: {other: 0.8}}
abortion_rates:
  - {survey: UG2005, tar: 1, low: 0.5, high: 2, source: A study}
  - {survey: UG2015, tar: 1}
region_crosswalk:
  {TG: {savannah: Northern}, BJ: {northern: northern}, KE: {Lkaes: South},
   YB: &unchanged {North: North, Lakes: Lakes, Coast: Coast}, YC: *unchanged, WB: *unchanged, WC: *unchanged}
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
    tiny = [edited(one, v025=1 + one.women.v001 % 2) for one in tiny]  # Neither is one residence.
    return {
        "KE1": recode(**LARGE, year=2005, contraceptive_use=0.15),
        "KE2": recode(**LARGE, year=2015, seed=2, contraceptive_use=0.55),
        "UG1": edited(recode(clusters=30, year=2005), labels={"v130": {1: "sky faith"}}),
        "UG2": edited(
            recode(clusters=30, year=2015, seed=2),
            labels={"v024": {1: "Coast", 2: "North", 3: "Lakes"}},
        ),
        "PE": recode(clusters=30, year=2012),
        "RW1": without(recode(clusters=60, year=2005), "v312", "v313"),
        "RW2": without(
            recode(clusters=60, year=2015, seed=2, mean_amenorrhea_months=20), "v312", "v313"
        ),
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
Nowhere,2020,5,0.7,20,0.9,8,20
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
        "stover_1998": -0.435,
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


@pytest.mark.parametrize(
    ("method", "component", "births", "se", "verdict", "reason"),
    [
        ("stover_1998", "exposure", -0.435, 0.086, "depends_on_assumptions", "variation"),
        ("stover_1998", "contraception", -0.949, 0.163, "holds", "passed_every_test"),
        ("stover_1998", "postpartum", 0.053, 0.077, "within_sampling_error", "interval_holds_zero"),
        ("stover_1998", "sterility", 0.052, 0.056, "within_sampling_error", "interval_holds_zero"),
        ("stover_1998", "residual", 0.337, 0.190, "within_sampling_error", "interval_holds_zero"),
        ("bongaarts_1978", "exposure", -0.901, 0.272, "depends_on_assumptions", "variation"),
        ("bongaarts_1978", "contraception", -0.548, 0.072, "depends_on_assumptions", "large_residual"),
        ("bongaarts_1978", "postpartum", 0.053, 0.077, "within_sampling_error", "interval_holds_zero"),
        ("bongaarts_1978", "sterility", 0, 0, "not_measured", "not_measured"),
        ("bongaarts_1978", "residual", 0.454, 0.217, "depends_on_assumptions", "variation"),
        ("haq_2019", "contraception", -0.424, 0.055, "not_tested", "not_varied"),
    ],
)  # fmt: skip
def test_the_verdicts_on_three_rounds(marts, method, component, births, se, verdict, reason):
    row = verdicts(marts, method=method).loc[component]
    assert (round(row.births, 3), round(row.births_se, 3)) == (births, se)
    assert (row.verdict, row.reason, row.is_lead) == (verdict, reason, method == "stover_1998")


def test_the_range_names_its_ends_and_the_assumptions_that_moved_the_component(marts):
    found = verdicts(marts)
    exposure = found.loc["exposure"]
    assert (round(exposure.lowest, 3), round(exposure.highest, 3)) == (-0.901, -0.011)
    assert exposure.highest_under == "model: bongaarts_2015"
    assert found.assumptions_tried[["exposure", "contraception", "total"]].tolist() == [
        *("model", "effectiveness,model", "")
    ]
    assert "timing" in verdicts(marts, "ZZ2010").assumptions_tried["exposure"]


def test_every_reason_has_its_words_and_comes_up(marts):
    assert set(marts.tables["conclusions"].reason) == {
        row["reason"] for row in Project().seed("verdicts")
    }
    assert set(marts.tables["conclusions"].verdict) == {
        row["verdict"] for row in Project().seed("verdicts")
    }


def test_q_is_benjamini_and_hochbergs_within_each_family(marts):
    rows = marts.tables["conclusions"]
    is_tested = rows.component.isin(base.DETERMINANTS) & (rows.verdict != "not_measured")
    assert rows.q_value.notna().equals(is_tested & rows.p_value.notna())
    rows = rows.dropna(subset="q_value")
    families = rows.groupby(["comparison", "from_survey_id", "to_survey_id", "method", "dimension"])
    assert np.allclose(rows.q_value, families.p_value.transform(stats.false_discovery_control))
    chance = rows[(rows.p_value < 0.05) & (rows.q_value > 0.05)]
    assert len(chance) and set(chance.reason) == {"many_tests"}


def test_nothing_holds_on_few_women_or_without_contraception(marts):
    rows = marts.tables["conclusions"]
    assert set(rows[rows.verdict == "holds"].reliability) == {"ok", "caution"}
    found = verdicts(marts, "RW2005", "RW2015")
    assert found.reason["postpartum"] == "contraception_not_measured"
    assert "holds" not in set(found.verdict)


def test_the_total_is_in_doubt_where_the_birth_histories_disagree(marts):
    assert "Births may be misdated" in marts.findings("KE2015", "birth_histories_overlap")
    assert verdicts(marts, "KE2005", "KE2015").reason["total"] == "birth_histories_disagree"
    assert verdicts(marts).verdict["total"] == "holds"


def test_the_residual_takes_in_what_was_not_measured(marts):
    rows = marts.tables["conclusions"].query("dimension == 'total'")
    births = rows.pivot(
        index=["from_survey_id", "to_survey_id", "method"], columns="component", values="births"
    )
    births = births.dropna(subset="total")
    assert births.contraception.isna().any() and births.residual.notna().all()
    assert np.allclose(births.drop(columns="total").sum(axis=1), births.total)
    assert verdicts(marts, "RW2005", "RW2015").births_se["residual"] > 0


def test_the_lead_method_is_stovers_where_every_survey_gives_it_and_has_single_women(marts):
    leads = marts.tables["surveys"].set_index("survey_id").lead_method
    assert set(leads[["ZZ2005", "KE2015"]]) == {"stover_1998"}
    assert set(leads[["BD2005", "RW2005", "table:Nowhere:2000"]]) == {"bongaarts_1978"}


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
    assert (found.verdict["exposure"], found.reason["exposure"]) == (
        "not_tested",
        "no_standard_error",
    )
    assert "holds" not in set(marts.rows("conclusions", country="Nowhere").verdict)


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


def test_tests_and_intervals_take_students_t_with_the_fewer_clusters(marts):
    clusters = query(marts.path, "from counts.domain_quality")
    clusters = clusters.set_index(["survey_id", "dimension", "category"]).clusters.astype(float)
    rows = marts.tables["conclusions"].query("births_se > 1e-10")
    sides = [
        clusters[
            pd.MultiIndex.from_frame(rows[[f"{side}_survey_id", "dimension", f"{side}_category"]])
        ]
        for side in ("from", "to")
    ]
    t = stats.t(np.minimum(*(side.to_numpy() for side in sides)) - 1)
    assert {1, 3} < set(t.args[0]) and ((t.args[0] > 30) & (t.args[0] < 40)).any()
    assert np.abs(rows.p_value - 2 * t.sf((rows.births / rows.births_se).abs())).max() < 1e-8
    assert np.allclose((rows.upper_95 - rows.births) / rows.births_se, t.ppf(0.975), rtol=1e-5)
    assert np.allclose(rows.lower_95 + rows.upper_95, 2 * rows.births)


@pytest.mark.parametrize(
    ("table", "name"), [("decomposition", "births"), ("gap_changes", "change")]
)
def test_a_p_under_5_percent_goes_with_an_interval_that_leaves_out_0(marts, table, name):
    rows = marts.tables[table].dropna(subset="p_value")
    assert len(rows) > 100
    assert (rows.p_value < 0.05).equals(rows[name].abs() > rows.t_95 * rows[f"{name}_se"])


def test_the_interval_of_a_share_stays_within_0_and_1(marts):
    rows = marts.rows("indicators", unit="share").dropna(subset="se")
    assert (rows.lower_95.min(), rows.upper_95.max()) == (0, 1)
    assert (rows.estimate - 2 * rows.se).min() < 0 < (rows.estimate + 2 * rows.se).max() - 1
    four = marts.one("indicators", "XA2005", indicator="tfr")
    assert four.upper_95 == pytest.approx(four.estimate + stats.t.ppf(0.975, 3) * four.se)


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
    assert use.cases == len(simulated()["KE1"].women.query("8 <= v511 <= 17 and v502 == 1"))


def test_the_screen_gives_what_needs_action_with_what_to_do(built):
    said = built[0].stderr
    assert "no code or label of v106 is in any of its groups.\n" in said
    assert said.count("What to do: Check its variable and groups") == 1
    assert "residence Moon" in said and "sky faith" not in said
    assert len([line for line in said.splitlines() if "model_fit" in line]) <= 6


def test_fit_is_one_finding_for_a_survey_and_none_for_a_subgroup(marts):
    fit = marts.rows("data_quality", check="model_fit")
    assert len(fit) and fit.survey_id.is_unique and fit.dimension.isna().all()


def sentence(built, start):
    [line] = [one for one in built[0].stdout.splitlines() if one.startswith(start)]
    return line


def test_the_screen_says_why_fertility_changed_by_the_lead_method(built):
    assert sentence(built, "DHS model survey, 2005").startswith(
        "DHS model survey, 2005 to 2015, by Stover (1998): Fertility fell from 5.66 to 4.72 births per woman. "
        "The change is -0.94. Its 95% interval is -1.51 to -0.37. More contraception lowered fertility by 0.95 births. "
        "The effect of sexual exposure is uncertain: from -0.90 to -0.01 births, depending on the model."
    )
    assert "haq_2019" not in built[0].stdout


def test_a_sentence_gives_a_figure_only_for_what_holds_and_notes_rounding_where_it_shows(marts):
    with opened(marts.path, Choice(), print) as shared:
        say = base.voice(shared)
        changes = list(sentences.comparisons(shared, "time", "dimension = 'total'"))
    texts = {}
    for rows in changes:
        text = " ".join(sentences.on_comparison(rows, say, notes.Style(False)))
        texts[rows[0]["survey_id"], rows[0]["method"]] = text
        verdicts = [
            row
            for row in rows
            if row["component"] in base.DETERMINANTS and row["status"] == "measured"
        ]
        assert text.count(" fertility by ") == sum(row["verdict"] == "holds" for row in verdicts)
        assert text.count("is uncertain: from") == sum(
            row["reason"] == "variation" for row in verdicts
        )
        assert ("Over half of the change" in text) == any(row["is_most_of_total"] for row in rows)
        if found := re.findall(r"−?\d\.\d\d", text):
            before, after, change = (float(one.replace("−", "-")) for one in found[:3])
            assert np.isclose(after - before, change) != ("do not quite add up" in text)
    assert texts["RW2015", "bongaarts_1978"].startswith("Contraception was not measured. Fertility")
    assert "this change is in doubt" in texts["KE2015", "stover_1998"]
    assert len(texts) > 10 and any("Behind that could lie" in text for text in texts.values())
