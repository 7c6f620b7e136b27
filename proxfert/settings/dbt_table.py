"""The one row that the dbt model `settings` holds."""

import os
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pyarrow as pa
from dbt.flags import get_flags
from duckdb import DuckDBPyConnection

from dhs_ingest.loading import rereading
from dhs_ingest.store import schema
from proxfert.project import Project, batch_women
from proxfert.settings import yaml_file
from proxfert.settings.resolved import Recipe
from proxfert.settings.shape import Settings
from proxfert.storage import connections, ledger

_TEXT, _WHOLE, _REAL = pa.string(), pa.int32(), pa.float64()


def _rows(*texts: str, **others: pa.DataType) -> pa.DataType:
    return pa.list_(pa.struct(dict.fromkeys(texts, _TEXT) | others))


_COLUMNS = {
    "methods": pa.list_(_TEXT),
    "custom_methods": _rows(
        *("method", "model", "effectiveness", "abortion", "postpartum", "overlap"),
        *("overlap_by", "age_weights", "population", "sterility", "source"),
        termination_window_months=_WHOLE,
        termination_under_months=_WHOLE,
        termination_share=_REAL,
        adjusts_teenagers=pa.bool_(),
        exposes_amenorrheic=pa.bool_(),
        total_fecundity=_REAL,
        own_fecundity=_REAL,
    ),
    "effectiveness": _rows("table_name", code=_WHOLE, effectiveness=_REAL),
    "fecundity_adjustment": pa.list_(_REAL),
    "total_fecundity": _rows("model", total_fecundity=_REAL),
    "rate_window_months": _WHOLE,
    "standard_errors": _TEXT,
    "subsamples": _rows("survey_id", "variable", not_asked=pa.list_(_TEXT), blocks=pa.list_(_TEXT)),
    "scenarios": _rows(
        *("scenario", "description", "like_dimension", "like_category"),
        like_determinants=pa.list_(_TEXT),
        **dict.fromkeys(("cpr_percent", "effectiveness", "insusceptibility_months", "tar"), _REAL),
    ),
    "abortion_rates": _rows("survey_id", "dimension", "category", entry=_WHOLE, tar=_REAL),
    "abortion_calendar": _rows("survey_id", "variable"),
    "dimensions": _rows("dimension", "variable", "first_crossed", "second_crossed"),
    "groups": _rows("dimension", "category", "member", category_code=_WHOLE),
    "asset_groups": _rows("group_name", "member"),
    "comparisons": _rows("from_survey_id", "to_survey_id"),
    "region_crosswalk": _rows("place", "old_name", "new_name"),
    "target_tfr": pa.list_(_REAL),
    "notes": pa.list_(_TEXT),
    "counts_hash": _TEXT,
    "estimates_hash": _TEXT,
    "scenarios_hash": _TEXT,
    "stamp": _TEXT,
    "config_path": _TEXT,
    "is_full_refresh": pa.bool_(),
    "batch_women": pa.int64(),
    "takes_one_batch": pa.bool_(),
}


def for_this_run(session: DuckDBPyConnection, database: str) -> pa.Table:
    """The settings of the running dbt command, with its `--vars` on top.

    An older warehouse is migrated first, and files are read again for what it lacks.
    """
    flags = get_flags()
    with connections.cursor(session, database) as connection, TemporaryDirectory() as scratch:
        project = Project.of_dbt_run(Path(flags.PROJECT_DIR))
        recipe = Recipe.load(_config_path(connection), project, _our_vars(flags.VARS))
        schema.bring_up_to_date(connection, "The warehouse")
        is_our_build = bool(os.environ.get("PROXFERT_SCRATCH_DATABASE"))
        if not is_our_build:  # `proxfert build` has done this.
            rereading.read_again(connection, recipe.ingest_options(), Path(scratch), lambda _: None)
        is_whole_build = flags.WHICH == "build" and not (flags.SELECT or flags.EXCLUDE)
        row = recipe.row | {
            "notes": recipe.notes,
            "counts_hash": recipe.counts_hash(),
            "estimates_hash": recipe.estimates_hash(),
            "scenarios_hash": recipe.scenarios_hash(),
            "stamp": ledger.stamp(connection, recipe if is_whole_build else None),
            "config_path": str(recipe.path) if recipe.path else None,
            "is_full_refresh": bool(getattr(flags, "FULL_REFRESH", False)),
            "batch_women": batch_women(),
            "takes_one_batch": is_our_build,
        }
    return pa.Table.from_pylist([row], pa.schema(_COLUMNS))


def _our_vars(given: Mapping[str, Any]) -> dict[str, Any]:
    """Other models may have vars of their own. One that is nearly a setting is a misspelt one."""
    ours = {
        k: v for k, v in given.items() if get_close_matches(k, Settings.model_fields, cutoff=0.8)
    }
    return ours | dict(given.get("proxfert", {}))


def _config_path(connection: DuckDBPyConnection) -> Path | None:
    """$PROXFERT_CONFIG (empty for none), else ./proxfert.yml, else the last build's file."""
    if (named := os.environ.get("PROXFERT_CONFIG")) is not None:
        return Path(named) if named else None
    if yaml_file.DEFAULT_PATH.is_file():
        return yaml_file.DEFAULT_PATH
    return ledger.last_config(connection)
