"""Ingest, build and remove: each change is made on a draft and published whole."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError, nearest
from dhs_ingest.files import finding
from dhs_ingest.loading import seen_files
from dhs_ingest.options import Options, Outcome
from proxfert.build import dbt_runner, progress
from proxfert.checks import second_process
from proxfert.settings.resolved import Recipe
from proxfert.storage import connections, ledger, leftovers

_MOST_UNCHANGED_SHOWN = 5
_QUERIED_SCHEMAS = ("marts", "facts", "counts", "raw", "seeds")


@dataclass(frozen=True)
class Pipeline:
    """One warehouse and one recipe. With `drops_demo`, a user's own files displace the demo's."""

    path: Path
    recipe: Recipe
    say: Callable[[str], None]
    drops_demo: bool = False
    may_draw: bool = False

    def update(
        self, paths: Sequence[Path], options: Options, *, build: bool, full_refresh: bool = False
    ) -> list[Outcome]:
        """Load what is new, and build if asked. Returns what became of each file."""
        files = finding.find(paths)
        connections.warn_of_name(self.path, _QUERIED_SCHEMAS, self.say)
        with connections.drafting(self.path, self.say) as draft, ExitStack() as helpers:
            outcomes, pending, is_current = self._survey(files, options, must_exist=not paths)
            if pending and build:  # It gets ready while the files are read.
                helpers.enter_context(second_process.started())
            if pending:
                outcomes += self._load(draft, pending, options)
            self._report(outcomes)
            statuses = {outcome.status for outcome in outcomes}
            if paths and statuses <= {"skipped"}:
                raise InputError(
                    f"{finding.printable(', '.join(map(str, paths)))} holds no DHS women's recode "
                    "(IR) and no summary table to load. Check the path, and what was skipped."
                )
            if paths and not any(outcome.is_in_warehouse for outcome in outcomes):
                return outcomes
            if build and (full_refresh or not is_current or "loaded" in statuses):
                try:
                    self._build(draft, options, full_refresh=full_refresh)
                except InputError as error:
                    raise InputError("\nError: ".join([*refusals(outcomes), str(error)])) from error
            elif not pending or ("failed" in statuses and "loaded" not in statuses):
                return outcomes
            draft.publish()
        return outcomes

    def remove(self, names: Sequence[str]) -> list[str]:
        """Remove surveys, or summary tables whole, from the raw data and from the marts."""
        from dhs_ingest.store import surveys

        with connections.drafting(self.path, self.say) as draft:
            with connections.reading(self.path) as connection:
                survey_ids = _survey_ids(connection, names, self.path)
                is_built = "indices" in ledger.marts(connection)
            with draft.writing() as connection:
                surveys.remove(connection, survey_ids)
            if is_built:
                self._build(draft, self.recipe.ingest_options(), full_refresh=False)
            draft.publish()
        return survey_ids

    def _survey(
        self, files: list[finding.Source], options: Options, *, must_exist: bool
    ) -> tuple[list[Outcome], list[finding.Source], bool]:
        """What is known already, what must be read, and whether the marts are up to date."""
        connection = connections.open_if_any(self.path)
        if connection is None:
            if must_exist:
                raise connections.absent(self.path)
            return [], files, False
        with closing(connection):
            known, pending = seen_files.split(connection, files, options)
            is_current = ledger.is_current(connection, self.recipe) and not any(
                pending or path.is_file() for path in ledger.awaited_files(connection)
            )
            return known, pending, is_current and not leftovers.is_mostly_free(connection)

    def _load(
        self, draft: connections.Draft, files: list[finding.Source], options: Options
    ) -> list[Outcome]:
        from dhs_ingest.loading import batch
        from dhs_ingest.store import surveys

        with draft.writing() as connection:
            outcomes = batch.Loader(connection, options, draft.folder, self.say).load(files)
            if self.drops_demo and any(outcome.status == "loaded" for outcome in outcomes):
                demo = connection.execute("select survey_id from raw.surveys where is_demo")
                given = {name for outcome in outcomes for name in outcome.survey_ids}
                if survey_ids := sorted({name for (name,) in demo.fetchall()} - given):
                    surveys.remove(connection, survey_ids)
                    self.say("Removed the demo's surveys, so that they do not mix with yours.")
        return outcomes

    @second_process.started()
    def _build(self, draft: connections.Draft, options: Options, *, full_refresh: bool) -> None:
        from dhs_ingest.loading import rereading

        with draft.writing() as connection:
            is_roomy = leftovers.is_mostly_free(connection)
            had_earlier_steps = leftovers.drop_earlier_steps(connection)
            rereading.read_again(connection, options, draft.folder, self.say)
        self.say("Building and checking the marts ...")
        with progress.shown(self.recipe.project, self.say, may_draw=self.may_draw) as shown:
            dbt_runner.build(draft, self.recipe, shown, full_refresh=full_refresh)
        if is_roomy or had_earlier_steps:
            draft.shrink()

    def _report(self, outcomes: list[Outcome]) -> None:
        by_status = {
            status: [outcome for outcome in outcomes if outcome.status == status]
            for status in ("loaded", "unchanged", "skipped", "failed")
        }
        for message in dict.fromkeys(outcome.message for outcome in by_status["skipped"]):
            self.say(f"Skipped: {message}")
        if len(by_status["unchanged"]) <= _MOST_UNCHANGED_SHOWN:
            for message in dict.fromkeys(outcome.message for outcome in by_status["unchanged"]):
                self.say(message)
        if len(outcomes) > 1:
            self.say(
                "Files: " + ", ".join(f"{len(o)} {s}" for s, o in by_status.items() if o) + "."
            )


def refusals(outcomes: Sequence[Outcome]) -> list[str]:
    """Why files were refused. The files of one survey may share a reason."""
    return list(dict.fromkeys(one.message for one in outcomes if one.status == "failed"))


def _survey_ids(connection: DuckDBPyConnection, names: Sequence[str], path: Path) -> list[str]:
    loaded = connection.execute("select survey_id, summary_table from raw.surveys").fetchall()
    known = {name for row in loaded for name in row if name}
    for name in names:
        if name not in known:
            raise InputError(
                f"{path} has no survey {name}. {nearest(name, known) if known else ''}"
            )
    return sorted(row[0] for row in loaded if set(row).intersection(names))
