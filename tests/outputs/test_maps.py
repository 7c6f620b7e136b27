"""Boundary files, and which polygon is which region."""

import json
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest.errors import InputError
from proxfert.places import boundaries
from proxfert.publish.maps import matching
from tests.outputs.conftest import MALI, mali_boundaries
from tests.sources import cases
from tests.support import zipped

SQUARE = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}


def survey(regions, country="Mali", code="ML", year=2015):
    return matching.Survey(
        f"{code}{year}", country, code, range(year, year + 1), True, dict(enumerate(regions, 1))
    )


def placed(path, *surveys):
    """For each survey that gets a map, the region of each area."""
    found = matching.match(boundaries.read(path), surveys, lambda _: None)
    return {key: dict(zip(one.names, one.regions, strict=True)) for (key, _), one in found.items()}


def geojson(path, *properties, geometry=SQUARE, encoding="utf-8"):
    features = [{"type": "Feature", "properties": one, "geometry": geometry} for one in properties]
    text = json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False)
    path.write_text(text, encoding=encoding)
    return path


def test_codes_place_regions_in_their_own_survey_and_names_in_any_other():
    maps = placed(
        mali_boundaries(), survey(MALI), survey(MALI[::-1], year=2006), survey(MALI, code="KE")
    )
    assert set(maps) == {"ML2015", "ML2006"}
    assert maps["ML2015"]["Mopti"] == "Mopti region" and maps["ML2006"]["Mopti"] is None
    for own in maps.values():
        assert (own["Kayes"], own["Segou"], own["Gao"]) == ("kayes", "Ségou", None)


def test_codes_that_contradict_the_names_are_not_trusted():
    regions = placed(mali_boundaries(), survey(["Sikasso", "Other", "Kayes"]))["ML2015"]
    assert (regions["Kayes"], regions["Koulikoro"], regions["Sikasso"]) == (
        "Kayes",
        None,
        "Sikasso",
    )


def test_a_shapefile_may_be_unzipped(here):
    zipfile.ZipFile(mali_boundaries()).extractall(here)
    loose = here / "shps" / "sdr_subnational_boundaries.shp"
    assert placed(loose, survey(MALI)) == placed(mali_boundaries(), survey(MALI))
    with pytest.raises(InputError, match=r"lacks the \.dbf"):
        boundaries.read(zipped(here / "half.zip", {"a.shp": loose}))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_geojson_is_matched_by_whichever_property_has_the_names(here, encoding):
    areas = [{"id": 2, "shapeName": "CÔTE"}, {"id": 1, "shapeName": "North"}]
    path = geojson(here / "a.geojson", *areas, encoding=encoding)
    kenya = survey(["North", "South", "East"], "Kenya", "KE")
    assert placed(path, survey(["north", "Cote"]), kenya) == {
        "ML2015": {"CÔTE": "Cote", "North": "north"}
    }


def test_the_level_that_has_the_surveys_regions_is_chosen(here):
    levels = [("1", "North"), ("2", "Gao"), ("2", "Kidal")]
    areas = [{"DHSCC": "ML", "LEVELRNK": level, "DHSREGEN": name} for level, name in levels]
    found = placed(
        geojson(here / "a.json", *areas), survey(["Gao", "Kidal"]), survey(["North"], year=2001)
    )
    assert found == {"ML2015": {"Gao": "Gao", "Kidal": "Kidal"}, "ML2001": {"North": "North"}}


def test_a_file_that_fits_no_country_or_two_is_refused(here):
    surveys = [survey(["North", "South"]), survey(["North", "South"], "Kenya", "KE")]
    with pytest.raises(InputError, match=r"Kenya and Mali alike.*--country"):
        placed(geojson(here / "a.json", {"n": "North"}, {"n": "South"}), *surveys)
    named = geojson(here / "b.json", *({"n": n, "ADM0": "Kenya"} for n in ("North", "South")))
    assert set(placed(named, *surveys)) == {"KE2015"}
    with pytest.raises(InputError, match=r"Kayes.* of Mali, which match no survey"):
        placed(mali_boundaries(), surveys[1])


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        ({"type": "Point", "coordinates": [1, 2]}, "no polygons"),
        ({"type": "Polygon", "coordinates": [[[0, 0], [5e5, 0], [0, 9e5], [0, 0]]]}, "WGS 84"),
        ({"type": "Polygon", "coordinates": [[[0, 0]]]}, "damaged"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_its_cause(here, geometry, cause):
    with pytest.raises(InputError, match=rf"a\.json.*{cause}"):
        boundaries.read(geojson(here / "a.json", {"name": "North"}, geometry=geometry))


KEYS = st.sampled_from(["type", "features", "geometry", "coordinates", "properties"])
VALUES = st.sampled_from(["Feature", "Polygon", SQUARE, None, 1.5, 1e999, [], "x"])


@given(
    st.recursive(VALUES, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner)),
    KEYS,
)
def test_any_json_is_read_or_refused(tmp_path, value, key):
    feature = {"type": "Feature", "geometry": SQUARE, "properties": {"name": "a"}} | {key: value}
    (path := tmp_path / "a.json").write_text(json.dumps(feature))
    with suppress(InputError):
        assert all(
            area.polygon.area == 1 for layer in boundaries.read(path) for area in layer.areas
        )


@given(
    st.sampled_from([".shp", ".dbf"]), st.integers(0, 1200), st.binary(max_size=4), st.booleans()
)
def test_a_damaged_shapefile_is_read_or_refused(tmp_path, suffix, at, noise, is_cut):
    with zipfile.ZipFile(mali_boundaries()) as archive:
        parts = {
            end: archive.read(f"shps/sdr_subnational_boundaries{end}") for end in (".shp", ".dbf")
        }
    parts[suffix] = (
        parts[suffix][:at] + noise + (b"" if is_cut else parts[suffix][at + len(noise) :])
    )
    for end, content in parts.items():
        (tmp_path / f"a{end}").write_bytes(content)
    with suppress(InputError):
        assert sum(len(layer.areas) for layer in boundaries.read(tmp_path / "a.shp")) == 9


def test_of_all_levels_the_regions_are_drawn_and_not_their_namesakes(tmp_path):
    path = cases.write("boundaries_of_all_levels", tmp_path) / "boundaries.zip"
    names = ["barisal", "[ch] chittagong", "dhaka", "khulna"]
    [found] = matching.match(
        boundaries.read(path), [survey(names, "Bangladesh", "BD")], print
    ).values()
    assert found.regions == names
    assert [area.polygon.area for area in found.layer.areas] == [3] * 4


def test_districts_that_bear_the_regions_names_are_refused_and_a_few_more_regions_are_not(here):
    with pytest.raises(InputError, match="For districts"):
        placed(geojson(here / "a.geojson", *({"name": name} for name in "ABCDEFG")), survey("AB"))
    assert placed(here / "a.geojson", survey("ABCD"))["ML2015"]["E"] is None


def test_a_huge_file_and_a_coordinate_that_is_no_number_are_refused(here):
    with (here / "huge.geojson").open("wb") as file:
        file.truncate(528 * 10**6)
    with pytest.raises(InputError, match="over 500 MB"):
        boundaries.read(here / "huge.geojson")
    ring = [[0, 0], [1, 0], [float("nan"), 1], [0, 1], [0, 0]]
    with pytest.raises(InputError, match="no number"):
        boundaries.read(geojson(here / "a.geojson", {}, geometry=SQUARE | {"coordinates": [ring]}))
