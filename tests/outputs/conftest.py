import json
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.outputs import every_kind
from tests.support import ROOT, build, change, edited, need, recode, run, shared, write_all

FORMULA = "=1+1"
SCRIPT = "</script><script>window.ran=1</script><b>"
TEX = r"[1]* \input{x} 5% a_b #$&^~ -- Đắk Тува"
MALI = ("kayes", "Koulikoro", "SIKASSO", "Ségou", "Mopti region", "Bamako", "Ménaka")
SETTINGS = """
lead_method: bongaarts_1978
target_tfr: 2.1
dimensions:
  faith: {variable: v130, label: Church or mosque}
  people: {variable: v131}
  district: {variable: sdist}
region_crosswalk: {ML: {Ségou: Centre, Mopti region: Centre}}
scenarios:
  more_use: {cpr_percent: 60}
  as_the_few: {like: {dimension: faith, category: shrinking}}
"""
FAITHS = {
    1: "most",
    2: "alone",
    3: "village",
    4: "shrinking",
    5: "twenty-five",
    6: "unmarried",
    7: "spare",
}


def with_faiths(survey, shrinking):
    """One woman; one cluster; 25 women or 24, from many clusters; and 30 of whom 3 are married.

    A spare 25 take the second blank. Three women have no residence.
    """
    women = survey.women.assign(v130=1, v131=1)
    women.loc[women.v001 == 1, "v130"] = 3
    married, single = (
        women[(women.v001 > 1) & (women.v502 == code)].sample(frac=1, random_state=1).index
        for code in (1, 0)
    )
    women.loc[married[:1], "v130"] = 2
    women.loc[married[1:26], "v130"] = 5
    women.loc[married[26 : 26 + shrinking], "v130"] = 4
    women.loc[married[-28:-3], "v130"] = 7
    women.loc[[*married[-3:], *single[:27]], "v130"] = 6
    women.loc[married[:101], "v131"] = [2] + [3] * 100
    women["v025"] = women.v025.mask(women.index.isin(married[-3:]))
    in_utf_8 = TEX.encode().decode("latin-1")  # The writer takes each character for a byte.
    labels = {"v024": {1: FORMULA, 2: SCRIPT, 3: "Côte", 4: in_utf_8}, "v130": FAITHS}
    return edited(survey, women, labels=labels | {"v131": {1: "many", 2: "one", 3: "hundred"}})


def with_districts(survey, count):
    names = {code: f"Cercle {code}" for code in range(1, count + 1)}
    return edited(survey, labels={"sdist": names}, sdist=survey.women.index % count + 1)


@pytest.fixture(scope="session")
def mixed(tmp_path_factory):
    """Two rounds with awkward labels and small subgroups, two alike, a thin survey, an extract,
    a survey to map, with many districts, and a summary table."""
    folder = tmp_path_factory.mktemp("outputs")
    extract = recode().women.filter(regex="^(v00[058]|v011|b3_)")
    four = {"clusters": 60, "regions": tuple("abcd")}
    surveys = {
        "KE1": with_faiths(recode(year=2005, **four), 150),
        "KE2": with_faiths(recode(year=2015, seed=2, contraceptive_use=0.6, **four), 24),
        "TZ1": recode(clusters=60, year=2005),
        "TZ2": recode(clusters=60, year=2015, seed=3),
        "UG": recode(clusters=6),
        "ZM": edited(recode(), extract),
        "ML": with_districts(recode(clusters=28, year=2015, regions=MALI), 45),
    }
    files = write_all(folder / "files", surveys)
    return build(folder, files, ROOT / "examples" / "template.csv", settings=SETTINGS)


@pytest.fixture(scope="session")
def kinds(tmp_path_factory):
    return every_kind.built(tmp_path_factory.mktemp("kinds"))


@pytest.fixture
def one_year(mixed, here):
    """The same in the working folder, with Tanzania's two surveys in one year."""
    shutil.copyfile(mixed.path, "proxfert.duckdb")
    change("proxfert.duckdb", "update marts.surveys set label = '2015' where survey_id = 'TZ2005'")


@pytest.fixture
def led_by_stover(mixed, here):
    """The same in the working folder, with the lead method that Kenya has by default."""
    shutil.copyfile(mixed.path, "proxfert.duckdb")
    change(
        "proxfert.duckdb",
        "update marts.surveys set lead_method = 'stover_1998' where country = 'Kenya'",
    )


def export(mixed, format_name, out, *options):
    run("export", "--format", format_name, "--out", out, "--warehouse", mixed.path, *options)
    return out


def mali_boundaries():
    return shared("maps/mali_sdr_subnational_boundaries.zip", "more-data")


def squares(path, names, side=lambda _: 1):
    """Boundaries: a square for each name, eight to a row."""
    features = []
    for at, name in enumerate(names):
        x, y, own = at % 8, at // 8, side(name)
        ring = [[x, y], [x + own, y], [x + own, y + own], [x, y + own], [x, y]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append({"type": "Feature", "properties": {"name": name}, "geometry": geometry})
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


@pytest.fixture(scope="module")
def tab():
    """A page in headless Chromium, and its console errors and network requests."""
    names = ("chromium", "chromium-browser", "google-chrome")
    found = next(filter(None, map(shutil.which, names)), None)
    need(found, "Chromium or Chrome on the PATH")
    quiet = ["background-networking", "component-update", "sync", "quic"]
    with sync_playwright() as playwright:
        options = [f"--disable-{name}" for name in quiet]
        page, faults = (
            playwright.chromium.launch(executable_path=found, args=options).new_page(),
            [],
        )
        page.set_default_timeout(15_000)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        own = ("file:", "data:", "blob:")
        page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        yield page, faults
