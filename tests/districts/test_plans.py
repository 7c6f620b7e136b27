"""Plans by district, and the census table."""

from contextlib import suppress

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest.errors import InputError
from proxfert.settings import census
from tests.districts.conftest import CENSUS
from tests.support import query

COUNTS = ["women", "married_women", "users", "added_users", "births", "births_averted"]
CLEAN = [
    {"category": "Kayes", "years": [2020, 2030], "women": [14250, 18000]},
    {"category": "Ségou", "years": [2020, 2030], "women": [1200000, 1500000]},
]


@pytest.mark.parametrize("plan", ["by_gps", "by_region", "census", "no_census"])
def test_the_districts_add_up_to_the_nation_which_reaches_its_target(by_district, plan):
    rows = by_district.rows("plans", plan=plan)
    whole = rows[rows.is_total].set_index("year").sort_index()
    pd.testing.assert_frame_equal(
        rows[~rows.is_total].groupby("year")[COUNTS].sum(), whole[COUNTS], check_index_type=False
    )
    assert whole.tfr[2030] == pytest.approx(whole.target_tfr[2030]) and "rest" not in set(
        rows.category
    )
    assert whole.tfr.iloc[0] == pytest.approx(
        by_district.index(rows.survey_id.iloc[0]).tfr_observed
    )


def test_a_plan_by_census_is_the_arithmetic_of_the_manual(by_district):
    smoothed = by_district.rows("small_areas", survey_id="KE2010")
    own = smoothed.pivot(index="category", columns="measure", values="estimate")
    region, women = smoothed.groupby("category").region.first(), 2 * pd.Series(CENSUS)
    of_regions = {"survey_id": "KE2010", "dimension": "region"}
    e = by_district.rows("indices", method="bongaarts_1978", **of_regions).set_index("category").e
    ages = query(
        by_district.path,
        "select region, age_years // 5 as age, sum(sample_weight) as weight from facts.women "
        "where survey_id = 'KE2010' group by all",
    ).pivot(index="region", columns="age", values="weight")
    rates = by_district.rows("age_specific", **of_regions).pivot(
        index="category", columns="age_group", values="asfr"
    )
    at_age = pd.DataFrame(
        ages.div(ages.sum(axis=1), axis=0).loc[region].to_numpy(), region.index
    ).mul(women, axis=0)
    asfr = pd.DataFrame(
        rates.div(5 * rates.sum(axis=1), axis=0).loc[region].to_numpy(), region.index
    ).mul(own.tfr, axis=0)
    tfr, parts = (
        by_district.index("KE2010").tfr_observed,
        (at_age / at_age.sum() * asfr).sum(axis=1),
    )
    need = 1 - own.cpr_married  # This survey has no unmet need.
    fall = 0.9 * need * region.map(e) / (1 - 1.08 * own.cpr_married * region.map(e))
    met = (tfr - 6) / (tfr * parts / parts.sum() * fall).sum()
    end = (
        by_district.rows("plans", plan="census", year=2030, is_total=False)
        .set_index("category")
        .loc[own.index]
    )
    assert end.women.tolist() == pytest.approx(women[own.index].tolist())
    assert end.cpr.tolist() == pytest.approx((own.cpr_married + met * need).tolist())
    assert end.births_averted.tolist() == pytest.approx(
        ((at_age * asfr).sum(axis=1) * met * fall)[own.index].tolist()
    )


def test_a_census_gives_the_women_of_regions_too(by_district):
    women = by_district.rows("plans", plan="by_region", year=2030).set_index("category").women
    assert women[["Kayes", "Segou", "all"]].tolist() == [900_000, 500_000, 1_800_000]


def test_a_district_that_the_table_lacks_or_misspells_is_named(by_district):
    said = by_district.said
    assert (
        "misspelt.csv, that lacks County 3, County 7; and names" in said
        and "Cuonty 7 (is it County 7?)" in said
    )
    assert (
        "plans.no_census leaves out Empty" in said
        and "plans.too_few is by coded, which has no smoothed TFR" in said
    )
    assert set(by_district.tables["plans"].plan) == {"by_gps", "by_region", "census", "no_census"}


@pytest.mark.parametrize(
    "text",
    [
        "category,year,women\nKayes,2020,14250\nSégou,2030,1500000\nKayes,2030,18000\nSégou,2020,1200000",
        'Women aged 15-49\n\nDistrict,2020,2030\nKayes,"14,250","18,000"\nSégou,"1,200,000","15,00,000"\n'
        "Total,1214250,1518000\nSource: census",
        "Region;Cercle;2020;2030\r\nWest;Kayes;14.250;18.000\r\nEast; Ségou ;1 200 000;1.500.000,00\r\n",
        "Région;Cercle;Année;Femmes de 15 à 49 ans\nO;Kayes;2020;14 250\nO;Kayes;2030;18\xa0000\n"
        "E;Ségou;2020;1 200 000\nE;Ségou;2030;1 500 000\n;Ensemble;2020;1 214 250",
        "Departamento;Distrito;Ano;Mujeres de 15-49 años\nO;Kayes;2020;14.250\nO;Kayes;2030;18.000\n"
        "E;Ségou;2020;1.200.000\nE;Ségou;2030;1.500.000\nFuente: censo",
        "Year\tName\tWomen 15-49\n2020.0\tKayes\t14250.0\n2030\tKAYES\t18000\n2020\tSégou\t1.2e6\n2030\tSegou\t1500000",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_census_table_is_read_however_it_was_saved(here, text, encoding):
    (here / "a.csv").write_bytes(text.encode(encoding))
    assert census.read(here / "a.csv", "cercle") == CLEAN


def test_a_census_table_may_be_a_workbook(here):
    book = openpyxl.Workbook()
    for row in (
        ["Projection"],
        [],
        ["District", 2020, 2030],
        *([one["category"], *one["women"]] for one in CLEAN),
    ):
        book.active.append(row)
    book.save(here / "a.xlsx")
    assert census.read(here / "a.xlsx", "district") == CLEAN


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("district,people\nKayes,14250", "no header that is known"),
        ("district,2020\nKayes,14.25", "row 2: '14.25' is no number of women"),
        ("district,2020\nKayes,14,250", "row 2 has more cells"),
        ("district,2020\nKayes,9000\nKayes,8000", "row 3: Kayes is given twice"),
        ("district,2020,2030\nKayes,9000,90000", "Kayes: women go from 9,000"),
        ("district,year,women\nKayes,2020,9000\n,2030,9900", "row 3 lacks its category"),
        ("district,2020,2030\nKayes,9000,n/a\nGao,800,900", "lacks the women of Kayes in 2030"),
        ("district,2020\n", "no numbers of women"),
    ],
)
def test_one_that_cannot_be_read_is_refused_with_its_row(here, text, cause):
    (here / "a.csv").write_text(text)
    with pytest.raises((ValueError, InputError), match=rf"a\.csv.*{cause}"):
        census.read(here / "a.csv", "district")


@given(st.text('019.,; "\nKa-', max_size=30))
def test_any_census_table_is_read_or_refused(tmp_path, body):
    (tmp_path / "a.csv").write_text(f"district;2020\n{body}")
    with suppress(ValueError, InputError):
        assert all(min(one["women"]) >= 100 for one in census.read(tmp_path / "a.csv", "district"))
