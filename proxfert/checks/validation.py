"""Runs the suites, and words what they find."""

import os
import shutil
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from proxfert.checks import second_process
from proxfert.checks.check import Check
from proxfert.checks.suites import all_checks

if TYPE_CHECKING:
    from proxfert.checks.expectations import Judge

_TEXTS = ("survey_id", "dimension", "category", "method", "check_name", "severity", "detail")
_SCHEMA = pa.schema(dict.fromkeys(_TEXTS, pa.string()) | {"category_code": pa.int32()})
_SHOWN = 5
_FIGURES_AT_A_TIME = 250_000
_CAPPED = {
    "index_bounds": "Some indices",
    "age_specific_index_bounds": "Some indices by age",
    "varied_index_bounds": "Under other assumptions, some indices",
}
_MISFITS = {
    1: ("fewer", "Unreported abortion or contraception"),
    -1: ("more", "Under-reported exposure or over-reported protection"),
}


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

        @cache
        def judge() -> "Judge":
            from proxfert.checks.expectations import Judge

            return Judge(Path(folder) if docs else None)

        results = [
            _validate(check, connection, judge, at_once=docs is not None)
            for check in all_checks(connection)
        ]
        if docs:
            judge().write_docs()
            _copy_files(Path(folder), docs)
    return results


def _copy_files(folder: Path, out: Path) -> None:
    """Unlike `copytree`, this leaves the folder's private permissions behind."""
    for path in filter(Path.is_file, folder.rglob("*")):
        (target := out / path.relative_to(folder)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)


def findings_or_raise(connection: DuckDBPyConnection) -> pa.Table:
    """The warnings, as a row of marts.data_quality for each survey and kind. Any error raises."""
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
    by_survey = defaultdict(list)
    for finding in (row for result in results for row in result.findings):
        kind = "model_fit" if "misfit" in finding else finding["check_name"]
        by_survey[finding["survey_id"], kind].append(finding)
    rows = [
        (_fit_in_one_line if kind == "model_fit" else _caps_in_one_line)(findings)
        for (_, kind), findings in by_survey.items()
    ]
    return pa.Table.from_pylist(rows, _SCHEMA)


def _caps_in_one_line(findings: list[dict[str, Any]]) -> dict[str, str]:
    """It names no subgroup, since one may be too small to share."""
    national = {
        f"{row['subject'].title()} by {row['method']} ({row['observed']:.3f})"
        for row in findings
        if row["dimension"] == "total"
    }
    subgroups = {(row["dimension"], row["category"]) for row in findings} - {("total", "total")}
    places = [f"for the nation: {', '.join(sorted(national))}"] if national else []
    places += [f"subgroups: {len(subgroups):,}"] if subgroups else []
    return {
        "survey_id": findings[0]["survey_id"],
        "check_name": findings[0]["check_name"],
        "severity": "warning",
        "detail": f"{_CAPPED[findings[0]['check_name']]} came out beyond 0 to 1, and were capped; {'; '.join(places)}.",
    }


def _fit_in_one_line(findings: list[dict[str, Any]]) -> dict[str, str]:
    """A warning names only the methods whose fit matters."""
    findings = [row for row in findings if row["matters"]] or findings
    misfits = {row["method"]: row["misfit"] for row in findings if row["misfit"] is not None}
    sentences = []
    for sign, (amount, cause) in _MISFITS.items():
        if named := [
            f"{name} ({off:+.0%})" for name, off in sorted(misfits.items()) if off * sign > 0
        ]:
            sentences.append(
                f"Women have {amount} children than predicted by {', '.join(named)}. {cause} can cause that."
            )
    return {
        "survey_id": findings[0]["survey_id"],
        "check_name": "model_fit",
        "severity": "warning" if any(row["matters"] for row in findings) else "info",
        "detail": " ".join(sentences) or "There are no births for a model to explain.",
    }


@contextmanager
def _without_analytics() -> Iterator[None]:
    name = "GX_ANALYTICS_ENABLED"
    before, os.environ[name] = os.environ.get(name), "false"
    try:
        yield
    finally:
        del os.environ[name]
        os.environ.update({} if before is None else {name: before})


def _validate(
    check: Check, connection: DuckDBPyConnection, judge: Callable[[], "Judge"], *, at_once: bool
) -> Result:
    """An archive has millions of figures, so they go in parts, unless Data Docs need one result."""
    # pandas takes NaN for null, which would pass.
    reader = connection.sql(
        f"select * replace (if(isnan(observed), 'infinity', observed) as observed) "
        f"from ({check.query}) where observed is not null"
    ).to_arrow_reader(_FIGURES_AT_A_TIME)
    figures, breaches = 0, []
    for rows in [reader.read_all()] if at_once else reader:
        observed = rows["observed"].to_numpy()
        if (places := second_process.breaches(check, observed)) is None:
            places = judge().breaches(check, observed)
        figures += rows.num_rows
        breaches += rows.take(pa.array(places, pa.int64())).to_pylist()
    facts = {"check_name": check.name, "severity": check.severity}
    findings = [row | facts | {"detail": check.detail.format(**row)} for row in breaches]
    return Result(check, figures, findings)
