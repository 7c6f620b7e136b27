"""The settings, checked against the seeds and laid out as rows for dbt."""

import json
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from dhs_ingest.errors import nearest
from dhs_ingest.sources.dhs import variables
from proxfert.project import PLANS_METHOD, Project
from proxfert.settings import files
from proxfert.settings.shape import CustomMethod, Settings, span_of

Row = dict[str, Any]

_TERMINATION_OPTIONS = (
    "termination_window_months",
    "termination_under_months",
    "termination_share",
)
_MODELS_WITH_OPTION = {
    "adjusts_teenagers": ("bongaarts_1978",),
    "overlap": ("bongaarts_2015", "stover_1998"),
    "overlap_by": ("bongaarts_2015",),
    "exposes_amenorrheic": ("bongaarts_2015",),
    "age_weights": ("bongaarts_2015",),
    "population": ("stover_1998",),
    "sterility": ("stover_1998",),
}
_CHANGES = {
    "cpr_percent": "a prevalence of {:g}%",
    "unmet_need_met_percent": "{:g}% of unmet need met",
    "effectiveness": "an effectiveness of {:g}",
    "insusceptibility_months": "{:g} months of insusceptibility",
    "tar": "a total abortion rate of {:g}",
}
_NOT_CATEGORIES = (
    *("v000", "v001", "v002", "v005", "v021", "caseid"),
    *("awfact", "b3_", "p3_", "p32_", "vcal_"),
)


def as_row(settings: Settings, project: Project, folder: Path) -> Row:
    """One value, or list of rows, for each setting. Raises ValueError for one that cannot be."""
    presets = {row["method"]: row for row in project.seed("methods")}
    tables = {row["table_name"] for row in project.seed("effectiveness")}
    dimensions = {"region", *(row["dimension"] for row in project.seed("categories"))}
    _refuse_taken("custom_methods", settings.custom_methods, presets)
    _refuse_taken("effectiveness_tables", settings.effectiveness_tables, tables)
    _refuse_taken("dimensions", settings.dimensions, dimensions)
    for name in settings.methods or ():
        _require("methods", name, {*presets, *settings.custom_methods})
    if lead := settings.lead_method:
        _require("lead_method", lead, {*presets, *settings.custom_methods})
        if settings.methods and lead not in settings.methods:
            raise ValueError(f"lead_method: {lead} is not among the methods. Add it to them.")
    for name in settings.reference_categories:
        _refuse_near_miss(f"reference_categories.{name}", name, {*dimensions, *settings.dimensions})
    for rate in settings.abortion_rates:
        if rate.dimension and ":" not in rate.survey:
            _require("abortion_rates", rate.dimension, {*dimensions, *settings.dimensions})
    _refuse_repeats(
        "abortion_rates", [(r.survey, r.dimension, r.category) for r in settings.abortion_rates]
    )
    _refuse_repeats(
        "asset_groups", [(m,) for group in settings.asset_groups.values() for m in group]
    )
    return {
        "methods": settings.methods,
        "lead_method": settings.lead_method,
        "custom_methods": [
            _method(name, method, presets, {*tables, "measured", *settings.effectiveness_tables})
            for name, method in settings.custom_methods.items()
        ],
        "effectiveness": list(_effectiveness(settings, project)),
        "fecundity_adjustment": settings.fecundity_adjustment,
        "total_fecundity": [
            {"model": model, "total_fecundity": tf}
            for model, tf in settings.total_fecundity.items()
        ],
        "rate_window_months": settings.rate_window_months,
        "standard_errors": settings.standard_errors,
        "subsamples": list(_subsamples(settings, project)),
        "scenarios": list(_scenarios(settings, {*dimensions, *settings.dimensions}, project)),
        "plans": list(_plans(settings, {*dimensions, *settings.dimensions}, project, folder)),
        "abortion_rates": [
            rate.model_dump(exclude={"survey"}) | {"entry": entry, "survey_id": rate.survey}
            for entry, rate in enumerate(settings.abortion_rates)
        ],
        "abortion_calendar": [
            {"survey_id": survey_id, "variable": variables.canonical(variable)}
            for survey_id, variable in settings.abortion_calendar.items()
        ],
        "dimensions": list(_dimensions(settings, dimensions, folder)),
        "small_areas": [
            {"dimension": name}
            for name, own in settings.dimensions.items()
            if (bool(own.boundaries) if own.small_areas is None else own.small_areas)
        ],
        **files.hashed(settings, folder),
        "dimension_labels": [
            {"dimension": name, "label": own.label}
            for name, own in settings.dimensions.items()
            if own.label
        ],
        "groups": list(_groups(settings)),
        "asset_groups": [
            {"group_name": name, "member": member}
            for name, members in settings.asset_groups.items()
            for member in members
        ],
        "comparisons": [
            {"from_survey_id": one, "to_survey_id": other} for one, other in settings.comparisons
        ],
        "reference_categories": [
            {"dimension": dimension, "category": category}
            for dimension, category in settings.reference_categories.items()
        ],
        "region_crosswalk": [
            {"place": place, "old_name": old, "new_name": new}
            for place, names in settings.region_crosswalk.items()
            for old, new in names.items()
        ],
        "target_tfr": sorted(set(settings.target_tfr)) if settings.target_tfr else None,
    }


