"""Finds the survey to which a household recode or a wealth index file belongs."""

from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.files.names import dhs_name
from dhs_ingest.loading.parsing import Parsed
from dhs_ingest.sources.dhs.identity import Identity
from dhs_ingest.store.surveys import Connection

_MONTHS_APART = 3
_LEAST_SHARE_MATCHED = 0.95


class NoWomenError(OtherFileError):
    """A companion file whose women's recode is not loaded."""


def surveys_of(
    connection: Connection, parsed: Parsed, identity: Identity, survey_id: str | None
) -> list[str]:
    """The loaded survey that the file fits, by id, by country and date, or by its households.

    A wealth index file serves every survey that was split from one recode.
    """
    candidates = connection.execute(
        """
        select survey_id, file_name, sha256 from raw.surveys join raw.files using (survey_id)
        where kind = 'women' and coalesce(survey_id = $1, country_code = $2, true)
            and coalesce(abs(first_month - $3) <= $4, true)
            and survey_id not in (select survey_id from raw.mapped_surveys)
        order by survey_id
        """,
        [survey_id, identity.country_code, identity.first_month, _MONTHS_APART],
    ).fetchall()
    if parsed.kind == "wealth":
        candidates = [row for row in candidates if _covers(connection, parsed, row[0])]
    elif survey_id is None and None in (identity.country_code, identity.first_month):
        candidates = [row for row in candidates if _is_namesake(row[1], parsed.file_name)]
    if len(candidates) > 1:
        candidates = [r for r in candidates if _is_namesake(r[1], parsed.file_name)] or candidates
    what = "a household recode" if parsed.kind == "households" else "a wealth index file"
    name, file_name = parsed.dataset.name, parsed.file_name
    if not candidates:
        right = f"{file_name[:2]}IR{file_name[4:]}" if dhs_name(file_name) else "the IR recode"
        raise NoWomenError(
            f"{name} is {what}, and no loaded survey fits it. Give it with the women's file, "
            f"{right}, or name the survey with --survey-id."
        )
    if len({row[2] if parsed.kind == "wealth" else row[0] for row in candidates}) > 1:
        raise InputError(
            f"{name} is {what} that fits {' and '.join(row[0] for row in candidates)}. "
            "Load it alone, with --survey-id."
        )
    return [row[0] for row in candidates]


def _is_namesake(one: str, other: str) -> bool:
    first, second = dhs_name(one), dhs_name(other)
    return bool(
        first and second and first.group("country", "version") == second.group("country", "version")
    )


def _covers(connection: Connection, parsed: Parsed, survey_id: str) -> bool:
    """Whether the file has the households of nearly all the survey's women."""
    # DuckDB finds the variable by its name. Registered, it would stay in memory until the commit.
    _offered = parsed.dataset.table
    [(share,)] = connection.execute(
        "select avg((trim(caseid[:-4]) in (select trim(whhid) from _offered))::int) "
        "from raw.women where survey_id = ?",
        [survey_id],
    ).fetchall()
    return bool(share and share >= _LEAST_SHARE_MATCHED)
