import gc
import os
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.support")
gc.set_threshold(100_000, 50, 100)  # Each full collection walks all of dbt and Great Expectations.
SLOW_WAREHOUSES = ("checkout", "mixed", "kinds", "by_district", "wheel")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a warehouse go to one worker, and the slowest first, so that the workers finish together."""
    for item in items:
        shared = [name for name in ("simulated", *SLOW_WAREHOUSES) if name in item.fixturenames]
        item.add_marker(pytest.mark.xdist_group([*shared, item.path.stem][0]))
        if set(shared) - {"simulated"}:
            item.add_marker(pytest.mark.slow)
    items.sort(
        key=lambda item: {"builds": 0, "outputs": 1, "districts": 1, "tests": 2}.get(
            item.path.parent.name, 3
        )
    )


@pytest.fixture(scope="session", autouse=True)
def _apart_from_the_user(tmp_path_factory):
    """No test sees the user's warehouse, settings or cache."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("PROXFERT_")]:
            patch.delenv(name)
        patch.setenv("PROXFERT_FSYNC", "none")
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.chdir(tmp_path_factory.mktemp("cwd"))
        yield


@pytest.fixture(scope="session", autouse=True)
def _one_checker():
    """With Great Expectations imported, builds in this process start no second one for it."""
    import great_expectations  # noqa: F401


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    """The warehouse of the reference, in which every mart has rows."""
    from tests.builds import reference

    return reference.CASES["simulated"](tmp_path_factory.mktemp("reference"))


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty folder to work in."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


_gone_while_open = []


def _note_if_open(event, arguments):
    if event not in ("os.remove", "os.rename") or not Path("/proc/self/fd").is_dir():
        return
    paths = arguments[: 1 + (event == "os.rename")]
    folder = arguments[-1]
    with suppress(OSError, TypeError):
        targets = set()
        for descriptor in Path("/proc/self/fd").iterdir():
            with suppress(OSError):
                targets.add(descriptor.readlink())
        base = Path() if folder in (-1, None) else Path(f"/proc/self/fd/{folder}")
        named = [base / path for path in paths]  # A link goes, and not what it points to.
        _gone_while_open.extend({path.parent.resolve() / path.name for path in named} & targets)


sys.addaudithook(_note_if_open)


@pytest.fixture(autouse=True)
def _as_windows_demands(tmp_path_factory):
    """No test's file is deleted or renamed while this process has it open."""
    yield
    ours = [p for p in _gone_while_open if p.is_relative_to(tmp_path_factory.getbasetemp())]
    _gone_while_open.clear()
    assert ours == []
