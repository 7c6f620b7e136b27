"""What a build shows while it runs."""

import io
import time
from types import SimpleNamespace

import pytest

from proxfert.build import progress
from proxfert.project import Project


class Terminal(io.StringIO):
    def isatty(self):
        return True


def event(name, path):
    node = SimpleNamespace(node_path=path, resource_type="model")
    return SimpleNamespace(info=SimpleNamespace(name=name), data=SimpleNamespace(node_info=node))


@pytest.mark.parametrize("may_draw", [True, False])
def test_a_terminal_gets_a_bar_and_a_log_gets_lines(monkeypatch, may_draw):
    monkeypatch.setattr("sys.stderr", screen := Terminal())
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LINES", 0.01)
    said, models = [], Project().root / "models"
    with progress.shown(Project(), said.append, may_draw=may_draw) as shown:
        for path in (path for path in models.rglob("*") if path.suffix in (".sql", ".py")):
            shown.on_event(event("NodeFinished", str(path.relative_to(models))))
        shown.on_event(event("NodeStart", "estimates/est_indices.sql"))
        for _ in range(1000):
            if "standard errors" in (text := screen.getvalue() + "".join(said)):
                break
            time.sleep(0.01)
    assert "standard errors" in text and "100%" in text and "est_" not in text
    assert ("|" in text) == may_draw != bool(said)
