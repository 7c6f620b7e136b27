"""What a file's name tells before it is opened."""

import os
import re
from collections.abc import Iterable
from pathlib import Path, PurePath

from dhs_ingest.errors import OtherFileError

# In order of preference, where a folder holds one survey in several formats.
READERS = {
    ".dta": "stata",
    ".sav": "spss",
    ".zsav": "spss",
    ".dat": "flat",
    ".sas7bdat": "sas",
    ".xpt": "sas",
    ".parquet": "parquet",
    ".dbf": "dbase",
    ".csv": "delimited",
    ".tsv": "delimited",
    ".txt": "delimited",
    ".xlsx": "workbook",
    ".xlsm": "workbook",
    ".json": "api_json",
}
SIDE_FILES = (".dcf", ".dct", ".sps", ".do", ".sas", ".sas7bcat")

OTHER_RECODES = {
    "BR": "a births recode",
    "KR": "a children's recode",
    "MR": "a men's recode",
    "CR": "a couples' recode",
    "PR": "a household members' recode",
    "GR": "a pregnancies recode",
    "NR": "a pregnancy and postnatal care recode",
    "AR": "a file of HIV test results",
    "HW": "a file of heights and weights",
    "GC": "a file of geographic covariates",
    "FW": "a file on fieldworkers",
}
_DHS_NAME = re.compile(
    rf"(?P<country>[A-Z]{{2}})(?P<recode>IR|HR|WI|GE|{'|'.join(OTHER_RECODES)})"
    r"(?P<version>[0-9G][0-9A-Z])(?:FL|DT|SV|SD)?(?![A-Z0-9])"
)


def unpacked(file_name: str) -> PurePath:
    """A file's name without a final .gz."""
    return PurePath(re.sub(r"(?<=.)\.gz$", "", file_name, flags=re.IGNORECASE))


def suffix_of(file_name: str) -> str:
    """The suffix that tells a file's format, gzipped or not."""
    return unpacked(file_name).suffix.lower()


def dhs_name(file_name: str) -> re.Match[str] | None:
    """The country, recode and version in a name such as KEIR72FL.DTA."""
    return _DHS_NAME.match(file_name.upper())


def other_recode(name: str, file_name: str, recode: str) -> OtherFileError:
    """The error for a recode other than the women's, with the name of the right file."""
    right = "the individual recode (IR)"
    if dhs_name(file_name):
        right = file_name[:2] + ("IR" if file_name[2].isupper() else "ir") + file_name[4:]
    return OtherFileError(
        f"{name} is {OTHER_RECODES[recode]}. Fertility rates need the women's file, {right}."
    )


def refuse_by_name(name: str, file_name: str) -> None:
    """Raise for a file whose name shows that it is not one to load."""
    suffix = suffix_of(file_name)
    if (match := dhs_name(file_name)) and match["recode"] in OTHER_RECODES:
        raise other_recode(name, file_name, match["recode"])
    if suffix in SIDE_FILES:
        raise OtherFileError(f"{name} describes a data file. Give the data file beside it.")
    if suffix not in (*READERS, ".zip"):
        raise OtherFileError(
            f"{name} is not a zip, Stata, SPSS, SAS, flat ASCII, Parquet, dBase, CSV, xlsx or "
            "JSON file."
        )


def side_names(file_name: str, beside: Iterable[str]) -> dict[str, str]:
    """The names of a data file's dictionaries and label files, by suffix.

    They have its own name or, as NCHS names them, Setup where it has Data.
    """
    stem = unpacked(file_name).stem.lower()
    stems = (re.sub("(data)?$", "setup", stem, count=1), stem)
    named = sorted(name for name in beside if name.lower().startswith(stems))
    found = (
        (name[len(s) :].lower(), name)
        for s in stems
        for name in named
        if name.lower().startswith(s)
    )
    return {suffix: name for suffix, name in found if suffix in SIDE_FILES}


def side_files(path: Path) -> dict[str, Path]:
    """The dictionaries and label files that stand beside a data file, by suffix."""
    names = side_names(path.name, (entry.name for entry in os.scandir(path.parent)))
    return {suffix: path.with_name(name) for suffix, name in names.items()}
