"""proxfert.yml: each setting does what it says, and a wrong one is refused."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proxfert.project import Project
from proxfert.settings import yaml_file
from proxfert.settings.resolved import Recipe
from tests.support import (
    ROOT,
    Marts,
    assert_same_rows,
    build,
    edited,
    recode,
    refused,
    run,
    write_all,
)

ODD_TEXT = """it's {{ 1 + 1 }} "x" {% raw %}"""
FIRST = edited(
    recode(clusters=30),
    sdist=lambda women: women.v001 % 4 + 1,
    labels={"sdist": {1: ODD_TEXT}, "v133": {0: "none"}},
)
SECOND = edited(
    recode(clusters=30, year=2015, seed=2), labels={"v024": {1: "Upper", 2: "Lakes", 3: "Coast"}}
)
PLAN = "plans: {a: {survey: A, target_tfr: 3, year: 2030, women: %s}}"
SETTINGS = """
methods: [bongaarts_1978, bongaarts_2015, haq_2019, like_haq, flat, "it's {{ mine }}"]
custom_methods:
  like_haq:
    based_on: majumder_ram_2015
    effectiveness: bongaarts_potter
    termination_window_months: 12
    termination_under_months: any
    termination_share: 1
    postpartum: mean_insusceptibility
  flat: {based_on: bongaarts_2015, effectiveness: perfect, overlap: none}
  "it's {{ mine }}": {based_on: bongaarts_1978, effectiveness: pills, total_fecundity: 14}
effectiveness_tables:
  perfect: {other: 1}
  pills: {pill: 1, other: 0}
fecundity_adjustment: [1, 1, 1, 1, 1, 1, 1]
total_fecundity: {bongaarts_2015: 16}
rate_window_months: 60
lead_method: flat
target_tfr: [2.1, 0.1]
abortion_rates:
  - {survey: KE2015, tar: 1}
  - {survey: KE2015, dimension: residence, category: Urban, tar: 2}
  - {survey: KE2015, dimension: region, category: Atlantis, tar: 2}
  - {survey: KE2051, tar: 1}
dimensions:
  religion: {variable: V130}
  district: {variable: sdist}
  faith: {variable: v130, groups: {"no": [3], "{{ yes }}": [1, Hill Faith]}}
  schooled: {variable: v106, groups: {never: 0}, rest: ever}
  years: {variable: v133}
  both: {cross: [residence, schooled]}
comparisons: [[KE2015, UG2010]]
region_crosswalk: {KE: {North: Upper}}
"""


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("settings")
    files = write_all(
        folder / """it's {{ a }} "folder\"""", {"KE1": FIRST, "KE2": SECOND, "UG{{ x }}'": FIRST}
    )
    # Loaded before the settings name further variables, which must then be read again.
    run("ingest", files, "--warehouse", files / "proxfert.duckdb")
    return build(files, settings=SETTINGS)


def categories(marts, dimension, survey_id="KE2010"):
    rows = marts.rows(
        "indicators", survey_id=survey_id, dimension=dimension, indicator="proportion_married"
    )
    return dict(rows.sort_values("category_code")[["category", "cases"]].to_numpy())


@pytest.mark.slow
def test_only_the_chosen_methods_are_built(marts):
    assert set(marts.tables["indices"].method) == {
        "bongaarts_1978",
        "bongaarts_2015",
        "haq_2019",
        "like_haq",
        "flat",
        "it's {{ mine }}",
    }


@pytest.mark.slow
def test_the_lead_method_may_be_ones_own(marts):
    rows = marts.tables["conclusions"]
    assert set(marts.tables["surveys"].lead_method) == set(rows[rows.is_lead].method) == {"flat"}


@pytest.mark.slow
def test_a_model_is_tried_as_an_assumption_though_it_is_not_among_the_methods(marts):
    assert "stover_1998" in set(marts.rows("sensitivity", assumption="model").choice)


@pytest.mark.slow
def test_a_preset_with_anothers_options_gives_the_others_results(marts):
    assert_same_rows(
        *(marts.rows("indices", method=name) for name in ("haq_2019", "like_haq")),
        ["method", "flags"],
    )


