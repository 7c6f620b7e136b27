"""Figures for a journal, and the record that goes with every export."""

import json
import struct

import pandas as pd
import pytest

from proxfert import __version__
from tests.outputs.conftest import export, mali_boundaries


@pytest.fixture(scope="module")
def folder(mixed, tmp_path_factory):
    choice = ["--country", "KE", "--dimension", "residence", "--table", "change"]
    return export(mixed, "figures", tmp_path_factory.mktemp("figures"), *choice)


def test_a_figure_comes_in_three_formats_one_column_wide_with_its_data_and_caption(mixed, folder):
    files = {path.suffix: path for path in folder.glob("kenya-2015-change-residence-*")}
    assert set(files) == {".pdf", ".svg", ".png", ".csv", ".txt"}
    assert files[".pdf"].read_bytes().startswith(b"%PDF")
    [pixels] = struct.unpack(">I", files[".png"].read_bytes()[16:20])
    assert pixels / 600 * 25.4 == pytest.approx(88, abs=2)
    caption = files[".txt"].read_text(encoding="utf-8")
    for part in ("Kenya, 2005 to 2015", "by residence", "Bongaarts (1978)", "95% intervals"):
        assert part in caption
    assert caption.split(".")[0] not in files[".svg"].read_text(encoding="utf-8")
    wanted = {"to_survey_id": "KE2015", "dimension": "total", "method": "bongaarts_1978"}
    part = mixed.rows("decomposition", scheme="log_mean", component="contraception", **wanted).iloc[
        0
    ]
    drawn = pd.read_csv(files[".csv"]).query("dimension == 'total' and series == 'Contraception'")
    assert [drawn.estimate.item(), drawn.upper_95.item()] == pytest.approx(
        [part.births, part.births + part.t_95 * part.births_se]
    )


def test_the_record_has_the_version_the_settings_and_the_files_and_no_path(mixed, folder):
    record = (folder / "record.txt").read_text(encoding="utf-8")
    assert __version__ in record and json.dumps({"cpr_percent": 60.0})[1:-3] in record
    assert mixed.rows("surveys", survey_id="KE2015").sha256.item() in record
    assert "KE2.dta" in record and "TZ1.dta" not in record and str(mixed.path.parent) not in record


def test_a_map_says_which_end_means_more_contraception(mixed, here):
    choice = ["--country", "ML", "--table", "maps", "--boundaries", mali_boundaries()]
    [path] = export(mixed, "figures", here / "maps", *choice).glob("*map-cc*.svg")
    assert "Darker: more contraception" in (svg := path.read_text(encoding="utf-8"))
    assert "Not surveyed" in svg
