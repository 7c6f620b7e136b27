"""Runs dbt in this process, and never writes into the installed project."""

import gc
import hashlib
import logging
import os
import re
import shutil
from collections.abc import Callable, Sequence
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from dhs_ingest.errors import DISK_FULL, InputError, UsageError, is_disk_full
from proxfert.build import own_project
from proxfert.build.progress import Progress
from proxfert.project import Project
from proxfert.settings.resolved import Recipe
from proxfert.storage.connections import Draft

_PARSE_FILE = "partial_parse.msgpack"
# The user's variables are for her other dbt projects. `proxfert dbt` keeps those that name none.
_DBT_VARIABLES = re.compile("DBT_.*")
_PROJECT_VARIABLES = re.compile(
    "DBT_(ENGINE_)?(PROFILE|PROFILES_DIR|PROJECT_DIR|TARGET|(TARGET|LOG)_PATH)"
)
_OUT_OF_MEMORY = "The build ran out of memory. Allow it more, as with PROXFERT_MEMORY=4GB."
_QUIET = (
    *("--log-level", "none", "--log-level-file", "none", "--no-write-json", "--no-use-colors"),
    *("--fail-fast", "--exclude-resource-type", "unit_test"),
    *("--exclude", "tag:key"),  # Like the unit tests, these test our code and not the user's data.
)


def build(draft: Draft, recipe: Recipe, progress: Progress, *, full_refresh: bool) -> None:
    """`dbt build` on a draft, with progress in place of dbt's log."""
    target, cached = draft.folder / "target", _parse_cache(recipe.project)
    target.mkdir(exist_ok=True)
    with suppress(OSError):
        shutil.copyfile(cached, target / _PARSE_FILE)
    variables = {
        # A relative name gives every warehouse the same profile, so that dbt can reuse its parse.
        "PROXFERT_WAREHOUSE": draft.path.name,
        "PROXFERT_CONFIG": str(recipe.path or ""),
        "PROXFERT_IS_PREPARED": "yes",
        "PROXFERT_FSYNC": "none",  # A draft is synced once, as it is published.
    }
    arguments = ["build", *_QUIET, *(["--full-refresh"] if full_refresh else []), "--threads"]
    # Two steps at a time keep both Python and DuckDB busy. They share the memory, so one may fit where two do not.
    for threads in ("2", "1"):
        progress.percent = 0
        with chdir(draft.folder):
            outcome = _invoke(
                [*arguments, threads],
                recipe.project.root,
                variables,
                [progress.on_event],
                _DBT_VARIABLES,
            )
        if outcome.success or _failure(outcome) != _OUT_OF_MEMORY:
            break
    if not outcome.success:
        raise InputError(f"{_failure(outcome)}\n{draft.original} is as it was.")
    with suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(target / _PARSE_FILE, staged := cached.with_suffix(f".{os.getpid()}"))
        staged.replace(cached)


def passthrough(
    arguments: Sequence[str], warehouse: Path, config: Path | None, say: Callable[[str], None]
) -> bool:
    """Any dbt command, on the warehouse itself. Returns whether it succeeded.

    It runs the user's own project, if this folder has one.
    """
    variables = {"PROXFERT_WAREHOUSE": str(warehouse.resolve())}
    if config:
        variables["PROXFERT_CONFIG"] = str(config.resolve())
    root = Project().root
    if own_project.is_in(here := Path.cwd()):
        variables[own_project.PACKAGE_VARIABLE], root = str(root), here
        if not (own_project.has_our_package(here) or "deps" in arguments):
            linked = _invoke(["deps", "--upgrade"], here, variables, [], _PROJECT_VARIABLES)
            if not linked.success:
                return False
    elif here != root.resolve() and any(here.glob("models/**/*.sql")):
        say(
            "Warning: models/ is in no project that uses proxfert. To build it, run `proxfert init`."
        )
    outcome = _invoke(arguments, root, variables, [], _PROJECT_VARIABLES)
    if type(outcome.exception).__name__ == "DbtUsageException":
        raise UsageError(str(outcome.exception))
    return bool(outcome.success)


def _invoke(
    arguments: Sequence[str],
    root: Path,
    variables: dict[str, str],
    callbacks: list[Any],
    hidden: re.Pattern[str],
) -> Any:
    before, thresholds = dict(os.environ), gc.get_threshold()
    for name in filter(hidden.fullmatch, before):
        del os.environ[name]
    os.environ.update(
        variables,
        DBT_PROJECT_DIR=str(root),
        DBT_PROFILES_DIR=str(root if (root / "profiles.yml").is_file() else Path.home() / ".dbt"),
        DBT_TARGET_PATH=str(Path("target").absolute()),
        DBT_LOG_PATH=str(Path("logs").absolute()),
        DBT_SEND_ANONYMOUS_USAGE_STATS="false",
    )
    # dbt and Great Expectations make millions of lasting objects, and little garbage.
    gc.set_threshold(max(1_000_000, thresholds[0]), 50, 100)
    try:
        return _run(arguments, callbacks)
    finally:
        gc.set_threshold(*thresholds)
        for name in os.environ.keys() - before.keys():
            del os.environ[name]
        os.environ.update(before)


def _run(arguments: Sequence[str], callbacks: list[Any]) -> Any:
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner
    from dbt.selected_resources import set_selected_resources

    set_selected_resources(set())  # A retry would otherwise see those of this process's last run.
    try:
        return dbtRunner(callbacks=callbacks).invoke(list(arguments))
    finally:
        # The adapter keeps an in-memory database open, and with it the attached warehouse.
        if (environment := DuckDBConnectionManager._ENV) is not None:
            environment.close()
        DuckDBConnectionManager.close_all_connections()
        for log in logging.getLogger("file_log").handlers:  # Windows deletes no open file.
            log.close()


def _parse_cache(project: Project) -> Path:
    """One for each install, since a parse remembers the folder of its seeds."""
    own = hashlib.sha256(os.fsencode(project.root)).hexdigest()[:12]
    return user_cache_path("proxfert", appauthor=False) / own / _PARSE_FILE


def _failure(outcome: Any) -> str:
    """The first failure in plain words, without the traceback that dbt wraps round a Python model's."""
    if isinstance(outcome.exception, KeyboardInterrupt | SystemExit):
        raise outcome.exception
    failed = (r for r in getattr(outcome.result, "results", []) if r.status in ("error", "fail"))
    first = next(failed, None)
    text = f"{first.node.name}: {first.message}" if first else str(outcome.exception)
    if ours := re.search(r"InputError: (.*)", text, re.DOTALL):
        return ours[1].strip()
    if is_disk_full(text):
        return DISK_FULL
    if "Out of Memory" in text:
        return _OUT_OF_MEMORY
    return f"The build failed at {text.strip()}"
