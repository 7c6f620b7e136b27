"""The `proxfert` command."""

from proxfert.cli.commands import main, proxfert

__all__ = ["main", "proxfert"]
