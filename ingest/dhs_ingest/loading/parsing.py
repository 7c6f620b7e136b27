"""One data file, read, hashed, coded and checked, and not yet in the warehouse."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

import pyarrow as pa

from dhs_ingest import formats
from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.files.archives import DataFile
from dhs_ingest.files.finding import Source, sha256
from dhs_ingest.files.names import dhs_name
from dhs_ingest.formats.dataset import Dataset, Note, Request
from dhs_ingest.options import Options
from dhs_ingest.sources.dhs import (
    codes,
    identity,
    ids,
    modules,
    places,
    plausibility,
    pooled,
    recodes,
    rounds,
    variables,
)
from dhs_ingest.sources.tables import rows
from dhs_ingest.store.schema import FORMAT_VERSION, MODULE, OTHER_MODULE


@dataclass(frozen=True)
class Parsed:
    """One survey's dataset, its kind (women, households, wealth, places, summary or module), and its origin.

    `part` numbers the surveys of a file that holds several. `area` names what a file covers, if
    that is not one national survey. A recode that was joined from modules has the first one's
    origin, and the others in `modules`, of the kind other_module if they added no variable.
    """

    dataset: Dataset
    kind: str
    source: Source
    file_name: str
    digest: Future[str]
    encoding: str | None
    part: int | None = None
    area: str | None = None
    inside: tuple[str, ...] = ()
    modules: tuple["Parsed", ...] = ()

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
            "part": self.part,
            "read_by_format": FORMAT_VERSION,
        }


def parse(file: DataFile, source: Source, options: Options) -> list[Parsed]:
    """Read a file. Hashing takes longer than reading, so a thread goes on with it meanwhile."""
    wanted = variables.STANDARD | options.extras | {variables.RESULT}
    wanted |= modules.columns(wanted) | places.COLUMNS
    request = Request(file.path, file.name, wanted, options.encoding, rows.is_header)
    pool = ThreadPoolExecutor(1)
    digest = pool.submit(sha256, file.path)
    kind = None
    try:
        dataset = formats.read(request)
        kind = MODULE if modules.is_module(dataset) else recodes.kind_of(dataset, file.file_name)
        if kind not in ("summary", "places"):
            dataset = _coded(dataset, kind, options)
        whole = Parsed(
            dataset, kind, source, file.file_name, digest, options.encoding, inside=file.inside
        )
        return [whole] if kind in ("summary", "places", MODULE) else _surveys(whole, options)
    finally:
        # An unpacked file is soon deleted, which Windows refuses while it is being hashed. Of the
        # rest, only a women's recode is large enough to gain from going on without the hash.
        pool.shutdown(wait=kind != "women" or file.path != source.path)


def join(files: Sequence[Parsed], options: Options) -> list[Parsed]:
    """The surveys in a recode's modules, of which the one with the weights comes first."""
    dataset, is_used = modules.joined([one.dataset for one in files], _wanted("women", options))
    others = tuple(
        replace(one, kind=MODULE if used else OTHER_MODULE)
        for one, used in zip(files[1:], is_used[1:], strict=True)
    )
    return _surveys(replace(files[0], dataset=dataset, kind="women", modules=others), options)


def _surveys(whole: Parsed, options: Options) -> list[Parsed]:
    dataset = recodes.interviewed(whole.dataset)
    may_lack = ["b3_01"] if whole.modules else []
    recodes.check(dataset, whole.kind, may_lack=may_lack)
    name = dhs_name(whole.file_name)
    combined = options.combined_files.get(name["country"] + name["version"]) if name else None
    parts = [dataset] if combined else rounds.split(dataset, whole.file_name, options.rounds)
    if len(parts) > 1 and options.survey_id:
        raise InputError(
            f"{dataset.name} pools several surveys, and --survey-id names one. Leave the option "
            "out, or save each survey as a file of its own."
        )
    surveys = []
    for number, part in enumerate(pooled.without_borrowed_labels(parts), 1):
        recodes.check(part, whole.kind, may_lack=may_lack)
        if whole.kind == "women":
            part = ids.each_woman_once(ids.in_standard_layout(part))
        survey = replace(whole, dataset=plausibility.checked(part))
        if len(parts) > 1:
            detail = f"{dataset.name} holds {len(parts)} surveys, which share its value labels."
            survey = replace(
                survey, dataset=survey.dataset.noting(Note("file_split", detail)), part=number
            )
        surveys.append(_apart(survey, combined, options))
    return surveys


def _apart(survey: Parsed, combined: str | None, options: Options) -> Parsed:
    """A state's file or a combined one is loaded only under an id that the user gives."""
    name, state = survey.dataset.name, identity.indian_state(survey.dataset, survey.file_name)
    if combined:
        area, what = f"{combined} combined", f"{name} combines the surveys of {combined}"
    elif state:
        area, what = state, f"{name} is one state of India ({state}), not the national survey"
    else:
        return survey
    if not options.survey_id:
        raise OtherFileError(f"{what}. To load it as a survey apart, give it with --survey-id.")
    note = Note("not_a_national_survey", f"{what}.", "warning")
    return replace(survey, dataset=survey.dataset.noting(note), area=area)


def _wanted(kind: str, options: Options) -> tuple[str, ...]:
    if kind in ("women", MODULE):
        return (*variables.WOMEN, *sorted(options.extras | {variables.RESULT}))
    return variables.MICRODATA[kind]


def _coded(dataset: Dataset, kind: str, options: Options) -> Dataset:
    code = modules.coded if kind == MODULE else codes.to_codes
    try:
        return code(dataset, _wanted(kind, options), variables.TEXT | options.extra_texts)
    except pa.ArrowNotImplementedError as error:
        raise InputError(
            f"{dataset.name} has a column that is neither numbers nor text ({error}). "
            "Save the variables as they are in the recode."
        ) from error
