"""DHS's published tables, and tables by age. The API's files are real; other figures are made up."""

import json
import re
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

from dhs_ingest.errors import InputError
from dhs_ingest.sources.published import indicators
from tests.inputs.test_parsers import DAMAGE, damaged, read_all
from tests.support import ROOT, Marts, refused, run, shared

AGES = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
ASFR = [100, 200, 200, 150, 100, 40, 10]
MARRIED = [20, 50, 80, 75, 80, 80, 50]
# g(a) is 400, 250, 200, 125, 50 and 20 from age 20, and 0.75 x 400 before it.
CM = 800 / 1345
FIGURES = [
    ("FE_FRTR_W_TFR", "Total fertility rate 15-49", 4.1),
    ("FP_CUSM_W_ANY", "Married women currently using any method of contraception", 40),
    ("FP_CUSM_W_MOD", "Married women currently using any modern method of contraception", 31),
    ("FP_CUSM_W_PIL", "Married women currently using pill", 10),
    ("FP_CUSM_W_INJ", "Married women currently using injections", 19.5),
    ("FP_CUSM_W_MST", "Married women currently using male sterilization", 0.5),
    ("FP_CUSM_W_RHY", "Married women currently using periodic abstinence", 8),
    ("FE_PPID_W_MDI", "Median duration of postpartum insusceptibility", 11.5),
    ("CN_BFDR_C_MDA", "Median duration of any breastfeeding", 20),
    ("FP_CUSA_W_ANY", "Current use of any method of contraception (all women)", 25),
    *(
        (f"FE_FRTR_W_A{age[:2]}", f"Age specific fertility rate: {age}", rate)
        for age, rate in zip(AGES, ASFR, strict=True)
    ),
]
UNION = ("MA_MSTA_W_UNI", "Current marital status [Women]: Married or living in union")
ROWS = pd.DataFrame(
    [
        *((*figure, "Total", "Total") for figure in FIGURES),
        (*UNION, 62, "Total 15-49", "Total 15-49"),
        *((*UNION, m, "Age (5-year groups)", age) for age, m in zip(AGES, MARRIED, strict=True)),
        (*FIGURES[1][:2], 9, "Age (5-year groups)", "15-19"),
        (*FIGURES[0][:2], 3.2, "Residence", "Urban"),
        (*FIGURES[0][:2], 4.4, "Region", "Coast"),
        (*FIGURES[0][:2], 4.6, "Region", "..Coast"),
    ],
    columns=["IndicatorId", "Indicator", "Value", "CharacteristicCategory", "CharacteristicLabel"],
).assign(CountryName="Côte d'Ivoire", SurveyYear=2012, SurveyYearLabel="2011-12", SurveyType="DHS")
API = pd.concat([ROWS.assign(IsPreferred=1), ROWS.head(1).assign(IsPreferred=0, Value=9)])
GROUPS = (ROWS.CharacteristicCategory + " : " + ROWS.CharacteristicLabel).mask(
    ROWS.CharacteristicCategory.str.startswith("Total"), ROWS.CharacteristicLabel
)
SURVEY = {"Country": "Côte d'Ivoire", "Survey": "2011-12 DHS"}
FOOT = '\nTotal fertility rate 15-49,A definition\n"ICF, 2015. The DHS Program STATcompiler."\n'


def in_rows(path):
    wide = ROWS.assign(Characteristic=GROUPS, **SURVEY).pivot_table(
        "Value", ["Country", "Survey", "Characteristic"], "Indicator", sort=False
    )
    path.write_text(",,\n,,\n,,\n" + wide.to_csv() + FOOT, "utf-8-sig")


def in_columns(path):
    rows = ROWS.assign(group=GROUPS).sort_values("Indicator", kind="stable")
    top = ["", "", *rows.Indicator.mask(rows.Indicator.duplicated(), "")]
    gap = [None] * len(top)
    sheet = pd.DataFrame([top, gap, gap, [*SURVEY, *rows.group], [*SURVEY.values(), *rows.Value]])
    if path.suffix == ".csv":
        sheet.to_csv(path, header=False, index=False)
    else:
        sheet.to_excel(path, sheet_name="Indicator Data", header=False, index=False)


def as_database(path):
    rows = ROWS.drop(columns=["IndicatorId", "SurveyYearLabel", "SurveyType"])
    rows.columns = rows.columns.str.replace(r"(?<=[a-z])(?=[A-Z])", " ", regex=True)
    rows.assign(**{"Survey Name": SURVEY["Survey"]}).to_excel(path, index=False)


def with_tags(path):
    tags = pd.DataFrame([{"CountryName": "#country+name", "Value": "#indicator+value+num"}])
    pd.concat([tags, API]).assign(ISO3="CIV").to_csv(path, index=False)


