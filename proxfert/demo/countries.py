"""The demo: three simulated countries, two rounds each, and the five published studies."""

from dataclasses import replace
from pathlib import Path

from dhs_ingest.errors import InputError
from dhs_ingest.files import finding
from proxfert.build.pipeline import Pipeline
from proxfert.demo import simulated_places
from proxfert.demo.simulated_recode import Recode, simulate
from proxfert.demo.simulation import Change, Scenario
from proxfert.settings.resolved import Recipe
from proxfert.storage import connections


def _rounds(
    first: Scenario, later: int, wealth: float, **changed: float
) -> tuple[Scenario, Scenario]:
    """Two surveys of one history, whose changes end four years before the second."""
    changes = tuple(Change(name, to, (first.year, later - 4)) for name, to in changed.items())
    first = replace(first, clusters=200, has_calendar=True, changes=changes)
    return first, replace(first, year=later, seed=first.seed + 1, wealth=wealth)


_AVARIA = Scenario("QX", 2005, seed=1, contraceptive_use=0.15, mean_amenorrhea_months=12)
_BOROVIA = Scenario("QY", 2003, seed=3, regions=("Capital", "Plateau", "Delta", "Côte"), wealth=0.3)
_CASSARA = Scenario(
    "QZ",
    2007,
    seed=5,
    regions=("East", "West"),
    is_ever_married_sample=True,
    premarital_activity=0,
    sterilized_share_of_users=0.25,
)
SCENARIOS = (
    *_rounds(_AVARIA, 2018, 0.5, contraceptive_use=0.48, mean_amenorrhea_months=10),
    *_rounds(_BOROVIA, 2016, 0.7, mean_age_at_marriage=24, abortion_probability=0.2),
    *_rounds(_CASSARA, 2019, 0.4, contraceptive_use=0.5, mean_amenorrhea_months=6),
)
_DISTRICTS_IN_REGION = 6
_SETTINGS = """# The demo's settings. Its countries are simulated, and their districts and populations are made up.
dimensions:
  district: {boundaries: simulated_districts.geojson, name: name}
plans:
  avaria_2030: {survey: QX2018, target_tfr: 4.8, year: 2030, by: region, women: {2018: 2000000, 2030: 2600000}}
"""


def run(pipeline: Pipeline, *, may_share: bool) -> None:
    """Write the simulated files beside the warehouse, and load them as any others."""
    has_own, hashes = _what_is_loaded(pipeline.path)
    if has_own and not may_share:
        raise InputError(
            f"{pipeline.path} holds your own surveys, and the demo would mix with them. "
            "Give it a warehouse of its own: proxfert demo --warehouse demo.duckdb"
        )
    folder = pipeline.path.with_name("proxfert-demo")
    folder.mkdir(parents=True, exist_ok=True)
    pipeline.say(f"Simulating {len(SCENARIOS)} surveys into {folder} ...")
    surveys = {f"{one.country_code}{one.year}": simulate(one) for one in SCENARIOS}
    paths = [one.write(folder / f"simulated_{key}.dta") for key, one in surveys.items()]
    paths.append(_with_districts(surveys["QX2018"], folder))
    paths += (pipeline.recipe.project.root / "examples" / "studies").glob("*.csv")
    if pipeline.recipe.path is None:
        (settings := folder / "proxfert.yml").write_text(_SETTINGS)
        pipeline = replace(pipeline, recipe=Recipe.load(settings, pipeline.recipe.project))
    # Another release's demo is replaced. This one's is kept, so that nothing is built again.
    replaces = not has_own and not hashes.issuperset(map(finding.sha256, paths))
    options = replace(pipeline.recipe.ingest_options(), is_demo=True, replace=replaces)
    for outcome in pipeline.update(paths, options, build=True):
        if outcome.status == "failed":
            raise InputError(outcome.message)


def _with_districts(survey: Recode, folder: Path) -> Path:
    """Write them, and the GPS file. A region's clusters are cut by their schooling, so that districts differ."""
    scenario = survey.scenario
    clusters = survey.women.groupby("v001")[["v024", "v133"]].mean()
    rank = clusters.groupby("v024").v133.rank(method="first", pct=True)
    districts = (_DISTRICTS_IN_REGION * (clusters.v024 - 1 + 0.999 * rank)).astype(int)
    names = [
        f"{region} {n + 1}" for region in scenario.regions for n in range(_DISTRICTS_IN_REGION)
    ]
    places, boundaries = folder / "simulated_places.csv", folder / "simulated_districts.geojson"
    simulated_places.write(
        districts, names, (scenario.country_code, scenario.year), places, boundaries
    )
    return places


def _what_is_loaded(path: Path) -> tuple[bool, set[str]]:
    """Whether the warehouse has surveys of the user's own, and the hashes of all its files."""
    if (connection := connections.open_if_any(path)) is None:
        return False, set()
    with connection:
        own = connection.execute("from raw.surveys where not is_demo limit 1").fetchall()
        hashes = connection.execute("select sha256 from raw.files").fetchall()
    return bool(own), {sha256 for (sha256,) in hashes}
