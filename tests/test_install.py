"""The wheel from any folder and in a notebook, and the Python versions."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import nbformat
import pytest
from nbclient import NotebookClient

from proxfert import __version__
from proxfert.settings import yaml_file
from tests.support import BIN, ROOT, query, recode, run


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """The unpacked wheel, its files, and a folder in which it has run the example notebook."""
    root = tmp_path_factory.mktemp("wheel")
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", root]
    subprocess.run(command, cwd=ROOT, check=True)
    zipfile.ZipFile(next(root.glob("*.whl"))).extractall(install := root / "install")
    files = set(install.rglob("*"))
    (work := root / "work").mkdir()
    env = os.environ | {"PYTHONPATH": str(install), "XDG_CACHE_HOME": str(root / "cache")}
    notebook = nbformat.read(ROOT / "examples" / "notebook.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell("proxfert.project.Project().root"))
    NotebookClient(notebook, resources={"metadata": {"path": str(work)}}).execute(env=env)
    return SimpleNamespace(install=install, files=files, work=work, env=env, cells=notebook.cells)


def test_the_example_notebook_runs_in_a_kernel(wheel):
    assert "Avaria (simulated)" in str(wheel.cells[3].outputs)
    assert (wheel.work / "notebook-report.html").is_file()


def test_the_wheel_runs_the_demo_from_any_folder_and_writes_nothing_into_itself(wheel, monkeypatch):
    assert str(wheel.install) in str(wheel.cells[-1].outputs)
    monkeypatch.chdir(wheel.work)
    command = [sys.executable, "-m", "proxfert", "demo", "--language", "fr"]
    done = subprocess.run(command, env=wheel.env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "QZ2019 (simulated)" in done.stdout and "Building" in done.stderr
    assert (wheel.work / "proxfert-report.html").stat().st_size > 10**6
    assert "Déterminants proches" in (wheel.work / "proxfert-report.html").read_text("utf-8")
    catalogues = {path.name for path in wheel.files if path.parent.name == "locale"}
    assert catalogues == {"messages.pot", "es.mo", "fr.mo"}
    files = {path for path in wheel.install.rglob("*") if "__pycache__" not in path.parts}
    assert files == wheel.files

    again = subprocess.run(command, env=wheel.env, capture_output=True, text=True)
    assert again.stdout == done.stdout and "Building" not in again.stderr

    # The demo's surveys leave when a user's own arrive, and then the demo keeps out.
    own = recode().write(wheel.work / "own.dta")
    assert "Removed the demo's surveys" in run("ingest", own).stderr
    assert len(run("surveys").stdout.splitlines()) == 3
    assert "holds your own surveys" in run("demo", status=1).stderr


def test_her_own_project_builds_from_the_wheel_and_her_model_is_exported(wheel, here):
    def installed(*command):
        done = subprocess.run(command, env=wheel.env, cwd=study, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-2000:] + done.stderr
        return done.stdout + done.stderr

    (study := here / "Étude d'Awa").mkdir()
    (study / "models").mkdir()
    (study / "models" / "mine.sql").write_text(
        "select survey_id, count(*) as n from {{ ref('women') }} group by all"
    )
    (study / "proxfert.yml").write_text("methods: [bongaarts_1978]\nregion_crosswalk: {XX: {a: b}}")
    proxfert = [sys.executable, "-m", "proxfert"]
    assert "Kept proxfert.yml" in installed(*proxfert, "init")
    run("ingest", recode().write(here / "a.dta"), "--warehouse", study / "proxfert.duckdb")
    said = installed(*proxfert, "dbt", "build")
    assert "(unused_setting)" in said and "What to do: Correct the setting" in said
    assert (study / "dbt_packages" / "proxfert").resolve().is_relative_to(wheel.install)
    assert len(query(study / "proxfert.duckdb", "from teenage_mothers")) == 1
    installed(BIN / "dbt", "build", "--select", "mine")
    run(
        "export",
        "--format",
        "csv",
        "--out",
        "out",
        "--table",
        "mine",
        "--warehouse",
        study / "proxfert.duckdb",
    )
    assert (here / "out" / "mine.csv").read_text().endswith(",480\n")


def test_init_overwrites_nothing_and_its_settings_are_switched_off(here):
    run("init", "new/study")
    written = {path: path.read_text() for path in (here / "new").rglob("*.*")}
    settings = here / "new" / "study" / "proxfert.yml"
    assert len(written) == 5 and yaml_file.read(settings) == yaml_file.read(None)
    settings.write_text(re.sub(r"^#(?! \S)", "", written[settings], flags=re.MULTILINE))
    assert yaml_file.read(settings) == yaml_file.read(ROOT / "examples" / "proxfert.yml")
    for path in written:
        path.write_text("hers")
    assert "does not name proxfert" in run("init", "new/study").stderr
    assert {path.read_text() for path in written} == {"hers"}
    assert "is a file" in run("init", settings, status=1).stderr


def test_models_that_are_in_no_project_are_not_passed_over_in_silence(here):
    (here / "models").mkdir()
    (here / "models" / "mine.sql").write_text("select 1")
    assert "proxfert init" in run("dbt", "--version").stderr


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