@pytest.mark.slow
def test_own_effectiveness_and_fecundity(marts):
    row, women = marts.index("KE2010", "it's {{ mine }}"), FIRST.women[FIRST.women.v502 == 1]
    assert row.cc == pytest.approx(1 - 1.08 * women.v005[women.v312 == 1].sum() / women.v005.sum())
    assert (row.tf, marts.index("KE2010", "flat").tf, marts.index("KE2010").tf) == (14, 16, 15.3)


@pytest.mark.slow
def test_own_fecundity_adjustment(marts):
    women = FIRST.women[(FIRST.women.v008 - FIRST.women.v011) // 60 == 8]
    using = women.v312 > 0
    exposed = using | women[["v502", "v536", "v213", "v406"]].eq(1).any(axis=1)
    row = marts.one("age_specific_indices", "KE2010", method="flat", age_group="40-44")
    assert row.cc == pytest.approx(1 - women.v005[using].sum() / women.v005[exposed].sum())


@pytest.mark.slow
def test_rate_window(marts):
    months = (FIRST.women.v008 - FIRST.women.v011 - 180).clip(upper=60).sum()
    assert marts.one("indicators", "KE2010", indicator="tfr").cases == round(months / 12)


@pytest.mark.slow
def test_a_supplied_rate_overrides_every_source_and_a_domains_its_surveys(marts):
    rows = marts.rows("indices", survey_id="KE2015")
    assert set(rows.abortion_source) == {"supplied"}
    assert set(rows[rows.category == "urban"].tar) == {2} and set(
        rows[rows.category != "urban"].tar
    ) == {1}
    row = marts.index("KE2015")
    assert row.ca == pytest.approx(row.tfr_observed / (row.tfr_observed + 0.4 * (1 + row.u)))
    assert row.ca_se > 0


@pytest.mark.slow
def test_a_comparison_across_abortion_sources_is_flagged(marts):
    assert (
        marts.rows("decomposition", comparison="time", to_survey_id="KE2015")["flags"]
        .str.contains("abortion_sources_differ")
        .all()
    )
    assert (
        not marts.rows("decomposition", comparison="gap")["flags"]
        .str.contains("abortion_sources_differ")
        .any()
    )
    assert "two sources" in marts.findings("KE2015", "abortion_sources_differ")


@pytest.mark.slow
def test_own_dimensions(marts):
    religion, schooled = FIRST.women.v130.value_counts(), FIRST.women.v106 > 0
    assert categories(marts, "religion") == {
        "river faith": religion[1],
        "hill faith": religion[2],
        "none": religion[3],
    }
    assert categories(marts, "faith") == {"no": religion[3], "{{ yes }}": religion[1] + religion[2]}
    assert categories(marts, "schooled") == {"never": (~schooled).sum(), "ever": schooled.sum()}
    assert list(categories(marts, "district")) == [ODD_TEXT, "2", "3", "4"]
    assert categories(marts, "years")["9"] == (FIRST.women.v133 == 9).sum()
    crossed = categories(marts, "both")
    assert list(crossed) == ["urban / never", "urban / ever", "rural / never", "rural / ever"]
    assert crossed["rural / ever"] == (schooled & (FIRST.women.v025 == 2)).sum()
    assert "sdist" in marts.findings("KE2015", "missing_dimension")


@pytest.mark.slow
def test_named_pairs_are_compared_but_regions_not_across_countries(marts):
    dimensions = set(
        marts.rows("decomposition", from_survey_id="KE2015", to_survey_id="UG2010").dimension
    )
    assert {"total", "residence", "faith", "both"} <= dimensions and "region" not in dimensions


@pytest.mark.slow
def test_the_crosswalk_pairs_a_renamed_region(marts):
    assert set(
        marts.rows(
            "decomposition", comparison="time", to_survey_id="KE2015", from_category="Upper"
        ).to_category
    ) == {"Upper"}
    assert not marts.findings("KE2015", "unmatched_region")


@pytest.mark.slow
def test_targets(marts):
    rows = marts.rows("targets", survey_id="KE2010", dimension="total", method="haq_2019")
    assert dict(zip(rows.target_tfr, rows.is_attainable, strict=True)) == {2.1: True, 0.1: False}


@pytest.mark.slow
def test_settings_that_apply_to_nothing_are_reported(marts):
    details = " ".join(marts.rows("data_quality", check="unused_setting").detail)
    assert "KE2051" in details and "Atlantis" in details


@pytest.mark.slow
def test_a_variable_whose_file_has_gone_says_how_to_get_it(here):
    run("ingest", path := FIRST.write(here / "women.dta"))
    moved = path.rename("moved.dta")
    (here / "proxfert.yml").write_text(
        "dimensions: {religion: {variable: v130}}\nmethods: stover_1998"
    )
    message = refused("build")
    assert "v130" in message and "proxfert build PATH" in message
    run("build", moved)
    assert len(categories(Marts("proxfert.duckdb"), "religion", "QX2010")) == 3


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("methdos: [haq_2019]", "Did you mean 'methods'?"),
        ("methods: [bongarts_1978]", "Did you mean 'bongaarts_1978'?"),
        (
            "custom_methods: {a: {based_on: haq_2019, abortoin: westoff}}",
            "Did you mean 'abortion'?",
        ),
        ("custom_methods: {a: {based_on: haq_2019, abortion: westof}}", "Did you mean 'westoff'?"),
        ("custom_methods: {a: {based_on: haq_2019, effectiveness: whoo}}", "Did you mean 'who'?"),
        (
            "custom_methods: {a: {based_on: haq_2019, sterility: infecund}}",
            "has no option sterility",
        ),
        (
            "custom_methods: {a: {based_on: stover_1998, abortion: last_termination}}",
            "needs termination_window_months",
        ),
        ("custom_methods: {haq_2019: {based_on: haq_2019}}", "is built in"),
        ("effectiveness_tables: {a: {pil: 0.9, other: 0.7}}", "Did you mean 'pill'?"),
        ("effectiveness_tables: {a: {pill: 92, other: 0.7}}", "less than or equal to 1"),
        ("effectiveness_tables: {a: {pill: 0.9}}", "add `other`"),
        ("total_fecundity: {stover: 20}", "Did you mean 'stover_1998'?"),
        ("dimensions: {a: {cross: [residense, region]}}", "Did you mean 'residence'?"),
        ("dimensions: {a: {variable: v130, groups: {x: [1], y: [1]}}}", "in two groups"),
        ("custom_methods: {a: {based_on: haq_2019, age_weights: implied}}", "has no option"),
        ("lead_method: stover", "Did you mean 'stover_1998'?"),
        (
            "methods: haq_2019\nlead_method: stover_1998",
            "line 2: lead_method: stover_1998 is not among",
        ),
        ("standard_errors: strata", "Did you mean 'stratified'?"),
        (
            "subsamples: [{survey: A, variable: s1, not_asked: 2, blocks: sexual}]",
            "'sexual_activity'",
        ),
        ("scenarios: {wild: {cpr_percent: 140}}", "scenarios.wild.cpr_percent"),
        ("scenarios: {wild: {cpr_percent: 0.4}}", "Write 40 for 40%"),
        ("scenarios: {idle: {}}", "scenarios.idle: it changes nothing"),
        ("scenarios: {a: {tar: 1, like: {dimension: region, category: x}}}", "both set abortion"),
        (
            "scenarios: {a: {like: {dimension: residense, category: x}}}",
            "Did you mean 'residence'?",
        ),
        pytest.param("[" * 20_000, "nested too deeply", id="nested"),
        ("\n\nabortion_rates:\n- {survey: A, tar: 1}\n- {survey: B, tar: 1, low: 2}", "line 5: "),
        (
            "dimensions:\n  a: {variable: v511, groups: {x: 17-8}}",
            "line 2: dimensions.a: the range",
        ),
        ("dimensions: {a: {variable: v511, groups: {x: 8-17, y: 17+}}}", "overlap"),
        ("methods: haq_2019\nreference_categories:\n  regoin: a", "line 3: "),
        ("scenarios: {a: {method_mix: {pill: 50, iud: 30}}}", "add up to 80"),
        ("scenarios: {a: {method_mix: {pills: 100}}}", "Did you mean 'pill'?"),
        ("scenarios: {a: {cpr_percent: 40, unmet_need_met_percent: 50}}", "set the same thing"),
        ("plans: {a: {survey: A, target_tfr: 3, year: 2030}}", "plans.a: it needs a population"),
        ("plans: {a: {survey: A, target_tfr: 3, year: 2030, women: {2030: 2.6}}}", "in full"),
        (
            "plans:\n  a:\n    {survey: A, target_tfr: 3, year: 2030, women: {2030: 900},\n    by: regions}",
            "line 4: plans.a.by: there is no 'regions'",
        ),
        (PLAN % "{2012: 1800000, 2013: 18500000}", "no population changes by a tenth a year"),
        (PLAN % "{2012: 1800000, 2030: 2600}", "from 1,800,000 in 2012 to 2,600 in 2030"),
        (PLAN % "{2015: 14.250}", "in 14.250 the mark may be a decimal"),
        (PLAN % "{2015: 14,250}", "in 14,250 the mark may be a decimal"),
        ("target_tfr: [2,1]", "2,1 may be one number or two"),
        ("target_tfr: [2,1, 3,5]", "2,1 may be one number or two"),
        ("dimensions: {a: {variable: v130, groups: {x: 1,2}}}", "in brackets, as in [1,2]"),
        ("fecundity_adjustment: [1, 1]", "at least 7"),
        ("rate_window_months: 0", "rate_window_months"),
        ("abortion_rates: [{survey: KE2014}]", "abortion_rates.1.tar: it is missing"),
        ("target_tfr: 2\ntarget_tfr: 3", "line 2"),
        ("methods: [a", "not valid YAML"),
        ("- a list", "name: value"),
    ],
)
def test_a_wrong_setting_is_refused(here, text, advice):
    (here / "proxfert.yml").write_text(text)
    message = refused("build")
    assert "proxfert.yml" in message and advice in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_example_settings_read_alike_however_they_were_saved(here, encoding):
    text = (ROOT / "examples" / "proxfert.yml").read_text().replace("Highlands", "Côte")
    (here / "plain.yml").write_text(text, "utf-8")
    (here / "saved.yml").write_text(text, encoding, newline="\r\n")
    assert (
        Recipe.load(here / "saved.yml", Project()).row
        == Recipe.load(here / "plain.yml", Project()).row
    )


