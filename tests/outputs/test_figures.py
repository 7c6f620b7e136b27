"""Figures for a journal, and the record that goes with every export."""

import json
import re
import struct

import pandas as pd
import pytest
import shapely

from proxfert import __version__
from proxfert.publish.document import Figure
from proxfert.publish.exhibits import shapes
from proxfert.publish.formats import pictures
from proxfert.publish.maps import labels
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
    for part in ("Kenya, 2005 to 2015", "By residence", "Bongaarts (1978)", "95% intervals"):
        assert part in caption
    assert caption.split(".")[0] not in files[".svg"].read_text(encoding="utf-8")
    wanted = {"to_survey_id": "KE2015", "dimension": "total", "method": "bongaarts_1978"}
    part = mixed.rows("decomposition", scheme="log_mean", component="contraception", **wanted).iloc[
        0
    ]
    drawn = pd.read_csv(files[".csv"]).query("dimension == 'total' and series == 'Contraception'")
    assert [drawn.estimate.item(), drawn.upper_95.item()] == [
        round(part.births, 2),
        round(part.births + part.t_95 * part.births_se, 2),
    ]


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


def test_over_30_areas_get_numbers_and_no_label_hides_a_small_area():
    areas = [
        shapely.box(x, y, x + 125, y + 125) for x in range(0, 1000, 125) for y in range(0, 625, 125)
    ]
    areas[0] = shapely.box(50, 50, 60, 60)
    spots = list(labels.placed(areas, ["Name"] * 40))
    assert [spot["number"] for spot in spots] == [str(number) for number in range(1, 41)]
    assert ["to_x" in spot for spot in spots] == [True] + [False] * 39
    assert areas[0].distance(shapely.Point(spots[0]["x"], spots[0]["y"])) > 20
    few = [areas[0], *(shapely.box(x, 500, x + 250, 750) for x in (0, 250, 500))]
    assert ["number" in spot for spot in labels.placed(few, ["Name"] * 4)] == [
        True,
        False,
        False,
        False,
    ]


def svg_of(spec, rows):
    return pictures.svg(Figure("", "", "", "", spec | {"config": {}}, {"rows": rows}, None))


def test_no_colour_of_a_round_repeats_and_a_blank_age_group_stays_on_the_axis():
    rows = [
        {"series": str(1990 + rank), "rank": rank, "age_group": ages, "estimate": estimate}
        for rank in range(12)
        for ages, estimate in (("15-19", rank), ("20-24", rank), ("25-29", None))
    ]
    svg = svg_of(shapes.lines(shapes.ages("Age"), "Rate", of_rounds=True), rows)
    assert len(set(re.findall(r'line mark"[^>]* stroke="([^"]*)"', svg))) == 12 and ">25-29<" in svg


def test_a_determinant_keeps_its_colour_and_long_labels_get_their_room(mixed, here):
    choice = ["--country", "KE", "--dimension", "region", "--method", "stover_1998"]
    tables = [
        part
        for name in ("indices", "trends", "births_averted", "change")
        for part in ("--table", name)
    ]
    for path in export(mixed, "figures", here / "out", *choice, *tables).glob("*.svg"):
        svg = path.read_text(encoding="utf-8")
        fills = re.findall(r'aria-label="[^"]*Contraception[^"]*"[^>]* fill="([^"]*)"', svg)
        assert set(fills) == {shapes.COLOURS[1]}, path.name
        if "births-averted" in path.name:
            axis = svg[svg.index("Y-axis") :].split("role-axis-label")[1].split("</g>")[0]
            tops = [float(y) for y in re.findall(r"translate\([^,]*,([^)]*)\)", axis)]
            most_lines = max(text.count("<tspan") for text in axis.split("</text>"))
            assert most_lines >= 3 and tops[1] - tops[0] > 7 * most_lines
