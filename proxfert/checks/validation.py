"""Runs the suites with Great Expectations."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from proxfert.checks.suites import Check, all_checks

_TEXTS = ("survey_id", "dimension", "category", "method", "check_name", "severity", "detail")
_SCHEMA = pa.schema(dict.fromkeys(_TEXTS, pa.string()) | {"category_code": pa.int32()})
_SHOWN = 5
_EVERY_BREACH = {"result_format": "COMPLETE", "return_unexpected_index_query": False}


@dataclass(frozen=True)
class Result:
    """A check, the number of figures that it saw, and a finding for each breach."""

    check: Check
    figures: int
    findings: list[dict[str, Any]]

    def lines(self) -> list[str]:
        """The first few findings, in words."""
        lines = [
            f"{', '.join(filter(None, map(finding.get, _TEXTS[:4])))}: {finding['detail']}"
            for finding in self.findings[:_SHOWN]
        ]
        more = len(self.findings) - _SHOWN
        return [*lines, f"and {more:,} more"] if more > 0 else lines


def run(connection: DuckDBPyConnection, docs: Path | None = None) -> list[Result]:
    """Validate the marts. With `docs`, also write Great Expectations' Data Docs there."""
    with TemporaryDirectory() as folder, _without_analytics():
        context = _context(Path(folder) if docs else None)
        source = context.data_sources.add_pandas("marts")
        results = [
            _validate(
                context, source, f"{number}_{check.name}", check, connection, docs is not None
            )
            for number, check in enumerate(all_checks(connection), 1)
        ]
        if docs:
            context.build_data_docs()
            _copy_files(Path(folder), docs)
    return results


def _copy_files(folder: Path, out: Path) -> None:
    """Unlike `copytree`, this leaves the folder's private permissions behind."""
    for path in filter(Path.is_file, folder.rglob("*")):
        (target := out / path.relative_to(folder)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)


def findings_or_raise(connection: DuckDBPyConnection) -> pa.Table:
    """The warnings, as rows for marts.data_quality. Any error raises."""
    results = run(connection)
    errors = [
        f"{result.check.name}: {line}"
        for result in results
        if result.check.severity == "error"
        for line in result.lines()
    ]
    if errors:
        advice = "If the marts were edited, `proxfert build --full-refresh` makes them again."
        raise InputError("\n  ".join(["A check failed.", *errors, advice]))
    return pa.Table.from_pylist([row for result in results for row in result.findings], _SCHEMA)


@contextmanager
def _without_analytics() -> Iterator[None]:
    name = "GX_ANALYTICS_ENABLED"
    before, os.environ[name] = os.environ.get(name), "false"
    try:
        yield
    finally:
        del os.environ[name]
        os.environ.update({} if before is None else {name: before})


def _context(docs: Path | None) -> Any:
    import great_expectations as gx
    from great_expectations.data_context.types import base

    sites = {}
    if docs:
        store = {"class_name": "TupleFilesystemStoreBackend", "base_directory": str(docs)}
        sites["proxfert"] = {
            "class_name": "SiteBuilder",
            "show_how_to_buttons": False,
            "store_backend": store,
            "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
        }
    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        data_docs_sites=sites,
        progress_bars=base.ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    return gx.get_context(project_config=config, mode="ephemeral")


def _validate(
    context: Any, source: Any, name: str, check: Check, connection: DuckDBPyConnection, keep: bool
) -> Result:
    import great_expectations as gx

    # pandas takes NaN for null, which would pass.
    rows = connection.sql(
        f"select * replace (if(isnan(observed), 'infinity', observed) as observed) "
        f"from ({check.query}) where observed is not null"
    ).to_arrow_table()
    expectation = gx.expectations.ExpectColumnValuesToBeBetween(
        column="observed",
        min_value=check.lowest,
        max_value=check.highest,
        severity="critical" if check.severity == "error" else "warning",
    )
    batch = source.add_dataframe_asset(name).add_batch_definition_whole_dataframe("all rows")
    frame = {"dataframe": rows.select(["observed"]).to_pandas()}
    if keep:
        suite = context.suites.add(gx.ExpectationSuite(name, [expectation]))
        definition = gx.ValidationDefinition(name=name, data=batch, suite=suite)
        context.validation_definitions.add(definition).run(batch_parameters=frame)
    outcome = batch.get_batch(frame).validate(expectation, result_format=_EVERY_BREACH)
    if not outcome.success and not outcome.result:
        raise InputError(f"Great Expectations could not run {name}: {outcome.exception_info}")
    breaches = rows.take(pa.array(outcome.result.get("unexpected_index_list", []), pa.int64()))
    findings = [
        row
        | {
            "check_name": check.name,
            "severity": check.severity,
            "detail": check.detail.format(**row),
        }
        for row in breaches.to_pylist()
    ]
    return Result(check, rows.num_rows, findings)
