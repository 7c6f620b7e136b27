"""Which survey a file is."""

import numpy as np
import pandas as pd
import pytest

from tests.support import edited, loaded, query, recode, refused, run

pytestmark = pytest.mark.slow

SURVEY = recode()


def women(cmc, v000="KE7", seed=1, first_cluster=0, normalised=False):
    """The women of a simulated survey that began in a month, and lasted five."""
    frame = recode(seed=seed).women
    shift = cmc - frame.v008.min()
    dates = {name: frame[name] + shift for name in frame.filter(regex="^(v008|v011|v231|[bp]3_)")}
    return frame.assign(
        **dates,
        v000=v000,
        v001=frame.v001 + first_cluster,
        v021=frame.v021 + first_cluster,
        v005=frame.v005 * 1e6 / frame.v005.mean() if normalised else frame.v005,
    )


def write(path, *parts):
    return edited(SURVEY, pd.concat(parts, ignore_index=True)).write(path)


def sizes():
    return dict(
        query("proxfert.duckdb", "select survey_id, count(*) from raw.women group by 1").to_numpy()
    )


@pytest.mark.parametrize(
    ("v000", "cmc", "survey_id", "phase"),
    [
        ("KE", 1069, "KE1989", 1),
        ("KE2", 1118, "KE1993", 2),
        ("KE8", 1466, "KE2022", 8),
        ("VNT", 1171, "VN1997", None),
        ("ET7", 1301, "ET2016", 7),
        ("ET7", 1393, "ET2016", 7),
        ("AF7", 1131, "AF2015", 7),
        ("AF7", 1386, "AF2015", 7),
        ("NP7", 2079, "NP2016", 7),
        ("NP7", 1398, "NP2016", 7),
        ("NP8", 2145, "NP2022", 8),
        ("NP3", 634, "NP1996", 3),
    ],
)
def test_the_id_has_the_gregorian_year_of_the_first_interview(here, v000, cmc, survey_id, phase):
    run("ingest", write(here / "women.dta", women(cmc, v000)))
    [row] = query("proxfert.duckdb", "from raw.surveys").itertuples()
    assert (row.survey_id, None if pd.isna(row.phase) else row.phase) == (survey_id, phase)
    assert 1900 + (row.first_month - 1) // 12 == row.survey_year


POOLED = {
    "two countries": ([women(1323), women(1323, "UG7")], ["KE2010", "UG2010"]),
    "two rounds": ([women(1323), women(1383)], ["KE2010", "KE2015"]),
    "yearly rounds": ([women(1323), women(1335, seed=2)], ["KE2010", "KE2011"]),
    "new clusters, years later": (
        [women(1323), women(1383, first_cluster=50)],
        ["KE2010", "KE2015"],
    ),
    "each with its own weights": (
        [women(1323, normalised=True), women(1335, seed=2, first_cluster=50, normalised=True)],
        ["KE2010", "KE2011"],
    ),
    "a continuous survey": (
        [women(1323 + 12 * n, seed=n + 1, first_cluster=50 * n) for n in range(4)],
        ["KE2010", "KE2011", "KE2012", "KE2013"],
    ),
}


@pytest.mark.parametrize("what", POOLED)
def test_a_file_of_several_surveys_is_split(here, what):
    parts, survey_ids = POOLED[what]
    path = write(here / "pool.dta", *parts)
    assert "pools several surveys" in refused("ingest", path, "--survey-id", "one")
    for options in ([], ["--replace"]):
        run("ingest", path, *options)
        assert sizes() == dict.fromkeys(survey_ids, 480)


@pytest.mark.parametrize("pause", [8, 15, 23])
def test_paused_fieldwork_is_one_survey(here, pause):
    run("ingest", write(here / "a.dta", women(1323), women(1327 + pause, seed=2, first_cluster=50)))
    assert sizes() == {"KE2010": 960}


def test_rounds_that_cannot_be_told_apart_are_refused(here):
    parts = [women(1323 + 5 * n, seed=n + 1, first_cluster=50 * n).assign(v024=n) for n in range(9)]
    assert "nothing shows where one ends" in refused("ingest", write(here / "a.dta", *parts))


@pytest.mark.parametrize("order", [1, -1], ids=["combined first", "combined last"])
@pytest.mark.parametrize(
    "normalised", [False, True], ids=["weighted anew", "with each year's weights"]
)
def test_an_unknown_combined_file_never_stands_for_a_survey(here, order, normalised):
    years = [
        women(1335, normalised=normalised),
        women(1347, seed=2, first_cluster=50, normalised=normalised),
    ]
    both = write(here / "KEIR7RFL.DTA", *(year.assign(caseid="9" + year.caseid) for year in years))
    singles = [write(here / f"KEIR7{n}FL.DTA", year) for n, year in enumerate(years)]
    for folder, path in enumerate([both, *singles][::order]):
        (here / str(folder)).mkdir()
        write(here / str(folder) / "other.dta", women(1200, "UG4"))
        run("ingest", path.rename(here / str(folder) / path.name).parent)
    files = query("proxfert.duckdb", "from raw.files where survey_id like 'KE%' order by survey_id")
    assert files[["survey_id", "file_name"]].to_numpy().tolist() == [
        ["KE2011", "KEIR70FL.DTA"],
        ["KE2012", "KEIR71FL.DTA"],
    ]


def test_an_extract_of_one_year_does_not_displace_its_survey(here):
    first = women(1323)
    run("ingest", write(here / "whole.dta", first, women(1340, seed=2, first_cluster=50)))
    assert "already loaded" in refused("ingest", write(here / "first year.dta", first))
    assert sizes() == {"KE2010": 960}


@pytest.mark.parametrize(("name", "regions"), [("KEIR42FL.DTA", [1, 2]), ("mine.dta", [1])])
def test_an_indian_state_is_loaded_only_under_an_id_of_its_own(here, name, regions):
    india = women(1187, "IA3")
    state = write(here / name, india[india.v024.isin(regions)])
    assert "one state of India" in refused("ingest", state)
    run("ingest", state, "--survey-id", "state")
    run("ingest", write(here / "IAIR42FL.DTA", india))
    assert loaded() == ["IA1998", "state"]
    areas = query("proxfert.duckdb", "select area from raw.surveys order by survey_id").area
    assert areas.isna().tolist() == [True, False]


def test_a_household_recode_is_split_as_its_women_are(here):
    parts = [women(1323), women(1383, seed=2)]
    names = {name: f"h{name}" for name in ("v000", "v001", "v002", "v005", "v008")}
    write(here / "women.dta", *parts)
    write(
        here / "homes.dta",
        *(
            part[list(names)].rename(columns=names).assign(hv206=np.arange(480) % 2)
            for part in parts
        ),
    )
    run("ingest", here)
    homes = query("proxfert.duckdb", "select survey_id, min(hv008) from raw.households group by 1")
    assert dict(homes.to_numpy()) == {"KE2010": 1323, "KE2015": 1383}
