"""The tutorial, followed as it is written."""

import os
import re
import subprocess

import pytest

from tests.outputs import reading
from tests.support import BIN, ROOT


@pytest.mark.slow
def test_its_commands_print_what_it_shows_and_leave_a_paper_a_map_and_a_brief(here):
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    env, printed = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}, ""
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if kind == "sh":
            done = subprocess.run(["sh", "-ec", block], env=env, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
            printed = done.stdout
        elif kind == "yaml":
            with (here / "proxfert.yml").open("a") as settings:
                settings.write(block)
        else:
            assert [line for line in block.splitlines() if line not in printed] == []
    paper = reading.word(here / "paper.docx")
    assert (len(paper.tables), len(paper.charts)) == (6, 5) and "from 7.13 to 5.83" in paper.text
    assert (here / "proxfert-report.html").is_file()
    assert all(len(rows) == 18 for _, rows in reading.figures(here / "maps").charts)
    assert len(list(here.glob("maps/*-tfr-observed-district.*"))) == 5
    assert "to reach 4.8 births per woman by 2030" in reading.word(here / "brief.docx").text
