"""One warehouse with districts of every kind.

ZZ2015 is the model survey with a GPS file, and `coded` the same with a variable. Kenya's counties are squares. Two
are called Twin, one has a single cluster, one has none, and one cluster lies far off the map.
Uganda has five districts.
"""

import json

import pandas as pd
import pytest

from benchmarks import districts
from proxfert.demo.simulated_recode import simulate
from tests.outputs.conftest import squares, tab  # noqa: F401
from tests.sources import cases
from tests.support import Marts, edited, recode, run, write_all

KENYA = recode(clusters=90, regions=("West", "East"))
COUNTIES = [*(f"County {n}" for n in range(1, 11)), "Twin", "Twin", "Lone", "Empty"]
IN_WAREHOUSE = [*COUNTIES[:10], "Twin (West)", "Twin (East)", "Lone", "Empty"]
CENSUS = {name: 20_000 + 3_000 * at for at, name in enumerate(IN_WAREHOUSE)}
WORLDS = [districts.drawn(number, f"X{'AB'[number]}") for number in range(2)]
WOMEN = {2015: 1_800_000, 2030: 2_600_000}
PLANS = {
    "by_gps": ("ZZ2015", "district", 4, WOMEN),
    "by_region": ("ZZ2015", "region", 4, "regions.csv"),
    "census": ("KE2010", "county", 6, "census.csv"),
    "misspelt": ("KE2010", "county", 6, "misspelt.csv"),
    "no_census": ("KE2010", "county", 6, WOMEN),
    "too_few": ("UG2010", "coded", 6, WOMEN),
}


def gps_file(path, places, country="KE", year=2010, **more):
    """`places` has each cluster's longitude and latitude."""
    x, y = zip(*places.values(), strict=True)
    columns = {
        "DHSCC": country,
        "DHSYEAR": year,
        "DHSCLUST": list(places),
        "LATNUM": y,
        "LONGNUM": x,
    }
    pd.DataFrame(columns | more).to_csv(path, index=False)
    return path


def kenyas_places():
    """Odd clusters are in the West, and so are the even squares."""
    counties = {cluster: (cluster - 1) % 12 for cluster in range(1, 90)} | {89: 12}
    return {cluster: (at % 8 + 0.5, at // 8 + 0.5) for cluster, at in counties.items()} | {
        90: (3.5, -0.1)
    }


@pytest.fixture(scope="session")
def by_district(tmp_path_factory):
    root = tmp_path_factory.mktemp("districts")
    by_gps, coded = (
        cases.write(name, root, "make_field_cases")
        for name in ("districts_by_gps", "twenty_districts")
    )
    squares(root / "counties.geojson", COUNTIES)
    census = pd.DataFrame({"county": list(CENSUS), "2010": CENSUS.values()}).assign(
        **{"2030": lambda t: 2 * t["2010"]}
    )
    census.to_csv(root / "census.csv", index=False)
    census.replace("County 7", "Cuonty 7").drop(index=2).to_csv(root / "misspelt.csv", index=False)
    (root / "regions.csv").write_text(
        "category,year,women\nKayes,2015,900000\nSikasso,2015,100000\nMopti,2015,300000\nSégou,2015,500000\n"
    )
    settings = {
        "methods": ["bongaarts_1978", "stover_1998"],
        "dimensions": {
            "district": {"boundaries": "districts_by_gps/districts.geojson", "name": "name"},
            "county": {"boundaries": str(root / "counties.geojson"), "name": "Name"},
            "coded": {"variable": "sdist", "small_areas": True},
        },
        "plans": {
            name: {"survey": survey, "by": by, "target_tfr": tfr, "year": 2030, "women": women}
            for name, (survey, by, tfr, women) in PLANS.items()
        },
    }
    (root / "proxfert.yml").write_text(json.dumps(settings))
    options = ["--warehouse", root / "w.duckdb", "--config", root / "proxfert.yml"]
    few = recode(clusters=30)
    surveys = {"KE": KENYA, "UG": edited(few, sdist=few.women.v001 % 5 + 1)}
    files = write_all(root / "files", surveys | {one.country_code: simulate(one) for one in WORLDS})
    gps_file(files / "KEGE71FL.csv", kenyas_places())
    run("ingest", by_gps, files, *options)
    said = run("build", coded / "survey.dta", "--survey-id", "coded", *options).stderr
    marts = Marts(root / "w.duckdb")
    marts.said, marts.root = said, root
    return marts
