"""Kills, a full disk, failed checks and other programs: the earlier warehouse stays whole."""

import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from glob import glob

import duckdb
import pytest
from dbt.cli.main import dbtRunnerResult

from proxfert.build import dbt_runner
from proxfert.storage import holders
from tests.support import (
    BIN,
    Marts,
    assert_same_marts,
    assert_same_rows,
    build,
    change,
    edited,
    loaded,
    query,
    recode,
    refused,
    run,
    zipped,
)

pytestmark = pytest.mark.slow

HOLD = "import duckdb, sys; c = duckdb.connect('proxfert.duckdb', read_only={}); print(flush=True); sys.stdin.read()"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    second = edited(recode(year=2015, clusters=100), v000="KE7").write(folder / "second.dta")
    zipped(folder / "second.zip", {"second.dta": second})
    build(folder, recode().write(folder / "first.dta"))
    return folder


@pytest.fixture
def before(here, built):
    """The bytes of a built warehouse in the working folder, beside a survey still to load."""
    for name in ("proxfert.duckdb", "second.zip"):
        shutil.copy(built / name, here)
    return (here / "proxfert.duckdb").read_bytes()


def start(**options):
    command = [BIN / "proxfert", "build", "second.zip"]
    return subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, **options
    )


def wait_for(here, pattern, process):
    while not glob(pattern, root_dir=here / ".proxfert.duckdb.work"):  # noqa: PTH207
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.002)


@contextmanager
def held_open(read_only):
    command = [sys.executable, "-c", HOLD.format(read_only)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        yield


def test_a_kill_at_any_stage_leaves_the_warehouse_and_the_next_run_needs_no_clean_up(
    here, before, built
):
    for stage in (
        "warehouse.duckdb",
        "tmp*/*.dta",
        "target/run/*/seeds/*",
        "target/run/*/models/marts/indices.sql",
    ):
        with start() as process:
            wait_for(here, stage, process)
            if "marts" in stage:
                assert "Another proxfert command is changing" in refused("build", "second.zip")
            process.kill()
        assert (here / "proxfert.duckdb").read_bytes() == before

    with held_open(read_only=True):
        run("build", "second.zip")
    assert loaded() == ["KE2015", "QX2010"]
    assert not list(here.glob(".*.work"))
    earlier, later = Marts(built / "proxfert.duckdb"), Marts("proxfert.duckdb")
    for table in ("indices", "indicators", "inhibiting_effects"):
        assert_same_rows(earlier.tables[table], later.rows(table, survey_id="QX2010"))


def test_a_terminated_build_leaves_no_microdata_behind(here, before):
    with start() as process:
        wait_for(here, "tmp*/*.dta", process)
        process.terminate()
        process.communicate()
    assert not list(here.glob(".*.work"))
    assert (here / "proxfert.duckdb").read_bytes() == before


@pytest.mark.parametrize("room", [-100_000, 1000], ids=["while copying", "while writing"])
def test_a_full_disk_is_named_and_changes_nothing(here, before, room):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + room,) * 2)

    with start(preexec_fn=limit_file_size) as process:
        message = process.stderr.read()
    assert process.returncode == 1 and "disk is full" in message and "Traceback" not in message
    assert (here / "proxfert.duckdb").read_bytes() == before
    run("ingest", "second.zip")


def test_a_warehouse_held_for_writing_is_named_as_such(before):
    with held_open(read_only=False):
        assert "held for writing by another program" in refused("build", "second.zip")


def test_on_windows_an_open_warehouse_is_named_before_any_work(here, before, monkeypatch):
    monkeypatch.setattr(holders, "is_held", lambda _: True)
    message = refused("build", "second.zip")
    assert "proxfert.duckdb is open in another program" in message and "Loaded" not in message
    assert (here / "proxfert.duckdb").read_bytes() == before
    run("build")  # With nothing to do, nothing is in the way.


@pytest.mark.parametrize("is_closed_in_time", [True, False])
def test_on_windows_finished_work_waits_for_the_warehouse_and_is_never_thrown_away(
    here, before, monkeypatch, is_closed_in_time
):
    answers = iter([True, False, is_closed_in_time])  # At the start, at the end, and after waiting.
    monkeypatch.setattr(holders, "is_freed_within", lambda *_: next(answers))
    said = run("ingest", "second.zip", status=int(not is_closed_in_time)).stderr
    assert "Close it there" in said
    if is_closed_in_time:
        assert loaded() == ["KE2015", "QX2010"]
    else:
        assert "rename proxfert-new.duckdb to proxfert.duckdb" in said
        assert (here / "proxfert.duckdb").read_bytes() == before
        assert loaded("proxfert-new.duckdb") == ["KE2015", "QX2010"]


def test_a_build_that_runs_out_of_memory_tries_one_step_at_a_time_and_then_says_so(
    here, before, monkeypatch
):
    threads = []

    def out_of_memory(arguments, _):
        threads.append(arguments[arguments.index("--threads") + 1])
        return dbtRunnerResult(False, duckdb.OutOfMemoryException("Out of Memory Error: no room"))

    monkeypatch.setattr(dbt_runner, "_run", out_of_memory)
    assert "PROXFERT_MEMORY=4GB" in refused("build", "second.zip")
    assert threads == ["2", "1"] and (here / "proxfert.duckdb").read_bytes() == before


def test_a_warehouse_that_plain_dbt_left_mostly_empty_shrinks_in_the_next_build(
    here, before, monkeypatch
):
    monkeypatch.setattr(dbt_runner, "build", lambda *_, **__: None)  # The marts are up to date.
    marts = Marts("proxfert.duckdb")
    change("proxfert.duckdb", "create table gone as select random() as n from range(10000000)")
    change("proxfert.duckdb", "create table mine as select 7 as n")
    change("proxfert.duckdb", "drop table gone")
    assert (here / "proxfert.duckdb").stat().st_size > 2 * len(before)
    run("build")
    assert (here / "proxfert.duckdb").stat().st_size <= 1.1 * len(before)
    assert_same_marts(marts, Marts("proxfert.duckdb"))
    assert query("proxfert.duckdb", "from mine").n.item() == 7


def test_a_failed_check_fails_the_build_and_changes_nothing(here, before):
    change("proxfert.duckdb", "update estimates.est_indices set cc = 1.5")
    corrupted = (here / "proxfert.duckdb").read_bytes()
    message = refused("build", "second.zip")
    assert "index_bounds: QX2010" in message and "cc is 1.5" in message
    assert (here / "proxfert.duckdb").read_bytes() == corrupted
    run("build", "--full-refresh")
    run("check")
