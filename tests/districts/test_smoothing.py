"""The smoothed figures: against a separate implementation, and against the truth."""

import shutil

import pandas as pd
import pytest

from benchmarks import districts
from tests.districts.conftest import WORLDS
from tests.outputs.conftest import export
from tests.support import change, run

# The own figure, the smoothed one, and its interval.
FIGURES = {
    ("Kayes", "tfr"): (5.153, 5.208, 4.524, 5.892),
    ("Mopti 1", "tfr"): (1.965, 2.835, 1.919, 3.752),
    ("Mopti 4", "tfr"): (2.479, 3.228, 2.163, 4.294),
    ("Kayes", "cpr_married"): (0.1232, 0.1315, 0.0825, 0.1804),
    ("Mopti 1", "cpr_married"): (
        0.3739,
        0.2728,
        0.2138,
        0.3317,
    ),  # It prints 0.3318 for our 0.331747.
    ("Mopti 4", "cpr_married"): (0.2265, 0.2412, 0.1794, 0.3030),
}


@pytest.mark.parametrize(("district", "measure"), FIGURES)
def test_the_twenty_districts(by_district, district, measure):
    coded, by_gps = (
        by_district.rows("small_areas", survey_id=key, category=district, measure=measure).iloc[0]
        for key in ("coded", "ZZ2015")
    )
    names, digits = ["direct", "estimate", "lower_95", "upper_95"], 3 if measure == "tfr" else 4
    assert tuple(round(coded[name], digits) for name in names) == FIGURES[district, measure]
    # It lacks the cluster with no place, which is in another district.
    assert by_gps.direct == pytest.approx(coded.direct)
    assert by_gps.estimate == pytest.approx(coded.estimate, abs=coded.se / 10)


def test_the_indices_are_the_lead_methods_and_only_small_areas_are_smoothed(by_district):
    rows = by_district.rows("small_areas", survey_id="coded")
    assert set(rows.dimension) == {"coded"} and len(rows) == 20 * 7
    assert set(rows.dropna(subset="method")[["measure", "method"]].itertuples(index=False)) == {
        (index, "stover_1998") for index in ("cm", "cc", "ci")
    }


def test_five_districts_are_too_few(by_district):
    assert by_district.rows("small_areas", survey_id="UG2010").empty
    assert (
        "need six districts" in by_district.findings("UG2010", "not_smoothed") in by_district.said
    )


def test_a_district_that_is_blank_adds_nothing_to_any_smoothed_figure(by_district, here):
    shared = pd.read_parquet(
        export(by_district, "parquet", here, "--country", "KE") / "small_areas.parquet"
    )
    rows = shared.query("measure == 'tfr'").set_index("category")
    lacking = rows[rows["flags"].str.contains("no_own_estimate")]
    # Lone has one cluster, and takes a second blank along.
    assert len(lacking) == 3 and {"Lone", "Empty"} < set(lacking.index)
    assert lacking.direct.isna().all() and rows.direct.count() == 11 and rows.estimate.notna().all()
    assert lacking.groupby("region").estimate.nunique().eq(1).all()
    shutil.copy(by_district.path, "proxfert.duckdb")
    change(
        "proxfert.duckdb",
        "update estimates.est_indicators set estimate = 1.5 * estimate, se = 2 * se where domain_id in "
        f"(select domain_id from counts.domains where category in {list(lacking.index)} and survey_id = 'KE2010')",
    )
    run("dbt", "run", "--select", "small_areas", "--config", by_district.root / "proxfert.yml")
    before, after = (
        one.rows("small_areas", survey_id="KE2010", measure="tfr")
        .set_index("category")
        .sort_index()
        for one in (by_district, type(by_district)("proxfert.duckdb"))
    )
    assert after.direct["Lone"] > before.direct["Lone"]
    pd.testing.assert_frame_equal(after[["estimate", "se"]], before[["estimate", "se"]])


def test_smoothing_comes_nearer_the_truth_and_its_intervals_hold_it(by_district):
    known = pd.DataFrame([districts.levels(status, 20_000) for status in (-0.5, 0.5, 1.5)])
    rows = districts.judged(by_district.tables["small_areas"], WORLDS, known)
    assert len(rows) == 2 * 64 * 3
    for _, own in rows.groupby("measure"):
        assert districts.error(own, "estimate") < 0.8 * districts.error(own, "direct")
    assert rows.is_covered.mean() > 0.88
