"""Finds a combined file by its women, whether it comes before or after the surveys that it holds."""

import numpy as np

from dhs_ingest.errors import OtherFileError
from dhs_ingest.files.names import dhs_name
from dhs_ingest.loading.parsing import Parsed
from dhs_ingest.sources.dhs.identity import Identity, year_of
from dhs_ingest.sources.dhs.rounds import is_normalised
from dhs_ingest.store.surveys import Connection

_SHORTEST_SURVEY_SHARE = 0.15  # Of the combined file's women. Less is an extract.
_MONTHS_OF_ANOTHER_SURVEY = 9


def combined_surveys(connection: Connection, parsed: Parsed, identity: Identity) -> dict[str, str]:
    """The loaded surveys that give way to this file, each with a note. Raises if it is the combined one."""
    candidates = connection.execute(
        """
        select survey_id, file_name, part from raw.surveys join raw.files using (survey_id)
        where kind = 'women' and area is null and country_code = $1
            and first_month <= $3 and last_month >= $2
            and survey_id = country_code || survey_year
            and survey_id not in (select survey_id from raw.mapped_surveys)
        order by survey_id
        """,
        [identity.country_code, identity.first_month, identity.last_month],
    ).fetchall()
    name, displaced = parsed.dataset.name, {}
    new = np.column_stack([parsed.dataset.numbers(column) for column in ("v008", "v011", "v005")])
    for survey_id, held_name, held_part in candidates:
        dates = connection.execute(
            "select v008, v011, v005 from raw.women where survey_id = ?", [survey_id]
        )
        held = np.column_stack(list(dates.fetchnumpy().values()))
        is_same = _are_same(held, new)
        if _is_survey_within(held, held_name, new) or (is_same and parsed.part and not held_part):
            raise OtherFileError(
                f"{name} combines several surveys, and {survey_id} is loaded from its own file, "
                f"{held_name}. To load it as a survey apart, give it with --survey-id."
            )
        if _is_survey_within(new, parsed.file_name, held) or (
            is_same and held_part and not parsed.part
        ):
            displaced[survey_id] = (
                f"{held_name} combines several surveys, so {name} takes the place of its {survey_id}."
            )
    return displaced


def _are_same(one: np.ndarray, other: np.ndarray) -> bool:
    """Whether two sets of women have the same dates of interview and of birth."""
    first, second = (dates[np.lexsort(dates.T)] for dates in (one[:, :2], other[:, :2]))
    return np.array_equal(first, second)


def _is_survey_within(part: np.ndarray, file_name: str, whole: np.ndarray) -> bool:
    """Whether a survey, and no mere extract, is all the women of a stretch of another's fieldwork."""
    first, last = part[:, 0].min(), part[:, 0].max()
    return bool(
        (dhs_name(file_name) or is_normalised(part[:, 2]))
        and len(part) >= _SHORTEST_SURVEY_SHARE * len(whole)
        and np.ptp(whole[:, 0]) - (last - first) >= _MONTHS_OF_ANOTHER_SURVEY
        and year_of(whole[:, 0].min()) < year_of(whole[:, 0].max())
        and _are_same(part, whole[(first <= whole[:, 0]) & (whole[:, 0] <= last)])
    )
