"""Installs a commit, and runs one command in a process of its own, for its time and its peak memory."""

import os
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryFile

import click
import psutil

from proxfert.project import Project

_SECONDS_BETWEEN_LOOKS = 0.1
_TURNS = 3


@dataclass(frozen=True)
class Cost:
    """Wall-clock seconds, peak resident GB of the process and its children together, and GB of warehouse."""

    seconds: float
    gigabytes: float
    warehouse_gigabytes: float


def median_of(costs: Sequence[Cost]) -> Cost:
    """The median time, with the highest peak."""
    seconds, peak = median(c.seconds for c in costs), max(c.gigabytes for c in costs)
    return Cost(seconds, peak, costs[-1].warehouse_gigabytes)


def row(job: str, cost: Cost, base: Cost | None = None, of: str = "") -> None:
    """Print a row of a Markdown table."""
    ratio = f"{cost.seconds / base.seconds:.2f} of {of}" if base else ""
    figures = f"{cost.seconds:.2f} | {cost.gigabytes:.2f} | {cost.warehouse_gigabytes:.2f}"
    click.echo(f"| {job} | {figures} | {ratio} |")


def in_turn(*jobs: Callable[[], Cost]) -> list[Cost]:
    """Each job's median. Taking turns spreads the machine's swings over them all."""
    turns = [[job() for job in jobs] for _ in range(_TURNS)]
    return [median_of(costs) for costs in zip(*turns, strict=True)]


@dataclass(frozen=True)
class Install:
    """One version's commands, and a folder of its own to run them in."""

    commands: Path
    folder: Path

    @classmethod
    def working_tree(cls, folder: Path) -> "Install":
        """The code that this Python runs."""
        folder.mkdir()
        return cls(Path(sys.executable).parent, folder)

    @classmethod
    def of_commit(cls, commit: str, folder: Path) -> "Install":
        """A commit of this repository, with the versions that it pins."""
        archive = subprocess.check_output(
            ["git", "archive", "--format=zip", commit], cwd=Project().root
        )
        source, commands = folder / "source", folder / "venv" / "bin"
        with zipfile.ZipFile(BytesIO(archive)) as files:
            files.extractall(source)
        subprocess.run([sys.executable, "-m", "venv", commands.parent], check=True)
        pip = [commands / "pip", "install", "-qq", "-c", source / "constraints.txt", source]
        subprocess.run(list(map(str, pip)), check=True)
        return cls(commands, folder)

    def afresh(self, *arguments: object, settings: str = "", program: str = "proxfert") -> Cost:
        """Run with no warehouse yet."""
        (self.folder / "proxfert.duckdb").unlink(missing_ok=True)
        return self.run(*arguments, settings=settings, program=program)

    def run(self, *arguments: object, settings: str = "", program: str = "proxfert") -> Cost:
        """Run proxfert, or another of its programs. Raises, with its output, if it fails."""
        (config := self.folder / "proxfert.yml").unlink(missing_ok=True)
        if settings:
            config.write_text(settings)
        # Without bytecode, a checkout would be compiled in every run, and an installed commit never.
        unwanted = ("PROXFERT_", "PYTHONDONTWRITEBYTECODE")
        env = {name: value for name, value in os.environ.items() if not name.startswith(unwanted)}
        env["XDG_CACHE_HOME"] = str(self.folder / "cache")
        command = list(map(str, (self.commands / program, *arguments)))
        with TemporaryFile() as log:
            start, peak = time.perf_counter(), 0
            process = psutil.Popen(command, cwd=self.folder, env=env, stdout=log, stderr=log)
            while not psutil.wait_procs([process], _SECONDS_BETWEEN_LOOKS)[0]:
                with suppress(psutil.NoSuchProcess):
                    family = [process, *process.children(recursive=True)]
                    peak = max(peak, sum(one.memory_info().rss for one in family))
            seconds = time.perf_counter() - start
            if process.returncode:
                log.seek(0)
                raise RuntimeError(f"{command} failed:\n{log.read().decode(errors='replace')}")
        size = sum(path.stat().st_size for path in self.folder.glob("proxfert.duckdb"))
        return Cost(seconds, peak / 1e9, size / 1e9)
