"""The benchmark's files. All are simulated, unless a real recode is given to repeat."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from dhs_ingest.formats.stata_layout import read_layout
from proxfert.demo import simulated_places
from proxfert.demo.simulated_recode import Recode, simulate
from proxfert.demo.simulation import Scenario
from proxfert.project import Project

TRUE_COLUMNS = 4275
MODEL_WOMEN, MODEL_CLUSTERS, INDIA_COPIES = 8348, 217, 84
INDIA_DISTRICTS = 707
SURVEYS, _WOMEN_EACH = 350, 14_286
_INDIA_RECORD_BYTES = 4706
_REGIONS = tuple(f"Region {number}" for number in range(1, 11))


def _recode(women: int, clusters: int, seed: int) -> Recode:
    """A survey with no pregnancy history, as before DHS-8, in the smallest types that fit."""
    per_cluster = -(-women // clusters)
    scenario = Scenario(
        seed=seed,
        clusters=clusters,
        women_per_cluster=per_cluster,
        regions=_REGIONS,
        has_calendar=True,
    )
    recode = simulate(scenario)
    frame = recode.women.sample(women, random_state=seed).sort_index().filter(regex="^(?!p3)")
    small = frame.select_dtypes("number").columns.difference(["v001", "v005", "v021"])
    types = {name: "Int8" if frame[name].fillna(0).max() <= 100 else "Int16" for name in small}
    return replace(recode, women=frame.astype(types | {"v005": "int32"}))


def model_sized(path: Path) -> None:
    """A file with the model survey's women, clusters and columns."""
    recode = _recode(MODEL_WOMEN, MODEL_CLUSTERS, seed=1)
    women = recode.women
    names = [f"s{n}" for n in range(TRUE_COLUMNS - women.shape[1])]
    padding = pd.DataFrame(np.zeros((len(women), len(names)), np.int8), women.index, names)
    wider = _INDIA_RECORD_BYTES - TRUE_COLUMNS - 260
    padding = padding.astype(dict.fromkeys(names[-wider:], "int16"))
    replace(recode, women=pd.concat([women, padding], axis=1)).write(path)


def india_sized(model: Path, path: Path) -> None:
    """A Stata 114 file repeated 84 times, each time with new clusters and households."""
    layout = read_layout(model)
    content = model.read_bytes()
    if layout is None or content[:2] != b"\x72\x02":
        raise ValueError(f"{model} is not a little-endian Stata 114 file")
    dtype = np.dtype(list(zip(layout.names, layout.types, strict=True)))
    records = np.frombuffer(content, dtype, layout.rows, layout.start)
    with path.open("wb") as file:
        file.write(content[:6] + (layout.rows * INDIA_COPIES).to_bytes(4, "little"))
        file.write(content[10 : layout.start])
        for copy in range(INDIA_COPIES):
            block = records.copy()
            for name in ("v001", "v021"):
                block[name] += copy * records[name].max()
            block["caseid"] = [b"%02d" % copy + text[2:] for text in records["caseid"]]
            file.write(block.data)
        file.write(content[layout.start + records.nbytes :])


def districts_of(india: Path, folder: Path) -> tuple[Path, str]:
    """A GPS file that puts each region's clusters in districts of its own, 707 in all; and their settings."""
    women = pd.read_stata(
        india, columns=["v000", "v001", "v008", "v024"], convert_categoricals=False
    )
    clusters = women.sort_values(["v024", "v001"]).v001.unique()
    districts = pd.Series(np.arange(len(clusters)) * INDIA_DISTRICTS // len(clusters), clusters)
    survey = women.v000[0][:2], 1900 + (int(women.v008.min()) - 1) // 12
    places, boundaries = folder / "places.csv", folder / "districts.geojson"
    names = [f"District {number + 1}" for number in range(INDIA_DISTRICTS)]
    simulated_places.write(districts, names, survey, places, boundaries)
    return places, json.dumps(
        {"dimensions": {"district": {"boundaries": str(boundaries), "name": "name"}}}
    )


def empty_project(folder: Path) -> int:
    """A dbt project with as many steps as ours, each of which selects 1. Returns their number."""
    root = Project().root
    steps = [*root.glob("models/**/*.sql"), *root.glob("models/**/*.py"), *root.glob("seeds/*.csv")]
    (folder / "models").mkdir(parents=True)
    for number in range(len(steps)):
        (folder / "models" / f"empty_{number}.sql").write_text("select 1 as one")
    shutil.copy(root / "profiles.yml", folder)
    (folder / "dbt_project.yml").write_text(
        "{name: empty, profile: proxfert, models: {+materialized: table},"
        " flags: {send_anonymous_usage_stats: false}}"
    )
    return len(steps)


def archive(folder: Path, surveys: int) -> list[Path]:
    """Narrow files: four rounds, five years apart, for one country after another."""
    folder.mkdir()
    rounds = [_recode(_WOMEN_EACH, round(_WOMEN_EACH / 38.5), seed) for seed in range(4)]
    countries = [row["country_code"] for row in Project().seed("countries") if row["country_code"]]
    paths = []
    for number in range(surveys):
        country, turn = countries[number // 4], number % 4
        women = rounds[turn].women.assign(v000=f"{country}7")
        dates = women.filter(regex="^(v008|v011|v017|v231|b3_)").columns
        women[dates] = women[dates].astype("Int16") + 60 * (turn - 2)
        paths.append(replace(rounds[turn], women=women).write(folder / f"{country}_{turn}.dta"))
    return paths
