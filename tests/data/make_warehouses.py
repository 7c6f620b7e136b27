"""Makes format_N.zip: simulated files, and the warehouse that the release of format N builds from them.

Run it in a checkout, with the checkout's history: python -m tests.data.make_warehouses N
"""

import os
import subprocess
import sys
import tarfile
import zipfile
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support import ROOT, edited, recode

FORMAT = sys.argv[1]
RELEASE = {"1": "c49812c", "2": "e89c699"}[FORMAT]
SETTINGS = """methods: [bongaarts_1978, stover_1998, haq_2019]
dimensions: {parity: {variable: v201, groups: {none: 0}, rest: some}}
"""

with TemporaryDirectory() as name:
    code, work = Path(name, "code"), Path(name, "work")
    packed = subprocess.run(
        ["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True
    ).stdout
    with tarfile.open(fileobj=BytesIO(packed)) as archive:
        archive.extractall(code, filter="data")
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
    with zipfile.ZipFile(
        Path(__file__).with_name(f"format_{FORMAT}.zip"), "w", zipfile.ZIP_LZMA
    ) as out:
        for path in sorted(work.glob("[!.]*")):
            out.write(path, path.name)
