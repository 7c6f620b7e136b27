"""No output gives a respondent away. Sizes here are counted afresh, from the women."""

import base64
import gzip
import re

import openpyxl
import pandas as pd
import pytest

from tests.outputs.conftest import export
from tests.support import query, refused, run

SMALL = {"KE2005": {"alone", "village"}, "KE2015": {"alone", "village", "shrinking"}}
NOT_FIGURES = [
    "survey_year",
    "from_year",
    "category_code",
    "from_category_code",
    "to_category_code",
    "position",
    "tf",
    "target_tfr",
    "year",
]
DOMAIN = ["survey_id", "dimension", "category"]


@pytest.fixture(scope="module")
def safe(mixed, tmp_path_factory):
    folder = export(mixed, "parquet", tmp_path_factory.mktemp("safe"))
    return {path.stem: pd.read_parquet(path) for path in folder.glob("*.parquet")}


def figures(frame):
    kept = frame.select_dtypes("number").drop(columns=NOT_FIGURES, errors="ignore")
    return pd.concat([kept, frame.filter(["is_attainable"])], axis=1)


def is_blank(frame):
    return (
        len(frame)
        and figures(frame).isna().all(axis=None)
        and set(frame["flags"]) == {"suppressed"}
    )


def of(frame, **wanted):
    return frame[(frame[list(wanted)] == pd.Series(wanted)).all(axis=1)]


@pytest.mark.parametrize(
    "mart",
    [
        *("indices", "indicators", "age_specific", "age_specific_indices", "inhibiting_effects"),
        *("targets", "method_mix", "scenarios", "sensitivity"),
    ],
)
def test_a_small_subgroup_keeps_its_rows_and_loses_its_figures(mixed, safe, mart):
    assert len(safe[mart]) == len(mixed.tables[mart])
    for survey_id, categories in SMALL.items():
        for category in categories:
            rows = of(safe[mart], survey_id=survey_id, category=category)
            assert is_blank(rows)
            assert len(rows) == len(mixed.rows(mart, survey_id=survey_id, category=category))
    large = {"survey_id": "KE2005", "dimension": "total"}
    shown, own = (figures(frame) for frame in (of(safe[mart], **large), mixed.rows(mart, **large)))
    assert shown.count().equals(own.count())
    assert list(shown.mean().dropna()) == pytest.approx(
        list(own.mean().dropna()), rel=0.02, abs=0.01
    )


def test_25_women_are_shown_unless_their_indices_would_give_a_few_married_ones_away(safe):
    assert of(safe["indices"], category="twenty-five").tfr_observed.notna().all()
    assert is_blank(of(safe["indices"], category="unmarried"))
    shown = of(safe["indicators"], survey_id="KE2015", category="unmarried").set_index("indicator")
    assert shown.estimate["proportion_married"] > 0 and pd.isna(shown.estimate["cpr_married"])
    assert of(safe["method_mix"], category="unmarried", population="married").share.isna().all()


def test_whatever_is_made_from_a_small_subgroup_is_blank_too(mixed, safe):
    contrasts = safe["decomposition"]
    assert is_blank(of(contrasts, comparison="time", to_category="shrinking"))
    assert is_blank(of(contrasts, to_survey_id="KE2015", to_category="shrinking"))
    assert of(contrasts, to_survey_id="KE2005", to_category="shrinking").births.notna().any()
    assert is_blank(of(safe["gap_changes"], to_category="shrinking"))
    assert (
        of(safe["gap_changes"], dimension="residence", method="bongaarts_1978").change.notna().all()
    )
    like = {"scenario": "as_the_few", "dimension": "total"}
    assert is_blank(of(safe["scenarios"], survey_id="KE2015", **like))
    assert of(safe["scenarios"], survey_id="KE2005", **like).births.notna().any()
    for mart in ("conclusions", "component_sensitivity"):
        assert is_blank(of(safe[mart], comparison="time", to_category="shrinking"))
    assert of(safe["conclusions"], to_category="village").verdict.isna().all()
    assert is_blank(of(safe["composition"], category="shrinking"))


def test_the_composition_of_a_few_women_in_no_category_is_blank(mixed, safe):
    rest = {"dimension": "residence", "category": "rest"}
    assert mixed.rows("composition", **rest).composition_births.notna().any()
    assert is_blank(of(safe["composition"], **rest))
    assert (
        of(safe["composition"], dimension="residence", category="urban").rate_births.notna().any()
    )


