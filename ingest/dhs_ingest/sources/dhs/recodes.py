"""Which kind of file a dataset is, and whether it holds what that kind must."""

from collections.abc import Collection

import numpy as np

from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.files.names import other_recode
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.dhs import places, variables
from dhs_ingest.sources.published import layouts
from dhs_ingest.sources.tables import columns

# A column that only this recode has, without an occurrence number.
_MARKERS = {"bidx": "BR", "b3": "BR", "midx": "KR", "pidx": "GR", "mv005": "MR", "hvidx": "PR"}
_REQUIRED = {
    "women": {
        "v005": "the sample weight",
        "v008": "the date of interview",
        "v011": "the date of birth",
        "b3_01": "the birth history",
    },
    "households": {"hv005": "the household weight"},
    "wealth": {"whhid": "the household's id", "wlthind5": "the wealth quintile"},
}
_OLDEST_YEARS = 100


def kind_of(dataset: Dataset, file_name: str) -> str:
    """One of women, households, wealth, places and summary. Any other kind of file raises."""
    header = set(map(variables.canonical, dataset.header))
    if {"v005", "mv005"} <= header:
        raise other_recode(dataset.name, file_name, "CR")
    for marker, recode in _MARKERS.items():
        if marker in header and "b3_01" not in header:
            raise other_recode(dataset.name, file_name, recode)
    if header & {"v005", "v008", "v011", "b3_01"}:
        return "women"
    if "hv005" in header:
        return "households"
    if {"hh1", "hh2"} <= header:
        raise OtherFileError(
            f"{dataset.name} is a MICS file. Only the women's and the births' are read, under the "
            "names wm.sav and bh.sav."
        )
    if header >= places.NEEDED:
        return "places"
    if "wlthind5" in header:
        return "wealth"
    is_typed = columns.is_header(dataset.header) and "survey_id" not in header  # Marts have that.
    if is_typed or layouts.is_header(dataset.header):
        return "summary"
    raise OtherFileError(
        f"{dataset.name} is not a DHS women's recode: it has no v005, v008 or v011. Give the "
        "individual recode (such as KEIR72FL.DTA), or a summary table with country, year and tfr."
    )


def _is_absent(dataset: Dataset) -> np.ndarray:
    """Whether each woman was eligible and not interviewed. Some files list those, with a weight or none."""
    is_undated = np.isnan(dataset.numbers("v011"))
    has_other_result = np.zeros(len(is_undated), bool)
    if dataset.has(variables.RESULT):  # Its codes may have been renumbered.
        results = dataset.numbers(variables.RESULT)
        of_dated = results[~is_undated & ~np.isnan(results)]
        codes, counts = np.unique(of_dated, return_counts=True)
        has_other_result = ~np.isin(results, codes[counts == counts.max(initial=0)])
    return np.asarray(is_undated & (has_other_result | ~(dataset.numbers("v005") > 0)))


def interviewed(dataset: Dataset) -> Dataset:
    """A recode without the women who were not interviewed."""
    if not (dataset.has("v005") and dataset.has("v011") and (absent := _is_absent(dataset)).any()):
        return dataset
    detail = f"{absent.sum():,} women were not interviewed, and are left out."
    return dataset.keeping(~absent).noting(Note("not_interviewed", detail))


def check(dataset: Dataset, kind: str, *, may_lack: Collection[str] = ()) -> None:
    """Refuse coded microdata from which no right figure could come."""
    needed = {name: what for name, what in _REQUIRED[kind].items() if name not in may_lack}
    absent = [f"{name} ({what})" for name, what in needed.items() if not dataset.has(name)]
    if absent:
        raise InputError(
            f"{dataset.name} has no values for {', '.join(absent)}. "
            "Give the whole recode, or an extract that keeps them."
        )
    if kind == "wealth":
        return
    weight = "v005" if kind == "women" else "hv005"
    weights = dataset.numbers(weight)
    _refuse_rows(dataset, weight, ~(weights >= 0) | np.isinf(weights), "is not a weight")
    if not weights.any():
        raise InputError(f"{dataset.name}: every {weight} is zero. Give a file with its weights.")
    if kind == "women":
        _check_women(dataset)


def _check_women(dataset: Dataset) -> None:
    interview, birth = dataset.numbers("v008"), dataset.numbers("v011")
    _refuse_rows(dataset, "v008", ~((interview > 0) & (interview < 2500)), "is not a CMC date")
    age = interview - birth
    is_age = (age > 0) & (age < 12 * _OLDEST_YEARS)
    _refuse_rows(dataset, "v011", ~is_age, "is not a CMC date of birth before the interview")


def _refuse_rows(dataset: Dataset, column: str, is_bad: np.ndarray, fault: str) -> None:
    if is_bad.any():
        row = int(is_bad.argmax())
        value = dataset.table[column][row].as_py()
        raise InputError(
            f"{dataset.place(row, column)}: {'an empty cell' if value is None else value} {fault} "
            f"({is_bad.sum():,} such rows). Correct or remove them, or give the original recode."
        )
