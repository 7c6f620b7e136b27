"""From a GPS file and boundaries to a dimension."""

from contextlib import suppress

import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.dhs import places
from proxfert.places import districts
from tests.districts.conftest import IN_WAREHOUSE, KENYA, gps_file, kenyas_places
from tests.outputs.conftest import export, squares
from tests.support import edited, query, refused, run


def test_the_gps_file_gives_the_districts_of_the_variable(by_district):
    women = query(
        by_district.path,
        "select survey_id, woman_id, cluster_id, own_categories[1].category as district from facts.women "
        "where survey_id in ('ZZ2015', 'coded')",
    ).pivot(index=["woman_id", "cluster_id"], columns="survey_id", values="district")
    differ = women[women.coded != women.ZZ2015]
    assert set(differ.reset_index().cluster_id) == {1} and differ.ZZ2015.isna().all()


def test_the_screen_says_how_many_clusters_had_no_place_or_fell_outside(by_district):
    assert (
        "Of 217 clusters, 1 had no place in the GPS file, and 0 fell over 10 km" in by_district.said
    )
    assert (
        "Of 90 clusters, 0 had no place in the GPS file, and 1 fell over 10 km" in by_district.said
    )
    assert "no figures by county" not in by_district.said


def test_namesakes_in_two_regions_are_two_and_an_empty_one_takes_the_nearest_region(by_district):
    rows = by_district.rows("small_areas", survey_id="KE2010", measure="tfr").set_index("category")
    assert set(rows.index) == set(IN_WAREHOUSE)
    assert rows.region[["Twin (West)", "Twin (East)", "County 2"]].tolist() == [
        "West",
        "East",
        "East",
    ]
    assert pd.isna(rows.direct["Empty"]) and rows.region["Empty"] in ("West", "East")


def test_no_export_holds_a_place_or_a_path(by_district, here):
    out = export(
        by_district,
        "csv",
        here / "out",
        "--country",
        "KE",
        "--keep-small-cells",
        "--method",
        "stover_1998",
    )
    text = " ".join(path.read_text("utf-8").lower() for path in out.iterdir())
    assert "counties.geojson" in text and "census.csv" in text
    assert not [
        word for word in ("longitude", "latitude", "latnum", by_district.root.name) if word in text
    ]


@pytest.fixture
def kenya(here):
    run("ingest", edited(KENYA, v000="KE7").write(here / "KEIR71FL.dta"))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"country": "UG"}, "GPS file of UG 2010, and no loaded survey is that one"),
        ({"year": 2014}, "GPS file of KE 2014, and no loaded survey is that one"),
        ({"DHSCLUST": range(31, 121)}, "another survey than KE2010: only 67%"),
        ({"URBAN_RURA": "U"}, "another survey than KE2010"),
        ({"DHSCLUST": [1, *range(1, 90)]}, "cluster 1 twice"),
        ({"LATNUM": "1 S"}, "row 2: LATNUM cannot be '1 S'"),
        ({"LATNUM": 9_850_000}, "not in degrees"),
        ({"DHSYEAR": [2010, 2014] * 45}, "clusters of 2 surveys"),
    ],
)
def test_a_gps_file_that_is_not_the_surveys_is_refused(kenya, here, changes, cause):
    said = refused("ingest", gps_file(here / "gps.csv", kenyas_places(), **changes))
    assert cause in said and "gps.csv" in said and query("proxfert.duckdb", "from raw.places").empty


def test_a_gps_file_may_be_a_year_off_and_is_replaced_only_on_request(kenya, here):
    run("ingest", gps_file(here / "a.csv", kenyas_places(), year=2011))
    moved = gps_file(here / "b.csv", kenyas_places() | {1: (0, 0)})
    assert "--replace" in refused("ingest", moved)
    run("ingest", moved, "--replace")
    assert query("proxfert.duckdb", "from raw.places").longitude.isna().tolist().count(True) == 1
    run("remove", "KE2010")
    assert query("proxfert.duckdb", "from raw.places").empty


def placed(path, column="name", **at):
    clusters = [
        districts.Cluster("KE", int(key[1:]), *place, "West", 30) for key, place in at.items()
    ]
    return {
        row["category"]: row["clusters"]
        for row in districts.table([("county", path, column)], clusters).to_pylist()
    }


def test_a_cluster_goes_to_the_nearest_district_within_10_km(here):
    found = placed(squares(here / "a.json", "AB"), c1=(0.5, 0.5), c2=(1.5, 1.085), c3=(1.5, 1.095))
    assert found == {"A": [1], "B": [2]}


def test_boundaries_that_cannot_serve_are_refused(here):
    path = squares(here / "a.json", "AB")
    with pytest.raises(InputError, match=r"clusters of KE do not lie in a\.json.*another country"):
        placed(path, c1=(36.8, -1.3))
    with pytest.raises(InputError, match=r"a\.json has no column 'nmae'.*NAME"):
        placed(path, "nmae", c1=(0.5, 0.5))
    with pytest.raises(InputError, match="not in degrees"):
        placed(squares(path, "AB", lambda _: 5e5), c1=(0.5, 0.5))


@pytest.mark.slow
def test_the_build_gives_such_an_error_plainly_and_changes_nothing(kenya, here):
    run("ingest", gps_file(here / "a.csv", kenyas_places()))
    (here / "proxfert.yml").write_text(
        "dimensions: {county: {boundaries: map.json, name: ADM2_EN}}"
    )
    assert "dimensions.county.boundaries: there is no file" in refused("build")
    squares(here / "map.json", "AB")
    said = refused("build")
    assert "map.json has no column 'ADM2_EN'" in said and "is as it was" in said


CELLS = st.sampled_from(["", "1", "2.0", "-1", "1e99", "nan", "MIS", "0", "36,8", "KE", None])


@given(st.lists(st.fixed_dictionaries(dict.fromkeys(sorted(places.COLUMNS), CELLS)), max_size=2))
def test_any_gps_table_is_read_or_refused(rows):
    with suppress(InputError):
        read = places.read(Dataset("a.dbf", tuple(places.COLUMNS), pa.Table.from_pylist(rows)))
        assert all(one.latitude is None or abs(one.latitude) <= 90 for one in read.clusters)
