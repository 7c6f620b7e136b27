"""Puts a check's figures to Great Expectations."""

from pathlib import Path
from typing import Any

import great_expectations as gx
import numpy as np
import pandas as pd
from great_expectations.data_context.types import base

from dhs_ingest.errors import InputError
from proxfert.checks.check import Check

_EVERY_BREACH = {"result_format": "COMPLETE", "return_unexpected_index_query": False}


class Judge:
    """A context of Great Expectations. With `docs`, it keeps its results, for Data Docs in that folder."""

    def __init__(self, docs: Path | None = None) -> None:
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
        self._context = gx.get_context(project_config=config, mode="ephemeral")
        self._source = self._context.data_sources.add_pandas("marts")
        self._keeps_results = docs is not None
        self._batch: Any = None

    def breaches(self, check: Check, observed: np.ndarray) -> list[int]:
        """The places of the figures that are out of the check's bounds."""
        name = f"{len(self._source.assets) + 1}_{check.name}"
        expectation = gx.expectations.ExpectColumnValuesToBeBetween(
            column="observed",
            min_value=check.lowest,
            max_value=check.highest,
            severity="critical" if check.severity == "error" else "warning",
        )
        # Each new asset costs time, and only Data Docs need one for each check.
        if self._keeps_results or self._batch is None:
            asset = self._source.add_dataframe_asset(name)
            self._batch = asset.add_batch_definition_whole_dataframe("all rows")
        batch = self._batch
        frame = {"dataframe": pd.DataFrame({"observed": observed})}
        if self._keeps_results:
            suite = self._context.suites.add(gx.ExpectationSuite(name, [expectation]))
            definition = gx.ValidationDefinition(name=name, data=batch, suite=suite)
            self._context.validation_definitions.add(definition).run(batch_parameters=frame)
        outcome = batch.get_batch(frame).validate(expectation, result_format=_EVERY_BREACH)
        if not outcome.success and not outcome.result:
            raise InputError(
                f"Great Expectations could not run {check.name}: {outcome.exception_info}"
            )
        return list(outcome.result.get("unexpected_index_list", []))

    def write_docs(self) -> None:
        """Write the Data Docs."""
        self._context.build_data_docs()
