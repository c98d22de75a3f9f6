"""A registration that gives another ISWC than the one that the agency has settled for its Work."""

from collections.abc import Sequence
from datetime import datetime

from works.domain.iswc import as_described
from works.domain.work import Work
from works.iswc.models import IswcCase
from works.registration.state import ClaimState


def differs(claim: ClaimState, iswc: str) -> bool:
    settled = {each.profile.iswc for each in claim.work.descriptions}
    if not iswc or iswc in settled or claim.work.iswc not in settled:
        return False
    return all(each.profile.iswc != iswc for each in claim.work.live if each is not claim)


def open_cases(society_id: int, found: Sequence[tuple[ClaimState, Work]], at: datetime) -> None:
    """Staff are asked once about each claim and ISWC."""
    for claim, stated in found:
        IswcCase.objects.get_or_create(
            claim_id=claim.id,
            stated_iswc=stated.iswc,
            defaults={
                "society_id": society_id,
                "kind": IswcCase.Kind.DIFFERING,
                "account_id": claim.account_id,
                "work_code": claim.number,
                "title": stated.title,
                "request": {"work": as_described(stated)},
                "opened_at": at,
            },
        )
