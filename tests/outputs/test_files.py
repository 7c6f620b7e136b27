"""An output replaces nothing but an earlier one, and leaves no mix, no path and no microdata."""

import errno
import os
import shutil
import stat
from pathlib import Path

import pytest

from proxfert.publish import outputs, staging
from tests.outputs.conftest import export
from tests.support import change, recode, refused, run

FEW = ["--country", "TZ", "--table", "indices", "--table", "surveys"]


def attempt(mixed, format_name, out, *options):
    return refused(
        "export", "--format", format_name, "--out", out, "--warehouse", mixed.path, *options
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("format_name", ["xlsx", "docx", "latex", "brief", "duckdb", "report"])
@pytest.mark.parametrize("name", ["other.duckdb", "survey.sav", "notes"])
def test_a_file_of_another_kind_is_not_replaced(mixed, here, format_name, name):
    (here / name).write_bytes(b"Hers")
    command = ["report"] if format_name == "report" else ["export", "--format", format_name]
    message = refused(*command, "--out", name, "--warehouse", mixed.path)
    assert name in message and "--out" in message and contents(here) == {name: b"Hers"}


def test_a_file_of_the_formats_own_kind_is_replaced_whatever_its_name(mixed, here):
    (here / "t.xlsx").write_bytes(b"Damaged")
    shutil.copy(export(mixed, "xlsx", here / "t.xlsx", "--country", "ZM"), "tables")
    before = (here / "tables").read_bytes()
    assert export(mixed, "xlsx", here / "tables", *FEW[:4]).read_bytes() != before


@pytest.mark.parametrize("name", ["surveys.csv", "record.txt"])
def test_her_own_file_in_a_folder_is_not_replaced(mixed, here, name):
    (folder := here / "out").mkdir()
    (folder / name).write_text("Hers")
    assert name in attempt(mixed, "csv", folder, *FEW) and contents(folder) == {name: b"Hers"}


def test_an_earlier_export_is_replaced_and_the_record_covers_only_the_new_files(mixed, here):
    folder = export(mixed, "csv", here / "out", "--table", "indices", "--table", "targets")
    (folder / "surveys.csv").write_text("Hers")
    assert "surveys.csv" in attempt(mixed, "csv", folder, *FEW)
    (folder / "surveys.csv").unlink()
    export(mixed, "csv", folder, *FEW)
    record = (folder / "record.txt").read_text()
    assert "covers indices.csv" in record and "earlier export: targets.csv" in record
    assert b"Kenya" not in contents(export(mixed, "csv", folder, "--country", "TZ"))["targets.csv"]


def test_a_full_disk_leaves_the_earlier_export_as_it_was(mixed, here, monkeypatch):
    before = contents(folder := export(mixed, "csv", here / "out", *FEW))

    def write(_, __, path):
        if path.stem == "surveys":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        path.write_text("New")

    monkeypatch.setitem(outputs._PER_TABLE, "csv", write)
    assert (
        "nothing was changed" in attempt(mixed, "csv", folder, *FEW) and contents(folder) == before
    )


def test_after_a_kill_among_the_moves_no_record_vouches_for_the_mix(mixed, here):
    folder, move = export(mixed, "csv", here / "out", *FEW), staging._move

    def killed(staged, out):
        if out.name == "surveys.csv":
            raise KeyboardInterrupt
        move(staged, out)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(staging, "_move", killed)
        attempt(mixed, "csv", folder, *FEW[2:])
    record = (folder / "record.txt").read_text()
    assert "not finished" in record and "SHA-256" not in record
    assert "SHA-256" in (export(mixed, "csv", folder, *FEW) / "record.txt").read_text()


@pytest.mark.slow
def test_a_new_warehouse_is_its_owners_alone_and_nothing_shared_has_a_path(here):
    (files := here / "her files").mkdir()
    recode().write(files / "a.dta")
    (files / "settings.yml").write_bytes(
        "dimensions: {r: {variable: v025, label: Résidence}}".encode("cp1252")
    )
    build = ["build", "--config", files / "settings.yml"]
    run(*build, files / "a.dta")
    warehouse, scratch = Path("proxfert.duckdb"), Path("proxfert.duckdb.scratch")
    assert stat.S_IMODE(warehouse.stat().st_mode) == 0o600
    warehouse.chmod(0o640)
    scratch.write_bytes(b"What a dbt build of some models leaves")
    run("ingest", files / "a.dta", "--survey-id", "again")
    assert stat.S_IMODE(warehouse.stat().st_mode) == 0o640 and not scratch.exists()
    note = f"'again' as survey_id, 'x' as check_name, '{files / 'a.dta'} is gone.' as detail"
    change(warehouse, f"insert into raw.notes by name select {note}")
    run(*build)
    run("export", "--format", "csv", "--out", "out")
    findings = Path("out/data_quality.csv").read_text(encoding="utf-8")
    assert "settings.yml" in findings and ",a.dta is gone." in findings
    assert not any(b"her files" in content for content in contents(here / "out").values())
