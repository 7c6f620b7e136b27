"""One module for each format. Each has `read(Request) -> Dataset`."""

from importlib import import_module
from pathlib import PurePath

from dhs_ingest.files.names import READERS
from dhs_ingest.formats.dataset import Dataset, Request


def read(request: Request) -> Dataset:
    """Read a file with the module for its suffix, which is imported only when needed."""
    module = READERS[PurePath(request.path).suffix.lower()]
    dataset: Dataset = import_module(f"{__name__}.{module}").read(request)
    return dataset
