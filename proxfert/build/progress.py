"""How far a build has come, in a user's words: a bar on a terminal, and otherwise a line now and then."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from tqdm import tqdm

from proxfert.project import Project

# Each folder of models: what its steps do, and their share of a large build's time, in percent.
_LAYERS = {
    "planning": ("Finding what is new", 2),
    "staging": ("Reading the women's answers", 14),
    "facts": ("Reading the women's answers", 8),
    "counts": ("Forming the subgroups", 3),
    "replicates": ("Working out rates and indices", 42),
    "estimates": ("Working out standard errors", 22),
    "marts": ("Writing the tables", 5),
    "quality": ("Checking the results", 4),
}
_SECONDS_BETWEEN_LINES = 8


@dataclass
class Progress:
    """Follows dbt's events."""

    steps: dict[str, int]
    percent: float = 0
    doing: str = "Starting"
    _started: set[str] = field(default_factory=set)

    def on_event(self, event: Any) -> None:
        """Count a step as it ends, and name its layer as it starts."""
        if event.info.name not in ("NodeStart", "NodeFinished"):
            return
        layer = PurePath(event.data.node_info.node_path).parts[0]
        if event.data.node_info.resource_type != "model" or layer not in _LAYERS:
            return
        if event.info.name == "NodeFinished":
            self.percent += _LAYERS[layer][1] / self.steps[layer]
        elif layer not in self._started or _LAYERS[layer][1] > 5:  # Quick steps would flicker.
            self._started.add(layer)
            self.doing = _LAYERS[layer][0]


@contextmanager
def shown(project: Project, say: Callable[[str], None], *, may_draw: bool) -> Iterator[Progress]:
    """Show the progress until the block ends. The clock runs on during a long step."""
    models = project.root / "models"
    steps = {
        layer: sum(p.suffix in (".sql", ".py") for p in (models / layer).rglob("*"))
        for layer in _LAYERS
    }
    progress, has_ended = Progress(steps), threading.Event()
    is_drawn = may_draw and sys.stderr.isatty()

    def draw() -> None:
        shape = "{desc:30} {percentage:3.0f}% |{bar}| {elapsed}"
        with tqdm(
            total=100, desc=progress.doing, bar_format=shape, leave=False, dynamic_ncols=True
        ) as bar:
            while not has_ended.wait(0.25):
                bar.n = min(progress.percent, 100)
                bar.set_description_str(progress.doing)

    def tell() -> None:
        while not has_ended.wait(_SECONDS_BETWEEN_LINES):
            say(f"  {progress.doing} ({progress.percent:.0f}%)")

    thread = threading.Thread(target=draw if is_drawn else tell, daemon=True)
    thread.start()
    try:
        yield progress
    finally:
        has_ended.set()
        thread.join()