def with_names_cleaned(path):
    rows = API.assign(SurveyId="CI2012DHS")
    rows.columns = rows.columns.str.replace(r"(?<=[a-z])(?=[A-Z])", "_", regex=True).str.lower()
    rows.to_csv(path, index=False)


def as_json(path, pages=1):
    path.write_text(json.dumps({"TotalPages": pages, "Data": API.to_dict("records")}))


LAYOUTS = {
    "api.csv": lambda path: API.to_csv(path, index=False),
    "json.json": as_json,
    "tags.csv": with_tags,
    "cleaned.csv": with_names_cleaned,
    "rows.csv": in_rows,
    "columns.xlsx": in_columns,
    "saved_columns.csv": in_columns,
    "database.xlsx": as_database,
}
BY_AGE = pd.DataFrame({"Country": "Kenya", "Year": 2014, "Age": AGES, "ASFR": ASFR})
TYPED = {
    "repeated": BY_AGE.assign(married_percent=MARRIED, cpr_percent=40, effectiveness=0.9),
    "once": BY_AGE.assign(
        **{"Proportion married": np.divide(MARRIED, 100), "CPR (%)": [40, *[None] * 6]},
        ASFR=np.divide(ASFR, 1000),
        Country=["Kenya", *[None] * 6],
        e=[*[None] * 6, 0.9],
    ),
    "overall": pd.DataFrame([{"country": "Kenya", "year": 2014, "tfr": 4, "married_percent": 60}]),
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("published")
    for name, write in LAYOUTS.items():
        write(folder / name)
    for name, table in TYPED.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    means = ROWS.head(1).assign(IndicatorId="FE_PPIS_W_MNI", Value=13.5)
    later = pd.concat([ROWS, means]).assign(SurveyYearLabel="2021")
    malaria = ROWS.head(1).assign(SurveyType="MIS")
    partial = ROWS.query("IndicatorId != 'FP_CUSM_W_INJ'").assign(CountryName="Mali")
    pd.concat([ROWS, malaria, later, partial]).to_csv(folder / "trend.csv")
    paths = folder, shared("api", "more-data"), ROOT / "examples" / "colombia_2010.csv"
    said = run("build", *paths, "--warehouse", folder / "w.duckdb").stderr
    return Marts(folder / "w.duckdb"), said


@pytest.fixture
def marts(built):
    return built[0]


def test_a_real_national_file_gives_what_it_can_and_names_what_to_download(built):
    marts, said = built
    row = marts.index(key := "afg77national:Afghanistan:2015")
    assert (row.tfr_observed, round(row.cc, 3), round(row.ci, 3)) == (5.3, 0.776, 0.600)
    assert np.isnan(row.cm) and "effectiveness_assumed" in row["flags"]
    assert row.postpartum_source == "median_breastfeeding"
    advice = marts.findings(key, "indicators_missing")
    assert "FE_FRTR_W_A15" in advice and "MA_MSTA_W_UNI" in advice and advice in said
    assert "FP_CUSM_W_ANY" not in advice


def test_a_real_subnational_file_gives_regions(marts):
    rows = marts.rows("indices", survey_id="afg0subnational:Afghanistan:2015", dimension="region")
    assert set(rows.category) == {"Kabul", "Paktika", "Badakhshan", "Daykundi", "Zabul"}
    kabul = rows.query("category == 'Kabul'").cc.item()
    assert kabul == pytest.approx(1 - 1.08 * (0.265 * 0.95 + 0.056 * 0.7))


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("STATcompilerExport2021127_12313.xlsx", "all respondents) [Men]"),
        ("STATcompilerExport_education.csv", "Women with no education"),
    ],
)
def test_a_real_export_of_other_indicators_names_those_to_download(here, name, first):
    message = refused("ingest", shared("api", "more-data") / name)
    assert first in message and "FE_FRTR_W_TFR" in message


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_indices_worked_by_hand(marts, name):
    row = marts.index(key := f"{name.split('.')[0]}:Côte d'Ivoire:2011")
    protected = 0.10 * 0.92 + 0.195 * 0.97 + 0.005 * 0.99 + 0.08 * 0.75 + 0.02 * 0.70
    assert [row.cm, row.cc, row.ci] == pytest.approx([CM, 1 - 1.08 * protected, 20 / 30])
    assert (row.tfr_observed, row["flags"]) == (4.1, "abortion_not_measured")
    assert row.postpartum_source == "median_insusceptibility"
    others = marts.rows("indices", survey_id=key).query("dimension != 'total'")
    assert set(others.dimension + others.category + others.tfr_observed.astype(str)) == {
        "residenceUrban3.2", "regionCoast4.4", "regionCoast (part)4.6",
    }  # fmt: skip
    assert marts.rows("surveys", survey_id=key).label.item() == "2011-12"
    assert not marts.findings(key, "indicators_missing")


