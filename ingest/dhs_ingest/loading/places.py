"""Puts a GPS file into the warehouse, beside the survey whose clusters it has."""

from dhs_ingest.errors import InputError
from dhs_ingest.loading.companions import NoWomenError
from dhs_ingest.loading.parsing import Parsed
from dhs_ingest.options import Options, Outcome
from dhs_ingest.sources.dhs import places
from dhs_ingest.store import surveys as store
from dhs_ingest.store.surveys import Connection

_LEAST_SHARE_ALIKE = 0.9


def land(
    connection: Connection, parsed: Parsed, options: Options, settled: set[tuple[str, str]]
) -> list[Outcome]:
    """As `recodes.land`."""
    read, name = places.read(parsed.dataset), parsed.dataset.name
    survey_id = _survey_of(connection, read, name, options.survey_id)
    held = connection.execute(
        "select file_name, sha256 from raw.files where survey_id = ? and kind = 'places'",
        [survey_id],
    ).fetchone()
    if held and held[1] == parsed.sha256:
        return [Outcome("unchanged", f"{name} is already loaded, as {survey_id}.", (survey_id,))]
    if held and (not options.replace or (survey_id, "places") in settled):
        raise InputError(
            f"{name} is a GPS file of {survey_id}, which already has one, {held[0]}. "
            "Give it alone, with --replace to take that one's place."
        )
    store.remove_file(connection, survey_id, "places")
    store.insert_rows(
        connection,
        "places",
        [
            {
                "survey_id": survey_id,
                "cluster": one.cluster,
                "longitude": one.longitude,
                "latitude": one.latitude,
            }
            for one in read.clusters
        ],
    )
    store.add_files(connection, [parsed.file_row(survey_id, len(read.clusters))], ())
    return [
        Outcome(
            "loaded",
            f"{survey_id}: the places of {len(read.clusters):,} clusters from {name}.",
            (survey_id,),
        )
    ]


def _survey_of(
    connection: Connection, read: places.Places, name: str, survey_id: str | None
) -> str:
    """DHS's name for a survey may be a year from ours. Its clusters must be the file's, and as urban or rural."""
    candidates = connection.execute(
        """
        with clusters as (select survey_id, v001, mode(coalesce(v025, v102)) as residence from raw.women group by all)
        select survey_id, list(v001), list(residence) from raw.surveys join clusters using (survey_id)
        where coalesce(survey_id = $1, true) and coalesce(country_code = $2, true)
            and coalesce($3 between survey_year - 1 and last_year + 1, true)
        group by survey_id order by survey_id
        """,
        [survey_id, read.country_code, read.year],
    ).fetchall()
    whose = " ".join(str(part) for part in (read.country_code, read.year) if part) or "a survey"
    if not candidates:
        raise NoWomenError(
            f"{name} is the GPS file of {whose}, and no loaded survey is that one. Give it with its own "
            "women's recode (IR), or download the GPS file of your survey."
        )
    given = {one.cluster: one.residence for one in read.clusters}
    shares = {
        key: sum(
            n in given and (own == given[n] or None in (own, given[n]))
            for n, own in zip(numbers, kinds, strict=True)
        )
        / max(len(numbers), len(given))
        for key, numbers, kinds in candidates
    }
    best = [key for key, share in shares.items() if share == max(shares.values())]
    if shares[best[0]] < _LEAST_SHARE_ALIKE:
        raise InputError(
            f"{name} is the GPS file of another survey than {best[0]}: only {shares[best[0]]:.0%} of their "
            "clusters (v001) are alike. Download the GPS file that goes with the women's recode."
        )
    if len(best) > 1:
        raise InputError(
            f"{name} is a GPS file that fits {' and '.join(best)}. Load it alone, with --survey-id."
        )
    return str(best[0])
