"""What a file sent to a hosted society states, for its publisher's catalogue."""

import logging
from collections.abc import Sequence, Set
from typing import NamedTuple

from django.conf import settings

from ingest.answers.filling import StatingFile, fill_agreements, fill_works
from ingest.edits.inspection import Inspection
from ingest.edits.policy import NP_EDITS
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.to_domain import to_agreement, to_work
from ingest.uploads.chunks import each_as_sent
from ingest.uploads.models import TransactionResult
from works.agreements.store import load_terms
from works.catalogue.selectors import works_in_versions
from works.domain.agreement import Agreement
from works.domain.collection import claims_anything
from works.domain.statuses import Status
from works.domain.work import Work

log = logging.getLogger(__name__)


class Statement(NamedTuple):
    result_id: int
    value: Work | Agreement
    version_id: int | None = None


def statements_in(results: Sequence[TransactionResult], known: Set[str]) -> list[Statement]:
    """In order. Nothing rejected is among them, and no withdrawal. `known` are work numbers."""
    live = {r.pk: r.event.version_id for r in results if r.event and r.event.is_live}
    filed = {r.pk: r.agreement_version_id for r in results if r.agreement_version_id}
    works, terms = works_in_versions(live.values()), load_terms(filed.values())
    found = {pk: Statement(pk, works[version], version) for pk, version in live.items()}
    found |= {pk: Statement(pk, terms[version]) for pk, version in filed.items()}
    unstored = [r for r in results if r.pk not in found and not r.event and _is_sound(r, known)]
    for result, raw in zip(unstored, each_as_sent(unstored), strict=True):
        if value := _read(raw):
            found[result.pk] = Statement(result.pk, value)
    refused = {r.pk for r in results if r.status == Status.REJECTED and not r.event}
    return [found[r.pk] for r in results if r.pk in found and r.pk not in refused]


def _is_sound(result: TransactionResult, known: Set[str]) -> bool:
    """The society did not register it, though it found nothing wrong with it for certain."""
    if result.status == Status.DUPLICATE:
        return result.number not in known
    return result.status in (Status.NO_INTEREST, Status.HELD)


def _read(raw: RawTransaction) -> Work | Agreement | None:
    try:
        inspection = Inspection(raw, settings.LIMITS)
        if set(inspection.run_file_edits().rejected_by) - set(NP_EDITS):
            return None
        if raw.record_type == "AGR":
            return to_agreement(inspection.transaction)
        work = to_work(inspection.transaction)
    except Exception:  # It may be held for this very fault of ours, which must not stop the rest.
        log.exception("Could not read the transaction at line %d", raw.line)
        return None
    return None if raw.record_type != "NWR" and not claims_anything(work) else work


def fill_catalogue(file: StatingFile, statements: Sequence[Statement]) -> dict[int, str]:
    """The digest of each work as stated, by its result's id."""
    fill_agreements(file, [each.value for each in statements if isinstance(each.value, Agreement)])
    works = [(each, each.value) for each in statements if isinstance(each.value, Work)]
    filled = fill_works(file, [work for _, work in works], [each.version_id for each, _ in works])
    return {each.result_id: done.digest for (each, _), done in zip(works, filled, strict=True)}
