from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from works.catalogue.versions import save_versions
from works.db.bulk import insert_rows, reserve_ids, update_rows
from works.domain import work as domain
from works.domain.collection import claims_anything
from works.registration.matching import ClaimState, Matcher
from works.registry.models import Claim, ClaimEvent, Work
from works.registry.search import search_text
from works.tenants.models import Account, Society

_REGISTERED, _REVISED, _WITHDRAWN = ClaimEvent.Kind.values


class Statement(NamedTuple):
    work: domain.Work
    reason: str  # Where it came from, for the claim's history.


class Registration(NamedTuple):
    claim_id: int
    event_id: int
    work_number: str  # The society's.
    kind: str
    iswc_withheld: bool  # Another Work has it.


def register_works(
    *,
    society: Society,
    account: Account,
    statements: Sequence[Statement],
    by_id: int | None,
    at: datetime,
) -> list[Registration]:
    """Register or revise each work, in order. `society` must come from `lock_registry`."""
    works = [statement.work for statement in statements]
    matcher = Matcher(society, account, works)
    version_ids = save_versions(publisher_id=account.publisher_id, works=works, at=at)
    event_ids = reserve_ids(ClaimEvent, len(works))
    registrations, events = [], []
    for (work, reason), version_id, event_id in zip(
        statements, version_ids, event_ids, strict=True
    ):
        claim = matcher.claim_for(work)
        if not (claim.is_stored or claim.version_id):
            kind = _REGISTERED
        else:
            kind = _REVISED if claims_anything(work) else _WITHDRAWN
        claim.version_id, claim.search_text = version_id, search_text(work, claim.work.number)
        claim.status = _WITHDRAWN if kind == _WITHDRAWN else _REGISTERED
        claim.work.title = work.title
        is_withheld = kind != _WITHDRAWN and not matcher.give_iswc(claim.work, work.iswc)
        events.append((event_id, claim.id, kind, version_id, reason))
        registrations.append(Registration(claim.id, event_id, claim.work.number, kind, is_withheld))
    _save_works(society, list(matcher.claims.values()), at)
    _save_claims(account, matcher.claims, at)
    insert_rows(ClaimEvent, ("id", "claim", "kind", "version", "reason"), events, by=by_id, at=at)
    return registrations


def _save_works(society: Society, claims: list[ClaimState], at: datetime) -> None:
    stored = [claim.work for claim in claims if claim.work.is_stored]
    # Free the ISWCs first: within one batch, one may move from work to work.
    update_rows(Work, ["iswc"], [(None, work.id) for work in stored])
    update_rows(Work, ("iswc", "title"), [(work.iswc, work.title, work.id) for work in stored])
    new = [(w.id, w.number, w.iswc, w.title) for w in (c.work for c in claims) if not w.is_stored]
    insert_rows(Work, ("id", "number", "iswc", "title"), new, society=society.pk, created_at=at)
    society.save(update_fields=["last_work_number"])


def _save_claims(account: Account, claims: dict[str, ClaimState], at: datetime) -> None:
    changing = ("version", "status", "search_text")
    stored = [
        (c.version_id, c.status, c.search_text, at, c.id) for c in claims.values() if c.is_stored
    ]
    update_rows(Claim, (*changing, "updated_at"), stored)
    new = [
        (c.id, number, c.work.id, c.version_id, c.status, c.search_text)
        for number, c in claims.items()
        if not c.is_stored
    ]
    new.sort()
    insert_rows(
        Claim,
        ("id", "submitter_work_number", "work", *changing),
        new,
        account=account.pk,
        updated_at=at,
    )