def test_no_cell_by_age_rests_on_under_ten_women(mixed, safe):
    counted = query(
        mixed.path,
        """
        select
            survey_id, dimension, category, format('{}-{}', age_years // 5 * 5, age_years // 5 * 5 + 4) as age_group,
            count(*) as women, count(*) filter (where is_married) as married
        from facts.women join counts.profile_domains using (survey_id, profile_id)
        where survey_id != 'ZM2010' group by all
        """,
    )
    ages = safe["age_specific"].merge(counted)
    few = ages.query("women < 10")
    assert len(few) > 50 and figures(few.drop(columns=["women", "married"])).isna().all(axis=None)
    assert few["flags"].str.contains("suppressed").all()
    assert ages.query("married < 10").cpr_married.isna().all()
    assert len(ages.query("married < 10 and proportion_married > 0")) > 5
    assert ages.query("women >= 60 and married >= 10").cpr_married.notna().all()
    assert safe["age_specific_indices"].merge(counted).query("women < 10").cc.isna().all()
    assert not safe["indicators"].cases.between(1, 9).any()


def test_subtraction_gives_no_blank_back(mixed, safe):
    assert "counts" not in safe
    blanks = (
        safe["age_specific"].assign(blank=lambda ages: ages.asfr.isna()).groupby(DOMAIN).blank.sum()
    )
    assert 2 in set(blanks) and 1 not in set(blanks)
    married = {"survey_id": "KE2005", "indicator": "cpr_married", "dimension": "faith"}
    exact = mixed.rows("indicators", **married).set_index("category").cases
    rounded = of(safe["indicators"], **married).set_index("category")
    assert rounded.cases["most"] == round(exact["most"] // 5 * 5 + 0.1, -1)
    assert rounded.cases["twenty-five"] == 25 and rounded.cases["shrinking"] == 150
    assert "count_rounded" in rounded["flags"]["most"]


def test_the_total_less_the_shown_subgroups_does_not_give_one_woman_back(mixed, safe):
    rows = of(safe["indicators"], survey_id="KE2015", indicator="proportion_married")
    shown = rows[rows.estimate.notna()].groupby("dimension").cases.sum()
    assert list(mixed.rows("indicators", category="one", indicator="cpr_married").cases) == [1, 1]
    assert shown["total"] - shown["people"] >= 100
    assert is_blank(of(safe["indices"], category="hundred"))
    assert of(safe["indices"], category="many").tfr_observed.notna().all()


def test_the_reports_data_and_the_workbook_hold_no_blank_figure(mixed, here):
    hidden = mixed.index("KE2015", dimension="faith", category="village").tfr_observed
    for options, is_held in (([], False), (["--keep-small-cells"], True)):
        options = [*options, "--country", "KE"]
        run("report", "--warehouse", mixed.path, *options)
        page = (here / "proxfert-report.html").read_text(encoding="utf-8")
        blocks = re.findall(r'id="data-[^"]*">([^<]*)', page)
        data = "".join(gzip.decompress(base64.b64decode(block)).decode() for block in blocks)
        lines = re.findall(r'\["faith:village",\["Village[^"]*"\],(.*?)\]\]', data)
        assert any(f'"{hidden:.2f}"' in line for line in lines) == is_held and len(lines) > 8
        points = re.findall(r'"category":"village"[^}]*"estimate":([^,]*)', data)
        assert (set(points) != {"null"}) == is_held and len(points) > 8
        book = export(mixed, "xlsx", here / "t.xlsx", *options, "--method", "bongaarts_1978")
        cells = [
            cell for sheet in openpyxl.load_workbook(book) for row in sheet.values for cell in row
        ]
        assert (pytest.approx(hidden, rel=1e-12) in cells) == is_held
        rows = [
            row
            for row in openpyxl.load_workbook(book)["Indices"].values
            if "Village" in str(row[0])
        ]
        assert ({*rows[0][2:]} <= {"*", None}) != is_held


def test_the_command_says_how_much_it_blanked_or_warns(mixed, here):
    command = ["export", "--format", "csv", "--out", "o", "--warehouse", mixed.path]
    command += ["--country", "KE", "--dimension", "faith"]
    said = run(*command).stderr
    assert "subgroups: 8 of 16\n" in said
    assert "Do not share it" in run(*command, "--keep-small-cells").stderr
    assert "counts.csv" in refused(*command)


def test_the_command_counts_the_blanks_that_its_files_hold(mixed, safe, here):
    said = run("export", "--format", "parquet", "--out", "out", "--warehouse", mixed.path).stderr
    subgroups = safe["indices"].groupby(DOMAIN)["flags"].first() == "suppressed"
    assert f"subgroups: {subgroups.sum()} of " in said
    for name, table in safe.items():
        if "flags" in table and (blanks := table["flags"].str.contains("suppressed").sum()):
            assert f" {name} {blanks:,}" in said
