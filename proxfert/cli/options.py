"""What the commands share: their options, and the turning of failures into messages."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from dhs_ingest.errors import InputError, UsageError, explained, for_terminal
from proxfert.publish.catalogues import languages

Command = TypeVar("Command", bound=Callable[..., Any])
FILE = click.Path(path_type=Path, readable=False)


class ExplainingGroup(click.Group):
    """Ends every expected failure with a message and exit status 1, and no traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        """Run the command."""
        try:
            with explained():
                return super().invoke(ctx)
        except UsageError as error:
            raise click.UsageError(for_terminal(str(error)), ctx) from error
        except InputError as error:
            raise click.ClickException(for_terminal(str(error))) from error


def _options(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def add(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return add


common = _options(
    click.option(
        "--warehouse",
        type=FILE,
        metavar="FILE",
        envvar="PROXFERT_WAREHOUSE",
        default="proxfert.duckdb",
        help="The warehouse.  [default: $PROXFERT_WAREHOUSE, else ./proxfert.duckdb]",
    ),
    click.option(
        "--config",
        type=FILE,
        metavar="FILE",
        envvar="PROXFERT_CONFIG",
        help="The settings.  [default: $PROXFERT_CONFIG, else ./proxfert.yml if there is one]",
    ),
)
loading = _options(
    click.option("--survey-id", metavar="ID", help="The id for the survey, in place of its own."),
    click.option(
        "--mapping", type=FILE, metavar="FILE", help="Describes a survey of another programme."
    ),
    click.option("--replace", is_flag=True, help="Replace a survey that is already loaded."),
    click.option(
        "--encoding",
        metavar="NAME",
        help="The code page of text that is not Unicode.  [default: cp1252]",
    ),
)
in_language = click.option(
    "--language",
    type=click.Choice(languages(), case_sensitive=False),
    help="The language of documents and figures.  [default: that of the settings, or en]",
)
sharing = _options(
    in_language,
    click.option(
        "--country",
        "countries",
        multiple=True,
        metavar="NAME",
        help="Only this country, by name or DHS code. May be repeated.",
    ),
    click.option(
        "--boundaries",
        type=FILE,
        multiple=True,
        metavar="FILE",
        help="For maps: a zip from DHS's Spatial Data Repository, or GeoJSON. May be repeated.",
    ),
    click.option(
        "--keep-small-cells",
        is_flag=True,
        help="Keep figures that rest on a few women or one cluster. Not safe to share.",
    ),
)
