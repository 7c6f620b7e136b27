"""The demo: three simulated countries, two rounds each, and the five published studies."""

from dataclasses import replace
from pathlib import Path

from dhs_ingest.errors import InputError
from dhs_ingest.files import finding
from proxfert.build.pipeline import Pipeline
from proxfert.demo.simulated_recode import simulate
from proxfert.demo.simulation import Scenario
from proxfert.settings.resolved import Recipe
from proxfert.storage import connections

_AVARIA = Scenario(
    "QX", 2005, seed=1, clusters=200, contraceptive_use=0.15, mean_amenorrhea_months=12
)
_BOROVIA = Scenario(
    "QY", 2003, seed=3, clusters=200, regions=("Capital", "Plateau", "Delta", "Côte"), wealth=0.3
)
_CASSARA = Scenario(
    "QZ",
    2007,
    seed=5,
    clusters=200,
    regions=("East", "West"),
    is_ever_married_sample=True,
    premarital_activity=0,
    sterilized_share_of_users=0.25,
)
SCENARIOS = (
    _AVARIA,
    replace(
        _AVARIA, year=2018, seed=2, contraceptive_use=0.48, mean_amenorrhea_months=10, wealth=0.5
    ),
    _BOROVIA,
    replace(
        _BOROVIA, year=2016, seed=4, mean_age_at_marriage=24, abortion_probability=0.2, wealth=0.7
    ),
    _CASSARA,
    replace(
        _CASSARA, year=2019, seed=6, contraceptive_use=0.5, mean_amenorrhea_months=6, wealth=0.4
    ),
)
_SETTINGS = """# The demo's settings. Its countries are simulated, and their populations are made up.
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
    paths = [
        simulate(replace(one, has_calendar=True)).write(
            folder / f"simulated_{one.country_code}{one.year}.dta"
        )
        for one in SCENARIOS
    ]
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


def _what_is_loaded(path: Path) -> tuple[bool, set[str]]:
    """Whether the warehouse has surveys of the user's own, and the hashes of all its files."""
    if (connection := connections.open_if_any(path)) is None:
        return False, set()
    with connection:
        own = connection.execute("from raw.surveys where not is_demo limit 1").fetchall()
        hashes = connection.execute("select sha256 from raw.files").fetchall()
    return bool(own), {sha256 for (sha256,) in hashes}
