"""What the commands share: their options, and the turning of failures into messages."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from dhs_ingest.errors import DISK_FULL, InputError, is_disk_full

Command = TypeVar("Command", bound=Callable[..., Any])
FILE = click.Path(path_type=Path, readable=False)


class ExplainingGroup(click.Group):
    """Ends every expected failure with a message and exit status 1, and no traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        """Run the command."""
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly.
        except InputError as error:
            raise click.ClickException(str(error)) from error
        except Exception as error:
            if str(error) == "Query interrupted":  # DuckDB's word for Ctrl-C.
                raise click.Abort from error
            if is_disk_full(str(error)):
                raise click.ClickException(DISK_FULL) from error
            if isinstance(error, OSError):
                raise click.ClickException(
                    f"{error.filename or 'A file'} cannot be used ({error.strerror or error}). "
                    "Check its path and permissions."
                ) from error
            raise


def _check_encoding(_context: object, _option: object, name: str | None) -> str | None:
    if name is None:
        return None
    try:
        b"a".decode(name, errors="replace")
    except LookupError:
        raise click.BadParameter(f"'{name}' is not an encoding. Try cp1252 or cp1251.") from None
    return name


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
    click.option("--replace", is_flag=True, help="Replace a survey that is already loaded."),
    click.option(
        "--encoding",
        metavar="NAME",
        callback=_check_encoding,
        help="The code page of text that is not Unicode.  [default: cp1252]",
    ),
)
by_country = click.option(
    "--country",
    "countries",
    multiple=True,
    metavar="NAME",
    help="Only this country, by name or DHS code. May be repeated.",
)
