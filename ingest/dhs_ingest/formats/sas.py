"""SAS data sets. Their value labels stand apart, in a catalogue or in a .SAS program."""

from dataclasses import replace

import pyreadstat

from dhs_ingest.files.names import side_files
from dhs_ingest.formats import readstat
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.formats.dictionaries import layout, sas


def read(request: Request) -> Dataset:
    """Read a .sas7bdat or .xpt file, with the labels that stand beside it."""
    beside = side_files(request.path)
    if request.path.suffix.lower() == ".xpt":
        dataset = readstat.read_with(pyreadstat.read_xport, request)
    else:
        catalogue = str(beside[".sas7bcat"]) if ".sas7bcat" in beside else None
        dataset = readstat.read_with(_with_catalogue(catalogue), request)
    if ".sas" in beside and not any(dataset.labels.values()):
        program = layout.load(beside[".sas"], request)
        return replace(dataset, labels=sas.labels(program))
    return dataset


def _with_catalogue(catalogue: str | None) -> readstat.Reader:
    """A reader that takes the catalogue's labels and, unlike pyreadstat's own, keeps the codes."""

    def reader(path: str, **options: object) -> tuple[object, object]:
        data, meta = pyreadstat.read_sas7bdat(path, **options)
        if catalogue:
            _, formats = pyreadstat.read_sas7bcat(catalogue, encoding=readstat.AS_STORED)
            meta.variable_value_labels = {
                variable: formats.value_labels.get(name, {})
                for variable, name in meta.variable_to_label.items()
            }
        return data, meta

    return reader
