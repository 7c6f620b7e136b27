"""The proximate determinants of fertility from DHS files, with standard errors."""

from dhs_ingest.errors import InputError
from proxfert.warehouse import SomeRefusedError, Warehouse

__version__ = "0.4.0"
__all__ = ["InputError", "SomeRefusedError", "Warehouse", "__version__"]
