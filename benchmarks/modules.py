"""Times the ingest of a recode in SPSS modules, against pyreadstat's reading of the same files."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks.jobs import Install, in_turn, row

_READ = "import sys, pyreadstat; [pyreadstat.read_sav(path, encoding='latin1') for path in sys.argv[1:]]"


@click.command()
@click.argument(
    "download", type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)
)
def main(download: Path) -> None:
    """DOWNLOAD is a folder of modules, such as Peru's. Its zips are unpacked for pyreadstat first."""
    with TemporaryDirectory() as name:
        new, loose = Install.working_tree(Path(name, "new")), Path(name, "loose")
        for number, path in enumerate(download.rglob("*.zip")):
            shutil.unpack_archive(path, loose / str(number))
        files = [
            p for one in (download, loose) for p in one.rglob("*") if p.suffix.lower() == ".sav"
        ]
        reading, loading = in_turn(
            lambda: new.run("-c", _READ, *files, program="python"),
            lambda: new.afresh("ingest", download),
        )
        row(f"pyreadstat, {len(files)} files", reading)
        row("Ingest", loading, reading, "pyreadstat")


main()
