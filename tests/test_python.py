"""proxfert.Warehouse, in a script."""

import gc
import os
from pathlib import Path

import pytest
import vl_convert

import proxfert
from tests.support import edited, recode, refused

pytestmark = pytest.mark.slow


def process_state():
    return Path.cwd(), dict(os.environ), gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()


def test_it_works_twice_and_leaves_the_process_as_it_was(here, monkeypatch):
    monkeypatch.setenv("HOME", str(here))
    monkeypatch.delenv("GX_ANALYTICS_ENABLED", raising=False)
    recode().write(here / "a.dta")
    (here / "settings.yml").write_text("methods: bongaarts_1978")
    said, before = [], process_state()
    warehouse = proxfert.Warehouse("deep/w.duckdb", "settings.yml", say=said.append)

    warehouse.build("~/a.dta")
    assert set(warehouse.table("indices").survey_id) == {"QX2010"}
    with pytest.raises(proxfert.SomeRefusedError, match=r"absent\.dta does not exist"):
        warehouse.build([edited(recode(), v000="KE7").write(here / "b.dta"), "absent.dta"])
    assert set(warehouse.table("indices").survey_id) == {"KE2010", "QX2010"}
    assert len(warehouse.table("women")) == len(warehouse.table("facts.women")) == 960
    assert (
        warehouse.sql("select women from marts.surveys where country = ?", ["Kenya"]).women.item()
        == 480
    )
    page = warehouse.report("out/report.html", countries=["Kenya"]).read_text(encoding="utf-8")
    assert 'id="data-' in page and len(page) > len(vl_convert.javascript_bundle())
    assert (warehouse.export("csv", "tables") / "indices.csv").is_file()
    assert not [one for one in warehouse.check() if one.findings and one.check.severity == "error"]
    with pytest.raises(proxfert.InputError, match="Did you mean 'indices'"):
        warehouse.table("indexes")

    assert process_state() == before
    assert "Loaded QX2010: 480 women from a.dta." in said


def test_bad_input_raises_the_commands_message(here):
    (here / "cut.dta").write_bytes(b"x")
    with pytest.raises(proxfert.InputError) as raised:
        proxfert.Warehouse().build("cut.dta")
    assert refused("build", "cut.dta").endswith(f"Error: {raised.value}\n")
    with pytest.raises(proxfert.InputError, match="no warehouse"):
        proxfert.Warehouse().table("indices")
