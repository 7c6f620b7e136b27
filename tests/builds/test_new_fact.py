"""A new fact takes a row in the list of facts, and a line in each of two staging models."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, copy_of_project, edited, query, recode, run

pytestmark = pytest.mark.slow


def test_a_new_fact_is_read_from_a_file_that_was_loaded_before(here):
    root = copy_of_project(here / "checkout")
    for package in ("proxfert", "ingest"):
        shutil.copytree(ROOT / package, root / package)
    women = recode().women
    answers = (women.v003 % 2).where(women.v001 > 4)  # A third of the clusters were not asked.
    run("ingest", edited(recode(), v714=answers).write(here / "a.dta"))
    with (root / "seeds" / "fact_variables.csv").open("a") as seed:
        seed.write("is_working,v714,v714,working,yes no,work,all,info,\n")
    for source, answer in {"dhs": "'v714 = 1'", "mapped": "said_yes('working')"}.items():
        model = root / "models" / "staging" / source / f"stg_{source}_women.sql"
        line = "{{ fact('is_working', " + answer + ") }},\n    age_months,"
        model.write_text(model.read_text().replace("age_months,", line, 1))
    paths = {"PYTHONPATH": os.pathsep.join([str(root), str(root / "ingest")])}
    command = [sys.executable, "-m", "proxfert", "dbt", "build", "--select", "+women"]
    done = subprocess.run(command, env=os.environ | paths, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
    found = query("proxfert.duckdb", "from facts.women order by woman_id").is_working
    assert found.astype(float).fillna(-1).tolist() == answers.fillna(-1).tolist()
    assert (
        "subsample"
        in query("proxfert.duckdb", "from staging.stg_coverage where fact = 'is_working'")["flags"][
            0
        ]
    )
