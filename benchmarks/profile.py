"""Where a build's time goes, by layer, from dbt's own record of each step."""

import json
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks import inputs
from benchmarks.jobs import Install

_SLOWEST = 3


def _profile(install: Install, survey: Path) -> None:
    """`survey` may be a folder of them."""
    loading = install.afresh("ingest", survey)
    dbt = install.run("dbt", "build", "--exclude-resource-type", "unit_test")
    results, manifest = (
        json.loads((install.folder / "target" / f"{name}.json").read_text())
        for name in ("run_results", "manifest")
    )
    layers: dict[str, dict[str, float]] = defaultdict(dict)
    for result in results["results"]:
        node = manifest["nodes"][result["unique_id"]]
        layer = node["fqn"][1] if node["resource_type"] == "model" else "seeds and tests"
        layers[layer][node["name"]] = result["execution_time"]
    in_steps = sum(result["execution_time"] for result in results["results"])
    click.echo(f"\n{survey.name}\n| ingest | {loading.seconds:.1f} | |")
    click.echo(f"| dbt's start and end | {dbt.seconds - in_steps:.1f} | |")
    for layer, steps in layers.items():
        slowest = sorted(steps.items(), key=lambda step: -step[1])[:_SLOWEST]
        named = ", ".join(f"{name} {seconds:.1f}" for name, seconds in slowest)
        click.echo(f"| {layer} ({len(steps)}) | {sum(steps.values()):.1f} | {named} |")


@click.command()
@click.argument("survey", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(survey: Path) -> None:
    """Profile a Stata 114 recode, the same repeated to India's size, and 35 simulated surveys."""
    with TemporaryDirectory() as folder:
        install = Install.working_tree(Path(folder, "run"))
        install.run("dbt", "parse")  # So that the parse is cached, as after a first build.
        _profile(install, survey.resolve())
        inputs.india_sized(survey, india := Path(folder, "india.dta"))
        _profile(install, india)
        inputs.archive(archive := Path(folder, "archive"), inputs.SURVEYS // 10)
        _profile(install, archive)


main()
