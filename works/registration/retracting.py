"""Withdrawing claims by their submitter's work numbers, as CWR 3.0's DRW asks."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from django_scopes import scopes_disabled

from works.conflicts.models import Conflict
from works.db.bulk import batches
from works.domain.codes import spelt_out
from works.domain.statuses import Status
from works.registration.ledger import Ledger
from works.registration.services import Notice, Statement, end_claim
from works.registration.settling import settle
from works.registration.state import ClaimState, Event
from works.registry.models import Claim, ClaimEvent
from works.tenants.models import Account, Society

_NUMBER = "submitter_work_number"
_UNKNOWN = ("You have no claim under this work number.", "Check the number.", _NUMBER)
_AGAIN = ("This claim had already been withdrawn.", "Nothing needs doing.", _NUMBER)
_TRANSFERRED = (
    "The society has transferred this claim to another publisher, so you cannot withdraw it.",
    "If the transfer is wrong, tell the society.",
    _NUMBER,
)


class Retraction(NamedTuple):
    status: Status  # DR, UN or LD.
    warning: Notice | None = None
    claim_id: int | None = None
    work_number: str = ""  # The society's.
    event_id: int | None = None


@scopes_disabled()  # The rivals' claims are settled too.
def retract_claims(
    *,
    society: Society,
    account: Account,
    statements: Sequence[Statement],
    by_id: int | None,
    at: datetime,
) -> list[Retraction]:
    """Each claim's last version stays on record. `society` must come from `lock_registry`."""
    ledger, held = Ledger(society, by_id, at), Claim.objects.filter(account=account)
    rows = [
        row
        for batch in batches(each.work.submitter_work_number for each in statements)
        for row in held.filter(submitter_work_number__in=batch).values_list("pk", "work")
    ]
    ledger.load(work for _, work in rows)
    claims = {ledger.claims[pk].number: ledger.claims[pk] for pk, _ in rows}
    ledger.load_statements(each for claim in claims.values() for each in claim.work.live)
    done = [
        _retract(ledger, claims.get(each.work.submitter_work_number), each) for each in statements
    ]
    ledger.save()
    return [each._replace(event_id=event.id) if event else each for each, event in done]


def _retract(
    ledger: Ledger, claim: ClaimState | None, statement: Statement
) -> tuple[Retraction, Event | None]:
    if not claim:
        return Retraction(Status.UNKNOWN_CLAIM, _UNKNOWN), None
    known = claim.id, claim.work.number
    if claim.status == Claim.Status.TRANSFERRED:
        return Retraction(Status.NOT_WITHDRAWN, _TRANSFERRED, *known), None
    if not claim.is_live:
        return Retraction(Status.WITHDRAWN, _AGAIN, *known), None
    end_claim(ledger, claim, Claim.Status.WITHDRAWN)
    ledger.describe(claim.work)
    settle(ledger, claim.work, acting=claim, ending=Conflict.Ending.WITHDRAWAL)
    why = spelt_out("retraction_reason", statement.work.retraction_reason)
    kind, reason = ClaimEvent.Kind.WITHDRAWN.value, f"{statement.reason}: {why}"
    event = ledger.record(claim, kind, reason, announce=False)
    return Retraction(Status.WITHDRAWN, None, *known), event