def _method(name: str, method: CustomMethod, presets: dict[str, Row], tables: set[str]) -> Row:
    place = f"custom_methods.{name}"
    _require(f"{place}.based_on", method.based_on, presets)
    changes = method.model_dump(exclude_none=True, exclude={"based_on"})
    row: Row = {key: _seed_value(text) for key, text in presets[method.based_on].items()} | changes
    _require(f"{place}.effectiveness", row["effectiveness"], tables)
    for option in changes:
        if row["model"] not in _MODELS_WITH_OPTION.get(option, (row["model"],)):
            raise ValueError(
                f"{place}: the model {row['model']} has no option {option}. Remove it."
            )
        if option in _TERMINATION_OPTIONS and row["abortion"] != "last_termination":
            raise ValueError(f"{place}: {option} needs `abortion: last_termination`.")
    if row["abortion"] == "last_termination":
        for option in ("termination_window_months", "termination_share"):
            if row[option] is None:
                raise ValueError(f"{place}: last_termination needs {option}. Add it.")
    if row["termination_under_months"] == "any":
        row["termination_under_months"] = None
    return row | {
        "method": name,
        "own_fecundity": method.total_fecundity,
        "source": f"The user's own, based on {method.based_on}",
    }


def _seed_value(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return text or None


def _effectiveness(settings: Settings, project: Project) -> Iterator[Row]:
    seed = project.seed("contraceptives")
    codes = {row["contraceptive"]: int(row["code"]) for row in seed if row["code"]}
    for name, table in settings.effectiveness_tables.items():
        place = f"effectiveness_tables.{name}"
        for key in table:
            if not key.isdecimal():
                _require(place, key, {*codes, "other"})
        if "other" not in table:
            raise ValueError(f"{place}: add `other`, the value for any method that is not listed.")
        listed = [int(key) if key.isdecimal() else codes.get(key) for key in table]
        _refuse_repeats(place, [(code,) for code in listed])
        for code, value in (
            {codes["folk"]: 0} | dict(zip(listed, table.values(), strict=True))
        ).items():
            yield {"table_name": name, "code": code, "effectiveness": value}


def _dimensions(settings: Settings, built_in: set[str], folder: Path) -> Iterator[Row]:
    plain = built_in | {name for name, own in settings.dimensions.items() if not own.cross}
    for name, own in settings.dimensions.items():
        for part in own.cross or ():
            _require(f"dimensions.{name}.cross", part, plain)
        variable = variables.canonical(own.variable) if own.variable else None
        if variable and variable.startswith(_NOT_CATEGORIES):
            raise ValueError(
                f"dimensions.{name}: {variable} is an id, a weight or a date. Choose another."
            )
        first, second = own.cross or (None, None)
        yield {
            "dimension": name,
            "variable": variable,
            "first_crossed": first,
            "second_crossed": second,
            "boundaries": own.boundaries
            and str(files.located(own.boundaries, folder, f"dimensions.{name}.boundaries")),
            "name_column": own.name,
        }


def _groups(settings: Settings) -> Iterator[Row]:
    for name, own in settings.dimensions.items():
        groups: dict[str, Any] = own.groups | ({own.rest: [None]} if own.rest else {})
        for code, (category, members) in enumerate(groups.items(), 1):
            for member in members:
                yield {
                    "dimension": name,
                    "category_code": code,
                    "category": category,
                    "member": member,
                    **dict(zip(("lowest", "highest"), span_of(member or "") or (), strict=False)),
                }


def _subsamples(settings: Settings, project: Project) -> Iterator[Row]:
    blocks = {row["block"] for row in project.seed("fact_variables")} - {""}
    for own in settings.subsamples:
        for block in own.blocks:
            _require("subsamples.blocks", block, blocks)
        variable = variables.canonical(own.variable)
        if variable.startswith(_NOT_CATEGORIES):
            raise ValueError(
                f"subsamples: {variable} is an id, a weight or a date. Choose another."
            )
        yield own.model_dump(exclude={"survey"}) | {"survey_id": own.survey, "variable": variable}


def _scenarios(settings: Settings, dimensions: set[str], project: Project) -> Iterator[Row]:
    for name, own in settings.scenarios.items():
        figures = own.model_dump(exclude={"like", "method_mix"})
        changes = [
            _CHANGES[key].format(value) for key, value in figures.items() if value is not None
        ]
        if own.method_mix:
            changes.append(f"a method mix of {_mix_in_words(own.method_mix)}")
        if like := own.like:
            _refuse_near_miss(f"scenarios.{name}.like", like.dimension, dimensions)
            changes.append(
                f"{' and '.join(like.determinants)} as in {like.dimension} {like.category}"
            )
        yield figures | {
            "scenario": name,
            "mix": _mix(f"scenarios.{name}", own.method_mix, project),
            "description": ", ".join(changes),
            "like_dimension": like and like.dimension,
            "like_category": like and like.category,
            "like_determinants": like.determinants if like else [],
        }


def _plans(
    settings: Settings, dimensions: set[str], project: Project, folder: Path
) -> Iterator[Row]:
    for name, own in settings.plans.items():
        _require(f"plans.{name}.by", own.by, dimensions)
        if PLANS_METHOD not in (settings.methods or [PLANS_METHOD]):
            raise ValueError(
                f"plans.{name}: it needs the method {PLANS_METHOD}. Add that to `methods`."
            )
        yield {
            "plan": name,
            "survey_id": own.survey,
            "dimension": own.by,
            "target_tfr": own.target_tfr,
            "last_year": own.year,
            "years": sorted(own.women),
            "women": [own.women[year] for year in sorted(own.women)],
            "mix": _mix(f"plans.{name}", own.method_mix, project),
            "census_name": own.census and Path(own.census).name,
            "census": own.census and _census(f"plans.{name}.women", own.census, own.by, folder),
        }


def _census(place: str, name: str, dimension: str, folder: Path) -> list[Row]:
    from proxfert.settings import census  # Its readers are slow to import.

    path = files.located(name, folder, place)
    try:
        return census.read(path, dimension)
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from error


def _mix(place: str, mix: dict[str, float] | None, project: Project) -> list[Row] | None:
    known = {row["contraceptive"] for row in project.seed("contraceptives") if row["code"]}
    for name in mix or ():
        _require(f"{place}.method_mix", name, known)
    return [{"contraceptive": name, "percent": part} for name, part in (mix or {}).items()] or None


def _mix_in_words(mix: dict[str, float]) -> str:
    return " and ".join(f"{part:g}% {name.replace('_', ' ')}" for name, part in mix.items())


def _require(place: str, name: str, choices: Collection[str]) -> None:
    if name not in choices:
        raise ValueError(f"{place}: there is no '{name}'. {nearest(name, choices)}")


def _refuse_near_miss(place: str, name: str, dimensions: Collection[str]) -> None:
    """A summary table may have any dimension, so only a near miss is a sure mistake."""
    if get_close_matches(name, dimensions, cutoff=0.8):
        _require(place, name, dimensions)


def _refuse_taken(place: str, names: Collection[str], built_in: Collection[str]) -> None:
    if taken := set(names).intersection(built_in):
        raise ValueError(f"{place}: '{min(taken)}' is built in. Give yours another name.")


def _refuse_repeats(place: str, keys: list[tuple[Any, ...]]) -> None:
    for key in keys:
        if keys.count(key) > 1:
            raise ValueError(f"{place}: {' '.join(map(str, filter(None, key)))} is given twice.")
