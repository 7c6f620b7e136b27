"""All that shapes the results, apart from the data: the settings, the seeds and the code."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dhs_ingest.options import Calendar, Contraceptive, Extra, Options, Round
from dhs_ingest.sources.dhs import variables
from proxfert.project import Project
from proxfert.settings import rows, yaml_file

_DEFAULT_METHOD = "bongaarts_1978"
_MODELS_OF_FACTS = ("planning", "staging", "facts", "counts")
_MODELS_OF_RESULTS = (*_MODELS_OF_FACTS, "replicates", "estimates")
# A change in the first leaves the other results as they are, and one in the second the women's facts.
_AFTER_RESULTS = {
    *("scenarios", "plans", "target_tfr", "dimension_labels", "lead_method"),
    *("small_areas", "census_files"),
}
_AFTER_FACTS = _AFTER_RESULTS | {
    *("abortion_rates", "comparisons", "fecundity_adjustment"),
    *("reference_categories", "standard_errors", "total_fecundity"),
}


@dataclass(frozen=True)
class Recipe:
    """A project with checked settings, and anything to tell the user about their file."""

    project: Project
    path: Path | None
    row: rows.Row
    notes: tuple[str, ...]
    as_given: dict[str, Any]

    @classmethod
    def load(
        cls, path: Path | None, project: Project, overrides: Mapping[str, Any] | None = None
    ) -> "Recipe":
        """Read and check the settings."""
        settings = yaml_file.read(path, overrides)
        try:
            row = rows.as_row(settings, project, path.parent if path else Path())
        except ValueError as error:
            raise yaml_file.refusal(path, str(error), overrides) from error
        return cls(
            project,
            path.resolve() if path else None,
            row,
            yaml_file.notes(path),
            settings.model_dump(mode="json"),
        )

    def stamp(self) -> str:
        """Changes with any setting, seed, check or model, a user's own included."""
        return f" {_hash(self.row, self.notes, self.project.code_hash())} {self.path}"

    def hashes(self) -> dict[str, str]:
        """For each stage of a build, a hash of the settings and code that go into it."""

        def without(names: set[str]) -> rows.Row:
            return {name: value for name, value in self.row.items() if name not in names}

        return {
            "facts_hash": _hash(without(_AFTER_FACTS), self.project.code_hash(_MODELS_OF_FACTS)),
            "results_hash": _hash(
                without(_AFTER_RESULTS), self.project.code_hash(_MODELS_OF_RESULTS)
            ),
            "scenarios_hash": _hash(self.row),
        }

    def ingest_options(self) -> Options:
        """What the ingest must know of the seeds and settings."""
        seed = self.project.seed
        extras = [
            *(Extra(row["variable"]) for row in self.row["dimensions"] if row["variable"]),
            *(Extra(row["variable"], row["survey_id"]) for row in self.row["subsamples"]),
            *(
                Extra(row["variable"], country_code=row["country_code"], is_required=False)
                for row in seed("subsamples")
            ),
        ]
        contraceptives = [row["contraceptive"] for row in seed("contraceptives") if row["code"]]
        choices = {"contraceptive": ("none", *contraceptives)}
        for row in seed("categories"):
            choices[row["dimension"]] = (*choices.get(row["dimension"], ()), row["category"])
        labelled = [row for row in seed("contraceptives") if row["label_pattern"]]
        return Options(
            choices=choices,
            contraceptives=tuple(
                Contraceptive(
                    row["contraceptive"], row["is_modern"] == "true", row["label_pattern"]
                )
                for row in sorted(labelled, key=lambda row: int(row["priority"]))
            ),
            calendars=tuple(Calendar(**_with_numbers(row)) for row in seed("calendars")),
            rounds=tuple(Round(**_with_numbers(row)) for row in seed("survey_rounds")),
            combined_files={
                row["country_code"] + row["file_version"]: row["years"]
                for row in seed("combined_files")
            },
            methods=tuple(row["method"] for row in seed("methods") + self.row["custom_methods"]),
            default_method=_DEFAULT_METHOD,
            extra_codes=tuple(one for one in extras if one.variable not in variables.WOMEN),
            abortion_calendars={
                row["survey_id"]: row["variable"] for row in self.row["abortion_calendar"]
            },
        )


def _hash(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _with_numbers(row: dict[str, str]) -> dict[str, Any]:
    return {
        k: text if k == "country_code" else int(text) for k, text in row.items() if k != "source"
    }
