"""Makes format_N.zip: simulated files, and the warehouse that the release of format N builds from them.

Run it in a checkout, with the checkout's history: python -m tests.data.make_warehouses N
"""

import os
import subprocess
import sys
import zipfile
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from tests.sources import mics
from tests.support import ROOT, edited, recode

FORMAT = sys.argv[1]
RELEASE = {"1": "c49812c", "2": "e89c699", "3": "933f03c"}[FORMAT]
SETTINGS = """methods: [bongaarts_1978, stover_1998, haq_2019]
dimensions: {parity: {variable: v201, groups: {none: 0}, rest: some}}
"""

with TemporaryDirectory() as name:
    code, work = Path(name, "code"), Path(name, "work")
    packed = subprocess.run(
        ["git", "archive", "--format=zip", RELEASE], cwd=ROOT, capture_output=True, check=True
    ).stdout
    with zipfile.ZipFile(BytesIO(packed)) as archive:
        archive.extractall(code)
    work.mkdir()
    recode(year=2005).write(work / "first.dta")
    # The first release took these codes as they stood, and so had urban and rural wrong.
    second = recode(year=2015, seed=2)
    edited(second, v025=second.women.v025 - 1, labels={"v025": {0: "urban", 1: "rural"}}).write(
        work / "second.dta"
    )
    (work / "table.csv").write_text(
        "country,year,tfr,cm,cc,ci,Total abortion rate,cpr_percent\nKenya,2014,3.9,0.6,0.5,0.7,1.5,58\n"
    )
    (work / "proxfert.yml").write_text(SETTINGS)
    paths = os.pathsep.join(map(str, (code, code / "ingest")))
    command = [
        sys.executable,
        "-P",
        "-m",
        "proxfert",
        "build",
        "first.dta",
        "second.dta",
        "table.csv",
    ]
    subprocess.run(command, cwd=work, env=os.environ | {"PYTHONPATH": paths}, check=True)
    if FORMAT == "3":
        # R's factors give an empty cell the code 1, which that release took for a tick.
        women, births, _ = mics.tables(recode(year=2020, seed=3).women, 5)
        ticks = women.filter(regex="^CP3").columns
        labels = {tick: {1: " ", 2: "Yes"} for tick in ticks}
        women[ticks] = 1 + (women[ticks].fillna("") != "")
        women.to_stata(work / "wm.dta", write_index=False, value_labels=labels)
        births.to_stata(work / "bh.dta", write_index=False)
        mapped = [*command[:5], "wm.dta", "bh.dta", "--survey-id", "QY2020"]
        subprocess.run(mapped, cwd=work, env=os.environ | {"PYTHONPATH": paths}, check=True)
        # A fresh copy keeps no trace of this folder's path.
        made = (work / "proxfert.duckdb").rename(Path(name, "made.duckdb"))
        duckdb.connect().execute(f"""
            attach '{made}'; attach '{work}/proxfert.duckdb' (storage_version 'v1.0.0');
            update made.raw.files set path = if(kind = 'mapping', path, file_name);
            delete from made.raw.seen_files;
            update made.meta.ledger set stamp = stamp[:64], config_path = 'proxfert.yml';
            update made.meta.settings set recipe_stamp = null, config_path = 'proxfert.yml';
            copy from database made to proxfert
        """).close()
    with zipfile.ZipFile(
        Path(__file__).with_name(f"format_{FORMAT}.zip"), "w", zipfile.ZIP_LZMA
    ) as out:
        for path in sorted(work.glob("[!.]*")):
            out.write(path, path.name)
