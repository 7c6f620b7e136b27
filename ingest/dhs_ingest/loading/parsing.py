"""One data file, read, hashed, coded and checked, and not yet in the warehouse."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import pyarrow as pa

from dhs_ingest import formats
from dhs_ingest.errors import InputError
from dhs_ingest.files.archives import DataFile
from dhs_ingest.files.finding import Source, sha256
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.options import Options
from dhs_ingest.sources.dhs import codes, recodes, variables


@dataclass(frozen=True)
class Parsed:
    """A dataset, its kind (women, households, wealth or summary), and where it came from."""

    dataset: Dataset
    kind: str
    source: Source
    file_name: str
    digest: Future[str]
    encoding: str | None

    @property
    def sha256(self) -> str:
        """The file's hash, once the thread that makes it has finished."""
        return self.digest.result()

    def file_row(self, survey_id: str, rows: int) -> dict[str, object]:
        """The file's row in raw.files."""
        return {
            "survey_id": survey_id,
            "kind": self.kind,
            "file_name": self.file_name,
            "path": self.source.key,
            "sha256": self.sha256,
            "row_count": rows,
            "encoding": self.encoding,
        }


def parse(file: DataFile, source: Source, options: Options) -> Parsed:
    """Read a file. Hashing takes longer than reading, so a thread goes on with it meanwhile."""
    request = Request(file.path, file.name, variables.STANDARD | options.extras, options.encoding)
    pool = ThreadPoolExecutor(1)
    digest = pool.submit(sha256, file.path)
    kind = None
    try:
        dataset = formats.read(request)
        kind = recodes.kind_of(dataset, file.file_name)
        if kind != "summary":
            dataset = _coded(dataset, kind, options)
            recodes.check(dataset, kind)
    finally:
        pool.shutdown(wait=kind != "women")  # Other files may be deleted before they are loaded.
    return Parsed(dataset, kind, source, file.file_name, digest, options.encoding)


def _coded(dataset: Dataset, kind: str, options: Options) -> Dataset:
    columns = (*variables.MICRODATA[kind], *(sorted(options.extras) if kind == "women" else ()))
    try:
        return codes.to_codes(dataset, columns, variables.TEXT.union(options.extra_texts.values()))
    except pa.ArrowNotImplementedError as error:
        raise InputError(
            f"{dataset.name} has a column that is neither numbers nor text ({error}). "
            "Save the variables as they are in the recode."
        ) from error
