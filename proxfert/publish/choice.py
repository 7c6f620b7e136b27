"""What a user asked to be written."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

USUAL_SCHEME = "log_mean"
EVERY_TABLE = "all"


@dataclass(frozen=True)
class Choice:
    """An empty list means all, and the total goes with any dimension. With no language, the settings give it."""

    countries: Sequence[str] = ()
    methods: Sequence[str] = ()
    dimensions: Sequence[str] = ()
    keeps_small_cells: bool = False
    plan: str | None = None
    tables: Sequence[str] = ()
    scheme: str | None = None
    shows_intervals: bool = False
    boundaries: Sequence[Path] = ()
    language: str | None = None
    config: Path | None = None
