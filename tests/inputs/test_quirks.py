"""What real DHS files do: calendars, encodings, missing values, companions."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from tests import writers
from tests.support import build, edited, loaded, query, recode, refused, run, without

SURVEY = recode()
WOMEN = SURVEY.women


def interviewed_from(cmc, v000):
    shift = cmc - WOMEN.v008.min()
    dates = {name: WOMEN[name] + shift for name in WOMEN.filter(regex="^(v008|v011|b3_)")}
    return edited(SURVEY, v000=v000, v007=96, **dates)


def raw(sql):
    return query("proxfert.duckdb", sql).iloc[:, 0].tolist()


def test_two_surveys_with_one_v000_stay_apart(here):
    run(
        "ingest", *(interviewed_from(cmc, "SN6").write(here / f"{cmc}.dta") for cmc in (1330, 1369))
    )
    assert loaded() == ["SN2010", "SN2014"]


def test_a_file_with_no_v000_needs_a_dhs_name_or_an_id(here):
    path = without(SURVEY, "v000").write(here / "mine.dta")
    assert "--survey-id" in refused("ingest", path)
    run("ingest", path, "--survey-id", "UG2010")
    run("ingest", without(recode(seed=2), "v000").write(here / "keir61fl.dta"))
    assert raw("select country_code from raw.surveys order by 1") == ["KE", "UG"]


@pytest.mark.parametrize(
    ("stored", "version", "options"),
    [
        ("Ségou".encode("cp1252"), 114, []),
        ("Ségou".encode(), 114, []),
        ("Ségou".encode("cp1252"), 118, []),
        ("Ségou".encode().decode("cp1252").encode(), 118, []),
        ("Ségou".encode("cp850"), 114, ["--encoding", "cp850"]),
    ],
    ids=["legacy", "utf-8 declared legacy", "legacy declared utf-8", "encoded twice", "named"],
)
def test_labels_are_read_whatever_their_encoding(here, stored, version, options):
    placeholder = "@" * len(stored)
    path = edited(SURVEY, labels={"v024": {1: placeholder}}).write(here / "women.dta", version)
    path.write_bytes(path.read_bytes().replace(placeholder.encode(), stored))
    run("ingest", path, *options)
    assert raw("select label from raw.value_labels where variable = 'v024'") == ["Ségou"]


def test_extended_and_user_missing_values_are_null(here):
    women = WOMEN.assign(v133=WOMEN.v133.astype(object).mask(WOMEN.index < 5, "a"))
    pyreadstat.write_dta(
        women,
        "women.dta",
        missing_user_values={"v133": ["a"]},
        variable_value_labels={"v133": {"a": "refused"}},
    )
    declared = edited(SURVEY, v133=WOMEN.v133.mask(WOMEN.index < 5, 77))
    writers.spss(declared, here / "women.sav", missing_ranges={"V133": [77]})
    for name in ("women.dta", "women.sav"):
        run("ingest", name, "--survey-id", name)
    assert raw("select count(*) from raw.women where v133 is null group by survey_id") == [5, 5]


def test_codes_stay_as_they_are_and_an_empty_variable_is_absent(here):
    path = edited(SURVEY, v536=np.nan, v106=9).write(here / "women.dta")
    run("ingest", path)
    assert raw("select distinct v106 from raw.women") == [9]
    assert raw(
        "select is_present from raw.variables where variable in ('v106', 'v536') order by variable"
    ) == [True, False]
    assert raw("select file_name || ' ' || length(sha256) from raw.files") == ["women.dta 64"]
    assert raw("select format_version from raw.warehouse") == [4]


def households(survey):
    names = {"v000": "hv000", "v001": "hv001", "v002": "hv002", "v005": "hv005", "v008": "hv008"}
    names |= {"v119": "hv206", "v120": "hv207", "v121": "hv208", "v122": "hv209", "v127": "hv213"}
    rows = survey.women[list(names)].rename(columns=names).assign(hhid=survey.women.caseid.str[:-3])
    return edited(survey, rows.iloc[::-1])


@pytest.mark.slow
def test_companion_files_and_asset_groups(here):
    folder = here / "files"
    folder.mkdir()
    ug, tz, rw = (
        edited(recode(seed=seed), v000=f"{code}5") for seed, code in enumerate(("UG", "TZ", "RW"))
    )
    without(SURVEY, "v190").write(folder / "QXIR31FL.DTA")
    wealth = pd.DataFrame({"whhid": WOMEN.caseid.str[:-3], "wlthind5": WOMEN.v190})
    edited(SURVEY, wealth.iloc[::-1]).write(folder / "QXWI31FL.DTA")
    edited(SURVEY, v000="KE7", v119=WOMEN.v119.mask(WOMEN.index < 10, 7)).write(
        folder / "whole.dta"
    )
    households(ug).write(folder / "a household file that sorts first.dta")
    ug.write(folder / "ug.dta")
    without(tz, "v120").write(folder / "tz.dta")
    without(rw, "caseid").write(folder / "rw.dta")
    households(rw).write(folder / "rw households.dta")
    marts = build(
        here, folder, settings="asset_groups: {east: [UG, TZ2010]}\nmethods: bongaarts_1978"
    )

    def quintiles(survey_id):
        return (
            marts.rows("indices", survey_id=survey_id, dimension="wealth_quintile")
            .sort_values("category_code")
            .cm.tolist()
        )

    def assets(survey_id):
        return set(marts.rows("asset_loadings", survey_id=survey_id).asset.str.split("=").str[0])

    assert len(quintiles("QX2010")) == 5 and quintiles("QX2010") == pytest.approx(
        quintiles("KE2010")
    )
    assert (
        assets("UG2010")
        == assets("TZ2010")
        == {"electricity", "television", "refrigerator", "floor"}
    )
    assert set(marts.rows("asset_loadings", survey_id="UG2010").variable.str[0]) == {"h"}
    assert "radio" in assets("RW2010")
    assert "10 women are in no category of asset_tercile" in marts.findings(
        "KE2010", "women_without_category"
    )
    for survey_id in ("UG2010", "RW2010"):
        terciles = marts.rows(
            "indicators",
            survey_id=survey_id,
            dimension="asset_tercile",
            indicator="proportion_married",
        )
        assert terciles.cases.sum() == 480
