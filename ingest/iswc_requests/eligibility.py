"""Why an agency would refuse a catalogue work, as far as its publisher can tell."""

from ingest.edits.iswc.submissions import faults_in
from ingest.formats.iswc.requests import to_submission
from ingest.iswc_requests.models import IswcOrder
from works.domain.iswc import (
    Request,
    is_affiliated,
    not_eligible,
    unidentified_creators,
)
from works.domain.iswc_errors import Error, Fault
from works.domain.matching import Profile
from works.domain.societies import society_name
from works.domain.work import Work

_NO_SOURCE = Fault(
    Error.NO_SOURCE,
    "It is a version, an excerpt or a composite, but names no source.",
    "Add the work that it comes from, with its ISWC if you know it.",
)
_NO_SOURCE_ISWC = Fault(
    Error.NO_SOURCE,
    "A flat file names a source only by its ISWC, and this work's has none.",
    "Add that ISWC, or ask in JSON.",
)
_DERIVED_IN_ISR = Fault(
    Error.NO_SOURCE,
    "An ISR cannot say that a work is derived, so it could be given its original's ISWC.",
    "Ask in JSON or in a flat file.",
)


def obstacles(work: Work, form: str = IswcOrder.Form.JSON) -> list[Fault]:
    """Those that stop any request, to any agency."""
    if faults := unidentified_creators(work):
        return faults
    request = Request(work=work)
    plain = to_submission(request, 1)
    if faults := faults_in(plain):
        return [_NO_SOURCE if each.error is Error.NO_SOURCE else each for each in faults]
    if "derivedWorkType" in plain:
        if form == IswcOrder.Form.ISR:
            return [_DERIVED_IN_ISR]
        if form == IswcOrder.Form.FLAT and not any("iswc" in e for e in plain["derivedFromIswcs"]):
            return [_NO_SOURCE_ISWC]
    return []


def outside_its_remit(work: Work, agency: str) -> Fault | None:
    """By the affiliations in the catalogue."""
    return not_eligible(
        work, Profile.of(work), society_name(agency), lambda party: is_affiliated(party, agency)
    )