def typed(folder, text):
    (folder / "a.yml").write_text(text, "utf-8")
    return yaml_file.read(folder / "a.yml")


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        (PLAN % "{2015: 1,800,000, 2030: 2,600,000}", PLAN % "{2015: 1800000, 2030: 2600000}"),
        (PLAN % "{2015: 18,00,000}", PLAN % "{2015: 1800000}"),
        (PLAN % "{2015: 1\u202f800\u202f000}", PLAN % "{2015: 1800000}"),
        (PLAN.replace("3,", "3,5,") % "{2015: 1.8e6}", PLAN.replace("3,", "3.5,") % "{2015: 1800000}"),
        ("target_tfr: 3,5", "target_tfr: 3.5"),
        ("{target_tfr: 3,5}", "target_tfr: 3.5"),
        ("target_tfr: [2, 1]", "target_tfr:\n- 2\n- 1"),
        ("target_tfr: [2.1,3]", "target_tfr: [2.1, 3]"),
        ("effectiveness_tables: {a: {pill: 0,92, other: 0,7}}", "effectiveness_tables: {a: {pill: 0.92, other: 0.7}}"),
    ],
)  # fmt: skip
def test_numbers_are_read_as_people_type_them(tmp_path, text, clean):
    assert typed(tmp_path, text) == typed(tmp_path, clean)


@given(st.integers(10**6, 10**9), st.sampled_from(",. '\u00a0\u202f"), st.integers(1, 1499))
def test_any_grouping_and_either_decimal_mark_give_the_number(tmp_path, women, mark, hundredths):
    target = f"{hundredths // 100},{hundredths % 100:02}"
    text = PLAN.replace("3,", f"{target},") % f"{{2030: {format(women, ',').replace(',', mark)}}}"
    plan = typed(tmp_path, text).plans["a"]
    assert (plan.women, plan.target_tfr) == ({2030: women}, hundredths / 100)
