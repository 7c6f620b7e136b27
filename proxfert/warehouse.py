"""The Python interface. Heavy imports wait inside each method, so that `--help` is instant."""

import dataclasses
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dhs_ingest.errors import InputError, UsageError, explained, for_terminal, nearest
from proxfert.publish.choice import Choice

if TYPE_CHECKING:
    from pandas import DataFrame

    from proxfert.build.pipeline import Pipeline
    from proxfert.checks.validation import Result

AnyPath = str | os.PathLike[str]
EXPORT_FORMATS = ("csv", "parquet", "xlsx", "dta", "duckdb", "docx", "latex", "figures", "brief")
SCHEMES = ("log_mean", "bongaarts_potter")


class SomeRefusedError(InputError):
    """Some files were refused. The others are in the warehouse."""


def _to_stderr(message: str) -> None:
    print(for_terminal(message), file=sys.stderr)


class Warehouse:
    """One DuckDB file of surveys and their marts.

    No connection stays open between calls, so other programs can use the file meanwhile. Input
    that cannot be used raises `InputError`, with the message that the command would print.

    Args:
        path: The warehouse. It is made by the first `build` or `ingest`.
        config: The settings. With None, ./proxfert.yml is used if there is one.
        say: Takes each line of progress and each warning. By default they go to standard error.
        mixes_with_demo: If false, your own surveys displace the demo's, and the demo keeps out.
        shows_bar: Whether a build draws a progress bar on a terminal. By default, unless `say` is given.
    """

    def __init__(
        self,
        path: AnyPath = "proxfert.duckdb",
        config: AnyPath | None = None,
        *,
        say: Callable[[str], None] = _to_stderr,
        mixes_with_demo: bool = True,
        shows_bar: bool | None = None,
    ) -> None:
        self.path = _path(path).absolute()
        self.config = None if config is None else _path(config).absolute()
        self._say = say
        self._mixes_with_demo = mixes_with_demo
        self._shows_bar = say is _to_stderr if shows_bar is None else shows_bar

    def __repr__(self) -> str:
        return f"Warehouse({str(self.path)!r})"

    @explained()
    def build(
        self,
        *paths: AnyPath | Iterable[AnyPath],
        survey_id: str | None = None,
        replace: bool = False,
        encoding: str | None = None,
        mapping: AnyPath | None = None,
        full_refresh: bool = False,
    ) -> None:
        """Load files, zips or folders, then build and check the marts.

        Only what has changed is read and built, unless `full_refresh`. With no path, the marts
        are brought up to date with the settings. The other arguments are those of `ingest`.
        """
        choices = {"survey_id": survey_id, "replace": replace, "encoding": encoding}
        self._update(paths, choices, mapping, build=True, full_refresh=full_refresh)

    @explained()
    def ingest(
        self,
        *paths: AnyPath | Iterable[AnyPath],
        survey_id: str | None = None,
        replace: bool = False,
        encoding: str | None = None,
        mapping: AnyPath | None = None,
    ) -> None:
        """Load files, zips or folders, and build nothing.

        Args:
            survey_id: The id for the survey, in place of its own.
            replace: Whether a file may take the place of a survey that is loaded.
            encoding: The code page of text that is not Unicode; cp1252 if None.
            mapping: The YAML file that describes a survey of another programme.
        """
        choices = {"survey_id": survey_id, "replace": replace, "encoding": encoding}
        self._update(paths, choices, mapping, build=False, full_refresh=False)

    @explained()
    def demo(self) -> None:
        """Simulate six surveys, add five published studies, and build. With no settings, it has a plan."""
        from proxfert.demo import countries

        countries.run(self._pipeline(drops_demo=False), may_share=self._mixes_with_demo)
        self._warn(set())

    @explained()
    def remove(self, *names: str) -> list[str]:
        """Remove surveys by id, or summary tables by name. Returns the ids that went."""
        from proxfert.storage import connections, ledger

        with connections.reading(self.path) as connection:
            last_config = ledger.last_config(connection)
        return self._pipeline(drops_demo=False, fallback=last_config).remove(names)

    @explained()
    def table(self, name: str) -> "DataFrame":
        """A table of the latest build: a mart such as "indices", or "women" or "births"."""
        from proxfert.build import gate

        with gate.built(self.path) as connection:
            found = connection.execute(
                "select table_schema, table_name from information_schema.tables where table_catalog = "
                "current_database() and table_schema in ('facts', 'main', 'marts') order by all"
            ).fetchall()
            tables = {key: f'{s}."{t}"' for s, t in found for key in (t, f"{s}.{t}")}
            if name not in tables:
                names = {table for _, table in found}
                raise InputError(f"{self.path} has no table '{name}'. {nearest(name, names)}")
            return connection.sql(f"from {tables[name]} order by all").df()

    @explained()
    def sql(self, query: str, parameters: Sequence[Any] | None = None) -> "DataFrame":
        """The result of a query, with `?` for each parameter. It cannot change the warehouse."""
        from proxfert.storage import connections

        with connections.reading(self.path) as connection:
            return connection.execute(query, parameters).df()

    @explained()
    def check(self, docs: AnyPath | None = None) -> "list[Result]":
        """Validate the marts with Great Expectations, and write its Data Docs to `docs` if given."""
        from proxfert.build import gate
        from proxfert.checks import validation

        with gate.marts(self.path, self.config, self._say) as connection:
            return validation.run(connection, None if docs is None else _path(docs))

    @explained()
    def report(
        self,
        out: AnyPath = "proxfert-report.html",
        *,
        countries: Sequence[str] = (),
        boundaries: AnyPath | Iterable[AnyPath] = (),
        keep_small_cells: bool = False,
        language: str | None = None,
    ) -> Path:
        """Write the results as one HTML page. Returns its path.

        Args:
            countries: Those to show, by name or DHS code; all if empty.
            boundaries: Zips from DHS's Spatial Data Repository, or GeoJSON files, for maps.
            keep_small_cells: Whether to show figures that can give a respondent away.
            language: en, fr or es. By default, that of the settings.
        """
        from proxfert.publish import outputs

        maps = [_path(path) for path in _listed(boundaries)]
        choice = Choice(
            _listed(countries),
            keeps_small_cells=keep_small_cells,
            boundaries=maps,
            language=_language(language),
            config=self.config,
        )
        outputs.write(self.path, "report", _path(out), choice, self._say)
        return _path(out)

    @explained()
    def export(
        self,
        format: str,
        out: AnyPath,
        *,
        countries: Sequence[str] = (),
        methods: Sequence[str] = (),
        dimensions: Sequence[str] = (),
        keep_small_cells: bool = False,
        plan: str | None = None,
        tables: Sequence[str] = (),
        scheme: str | None = None,
        intervals: bool = False,
        boundaries: AnyPath | Iterable[AnyPath] = (),
        language: str | None = None,
    ) -> Path:
        """Write one docx, latex, xlsx or duckdb file; a folder of csv, parquet, dta or figures; or a brief.

        `methods` and `dimensions` choose as `countries` does. The others are those of `report`, but for:

        Args:
            plan: The plan of a brief, which is a Word file.
            tables: The tables and figures to write, or "all". If empty, a paper has the main ones.
                The formats that hold marts also take a model of your own.
            scheme: How differences are decomposed: log_mean or bongaarts_potter.
            intervals: Whether tables give 95% intervals and p-values, in place of standard errors.
        """
        from proxfert.publish import outputs

        if format.lower() not in EXPORT_FORMATS:
            raise UsageError(f"There is no format '{format}'. {nearest(format, EXPORT_FORMATS)}")
        if scheme not in (None, *SCHEMES):
            raise UsageError(f"There is no scheme '{scheme}'. {nearest(str(scheme), SCHEMES)}")
        is_brief = format.lower() == "brief"
        if plan is not None and not is_brief:
            raise UsageError("--plan goes with --format brief. The other formats have every plan.")
        if is_brief and (methods or dimensions or tables):
            raise UsageError(
                "A brief shows its plan's own method, dimension and table. Leave those options out."
            )
        choice = Choice(
            countries=_listed(countries),
            methods=_listed(methods),
            dimensions=_listed(dimensions),
            keeps_small_cells=keep_small_cells,
            plan=plan,
            tables=[name.lower().replace("-", "_") for name in _listed(tables)],
            scheme=scheme,
            shows_intervals=intervals,
            boundaries=[_path(path) for path in _listed(boundaries)],
            language=_language(language),
            config=self.config,
        )
        outputs.write(self.path, format.lower(), _path(out), choice, self._say)
        return _path(out)

    @explained()
    def dbt(self, *arguments: str) -> bool:
        """Run a dbt command on the warehouse itself. Returns whether it succeeded."""
        from proxfert.build import dbt_runner
        from proxfert.storage import connections

        with connections.locked(self.path.resolve()):
            if (connection := connections.open_if_any(self.path)) is not None:
                connection.close()
            return dbt_runner.passthrough(arguments, self.path, self.config, self._say)

    def _pipeline(self, *, drops_demo: bool, fallback: Path | None = None) -> "Pipeline":
        from proxfert.build.pipeline import Pipeline
        from proxfert.project import Project
        from proxfert.settings.resolved import Recipe
        from proxfert.settings.yaml_file import DEFAULT_PATH

        config = self.config or (DEFAULT_PATH if DEFAULT_PATH.is_file() else fallback)
        recipe = Recipe.load(config, Project())
        for note in recipe.notes:
            self._say(f"Note: {note}")
        return Pipeline(self.path, recipe, self._say, drops_demo, self._shows_bar)

    def _update(
        self,
        given: Sequence[AnyPath | Iterable[AnyPath]],
        choices: dict[str, Any],
        mapping: AnyPath | None,
        *,
        build: bool,
        full_refresh: bool,
    ) -> None:
        from dhs_ingest.sources.mapped import files
        from proxfert.build.pipeline import refusals

        paths = [_path(path) for one in given for path in _listed(one)]
        if mapping is not None:
            if not paths:
                raise UsageError("--mapping needs the survey's files, or their folder.")
            choices = choices | {"mapping": files.key_of(_path(mapping))}
        _check_choices(paths, choices["survey_id"], choices["encoding"])
        pipeline = self._pipeline(drops_demo=not self._mixes_with_demo)
        options = dataclasses.replace(pipeline.recipe.ingest_options(), **choices)
        outcomes = pipeline.update(paths, options, build=build, full_refresh=full_refresh)
        failures = "\nError: ".join(refusals(outcomes))
        if failures and not any(outcome.is_in_warehouse for outcome in outcomes):
            raise InputError(failures)
        if build:
            self._warn({note for outcome in outcomes for note in outcome.notes})
        if failures:
            raise SomeRefusedError(failures)

    def _warn(self, said: set[str]) -> None:
        from proxfert.build import advice
        from proxfert.storage import connections

        with connections.reading(self.path) as connection:
            for line in advice.lines(connection, said):
                self._say(line)


def _path(path: AnyPath) -> Path:
    return Path(os.path.expanduser(path))  # noqa: PTH111  (Path's own raises on an unknown user.)


def _listed(given: Any) -> list[Any]:
    return [given] if isinstance(given, str | os.PathLike) else list(given)


def _check_choices(paths: list[Path], survey_id: str | None, encoding: str | None) -> None:
    if survey_id is not None and not (paths and survey_id.strip()):
        raise UsageError("--survey-id needs an id, and a file to give it to.")
    try:
        b"a".decode(encoding or "ascii", errors="replace")
    except LookupError:
        raise UsageError(f"'{encoding}' is not an encoding. Try cp1252 or cp1251.") from None


def _language(typed: str | None) -> str | None:
    from proxfert.settings.shape import known_language

    try:
        return None if typed is None else known_language(typed)
    except ValueError as error:
        raise UsageError(f"language: {error}.") from None