def test_modern_users_whom_the_mix_leaves_out_take_the_assumed_effectiveness(marts):
    row = marts.index("trend:Mali:2011")
    protected = 0.10 * 0.92 + 0.005 * 0.99 + 0.08 * 0.75 + 0.205 * 0.95 + 0.01 * 0.70
    assert row.cc == pytest.approx(1 - 1.08 * protected) and "assumed" in row["flags"]


def test_a_trend_steps_over_a_malaria_survey_and_compares_no_mean_with_a_median(marts):
    assert marts.index("trend:Côte d'Ivoire:2021").i == 13.5
    rows = marts.rows("decomposition", comparison="time", dimension="total", scheme="log_mean")
    assert set(rows.from_survey_id) == {"trend:Côte d'Ivoire:2011"}
    births = rows.set_index("component").births
    assert np.isnan(births.postpartum) and births.abs().max() < 1e-9


def test_colombia_gives_bongaarts_own_figures(marts):
    row = marts.index(key := "colombia_2010:Colombia:2010", "bongaarts_2015")
    assert np.round([row.cm, row.cc, row.ca], 3).tolist() == [0.653, 0.397, 0.818]
    assert round(row.tfr_predicted, 2) == 2.34
    ages = marts.rows("age_specific_indices", survey_id=key).sort_values("age_group")
    assert ages.cc.tolist() == pytest.approx(
        [0.6942, 0.5214, 0.3526, 0.236, 0.143, 0.1, 0.1], abs=1e-4
    )


@pytest.mark.parametrize("name", ["repeated", "once"])
def test_a_table_by_age_gives_cm(marts, name):
    row = marts.index(f"{name}:Kenya:2014")
    assert [row.tfr_observed, row.cm, row.cc] == pytest.approx([4, CM, 1 - 1.08 * 0.36])


def test_the_overall_married_share_gives_no_cm(marts):
    assert np.isnan(marts.index("overall:Kenya:2014").cm)
    assert "married_percent" in marts.findings("overall:Kenya:2014", "column_not_read")


@pytest.mark.parametrize(
    ("table", "advice"),
    [
        (TYPED["repeated"].drop(2), "not given for ages 25-29"),
        (TYPED["repeated"].assign(cpr_percent=range(40, 47)), "row 3, column cpr_percent"),
        (TYPED["repeated"].replace("20-24", "20-29"), "none of the age groups"),
        (TYPED["repeated"].replace("20-24", "15-19"), "a second row"),
        (API.assign(IsPreferred=1), "a second figure"),
        (ROWS.replace(40, 140), "is impossible"),
        (pd.DataFrame([SURVEY | {"Total 15-49": 3}]), "lost the top row"),
    ],
)
def test_a_wrong_table_is_refused(here, table, advice):
    table.to_csv("a.csv", index=False)
    assert advice in refused("ingest", "a.csv")


def test_one_page_of_several_is_refused_and_other_json_is_skipped(here):
    as_json(here / "a.json", pages=3)
    assert "perpage" in refused("ingest", "a.json")
    as_json(here / "a.json")
    (here / "b.json").write_text("[" * 20_000)
    assert "Skipped: b.json" in run("ingest", here).stderr


def test_the_documented_request_asks_for_every_indicator():
    page = (ROOT / "docs" / "summary-tables.md").read_text(encoding="utf-8")
    assert f"indicatorIds={','.join(one.id for one in indicators.ALL)}&" in page
    surveys = re.search("surveyIds=([^&]*)", page)[1].split(",")
    assert (
        len(surveys) * len(indicators.ALL) * 49
        <= int(re.search("perpage=([0-9]+)", page)[1])
        <= 5000
    )


@pytest.mark.parametrize(("rows", "is_cut"), [(999, False), (1000, True), (5000, True)])
def test_a_csv_as_long_as_a_page_gets_a_warning(here, rows, is_cut):
    pd.concat([API] * 200).head(rows).to_csv("api.csv", index=False)
    assert ("as a page of DHS's API" in run("ingest", "api.csv").output) == is_cut


@pytest.mark.parametrize(
    "rows",
    [[{}] * 600_000, [{f"key{n}": 1} for n in range(30_000)]],
    ids=["empty rows", "distinct keys"],
)
def test_json_that_would_exhaust_the_reader_is_refused(here, rows):
    (here / "a.json").write_text(json.dumps({"Data": API.head(1).to_dict("records") + rows}))
    assert "over the limit" in refused("ingest", "a.json")


@pytest.mark.parametrize("name", ["api.csv", "json.json", "rows.csv", "saved_columns.csv"])
def test_damage_gives_data_or_a_message(tmp_path, name):
    LAYOUTS[name](path := tmp_path / name)
    whole = path.read_bytes()

    @given(DAMAGE)
    def check(edits):
        path.write_bytes(damaged(whole, edits))
        with suppress(InputError):
            assert all(table.num_rows for table in read_all(path))

    check()
