"""SPSS system files."""

import pyreadstat

from dhs_ingest.formats import readstat
from dhs_ingest.formats.dataset import Dataset, Request


def read(request: Request) -> Dataset:
    """Read a .sav or .zsav file."""
    return readstat.read_with(pyreadstat.read_sav, request)
