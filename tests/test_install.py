"""The wheel from any folder, and the Python versions."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from proxfert import __version__
from tests.support import ROOT, recode, run


def test_the_wheel_runs_the_demo_from_any_folder_and_writes_nothing_into_itself(here):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", here],
        cwd=ROOT,
        check=True,
    )
    install = here / "install"
    zipfile.ZipFile(next(here.glob("*.whl"))).extractall(install)
    files = set(install.rglob("*"))
    (work := here / "work").mkdir()
    env = os.environ | {"PYTHONPATH": str(install), "XDG_CACHE_HOME": str(here / "cache")}

    def python(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments], cwd=work, env=env, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert str(install) in python(
        "-c", "from proxfert.project import Project; print(Project().root)"
    )
    assert "QZ2019 (simulated)" in python("-m", "proxfert", "demo")
    assert (work / "proxfert-report.html").stat().st_size > 10**6
    assert {path for path in install.rglob("*") if "__pycache__" not in path.parts} == files

    # The demo's surveys leave when a user's own arrive, and then the demo keeps out.
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(work)
        assert (
            "Removed the demo's surveys" in run("ingest", recode().write(here / "own.dta")).stderr
        )
        assert len(run("surveys").stdout.splitlines()) == 3
        assert "holds your own surveys" in run("demo", status=1).stderr


def test_help_imports_nothing_heavy():
    code = "import sys, proxfert.cli; print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"dbt", "duckdb", "numpy", "pandas", "pydantic"}.intersection(modules)
    assert __version__ in run("--version").stdout


def test_make_says_plainly_which_pythons_work(here):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, here)
    (here / "sitecustomize.py").write_text("import sys; sys.version_info = (3, 14, 0)")
    command = ["make", "demo", f"PYTHON={sys.executable}"]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(here)}, capture_output=True, text=True
    )
    assert (
        done.returncode
        and "needs Python 3.11, 3.12 or 3.13" in done.stderr
        and "3.14" in done.stderr
    )
    assert not (here / ".venv").exists()
