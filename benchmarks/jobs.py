"""Runs one command in a process of its own, for its time and its peak memory."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from proxfert.project import Project

# A child's peak memory starts from its parent's, so a small process launches and measures each job.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=sys.stderr)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""
_READ_COLUMNS = """
import sys, time, pyreadstat
from dhs_ingest.sources.dhs.variables import WOMEN
start = time.perf_counter()
pyreadstat.read_dta(sys.argv[1], usecols=list(WOMEN))
open("seconds", "w").write(str(time.perf_counter() - start))
"""


@dataclass(frozen=True)
class Cost:
    """Wall-clock seconds, and peak resident memory in GB."""

    seconds: float
    gigabytes: float


def run(folder: Path, *command: object) -> Cost:
    """Run a command in a folder. Raises, with its output, if it fails."""
    own = {name: value for name, value in os.environ.items() if not name.startswith("PROXFERT_")}
    done = subprocess.run(
        [sys.executable, "-c", _LAUNCHER, *map(str, command)],
        cwd=folder,
        env=own | {"XDG_CACHE_HOME": str(folder / "cache"), "DO_NOT_TRACK": "1"},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stderr}")
    seconds, peak = map(float, done.stdout.split())
    return Cost(seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e9)


def tool(folder: Path, name: str, *arguments: object) -> Cost:
    """Run a command of this Python environment."""
    return run(folder, Path(sys.executable).with_name(name), *arguments)


def read_columns(folder: Path, path: Path) -> Cost:
    """The baseline R: pyreadstat reading our columns, its import left out."""
    cost = run(folder, sys.executable, "-c", _READ_COLUMNS, path)
    return Cost(float((folder / "seconds").read_text()), cost.gigabytes)


def trivial_project(folder: Path) -> Path:
    """A dbt project with as many models as ours, each of which selects 1."""
    models = sum(path.suffix in (".sql", ".py") for path in (Project().root / "models").rglob("*"))
    (folder / "models").mkdir(parents=True)
    (folder / "dbt_project.yml").write_text("{name: trivial, profile: trivial}")
    (folder / "profiles.yml").write_text(
        "trivial: {target: a, outputs: {a: {type: duckdb, path: trivial.duckdb}}}"
    )
    for number in range(models):
        (folder / "models" / f"model_{number}.sql").write_text("select 1 as one")
    return folder
