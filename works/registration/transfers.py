"""A catalogue changes hands."""

from collections.abc import Collection, Sequence
from datetime import date, datetime

from django.db.models import Min
from django.utils import timezone
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.catalogue.versions import save_versions
from works.conflicts.models import Conflict
from works.db.bulk import batches
from works.domain.lines import Cap
from works.domain.matching import Reason
from works.domain.overlap import Comparison
from works.domain.privacy import as_handed_over
from works.domain.rulings import CannotRule, Case, give_way
from works.domain.searching import search_text
from works.registration.ledger import Ledger
from works.registration.services import end_claim
from works.registration.settling import hand_over, settle
from works.registration.state import ClaimState
from works.registry.acting import as_staff
from works.registry.models import Claim, ClaimEvent
from works.registry.texts import checked_text
from works.tenants.errors import Invalid
from works.tenants.models import Account, Membership

_Kind = ClaimEvent.Kind


def transfer_claims(
    *,
    source: Account,
    target: Account,
    as_of: date,
    reason: str,
    by: Membership,
    at: datetime,
    claims: Collection[Claim] | None = None,
) -> int:
    """These claims, or all that are live. Returns how many.

    Each ends, and the target gets a claim with the same parties, shares, caps and cases, numbered
    with the society's work number. Where it overlaps a claim of the target's own, it gives way.
    """
    with as_staff(by, source.society_id, target.society_id) as society:
        reason = checked_text(reason, "reason")
        if source.pk == target.pk or not target.may_register:
            raise Invalid(target=_("Choose another publisher, approved and not in test mode."))
        if as_of > timezone.localdate(at):
            raise Invalid(as_of=_("The date is in the future. Make the transfer on that day."))
        live = Claim.objects.filter(account=source).exclude(status__in=Claim.ENDED)
        works = dict(live.order_by("pk").values_list("pk", "work"))
        wanted = works.keys() if claims is None else {claim.pk for claim in claims}
        if not wanted or not wanted <= works.keys():
            raise Invalid(
                claims=_("Choose one or more live claims of %(source)s.") % {"source": source}
            )
        why = f"Transferred from {source} to {target} as of {as_of.isoformat()}: {reason}"
        for batch in batches(sorted(wanted), 500):
            ledger = Ledger(society, by.user_id, at)
            ledger.load(works[pk] for pk in batch)
            _transfer(ledger, [ledger.claims[pk] for pk in batch], target, as_of, why)
            ledger.save()
        after = {"to": str(target), "as_of": as_of.isoformat(), "claims": len(wanted)}
        action = "claims transferred"
        log_change(source, action=action, tenant=society, by=by.user, after=after, reason=reason)
        return len(wanted)


def _transfer(
    ledger: Ledger, claims: Sequence[ClaimState], target: Account, as_of: date, why: str
) -> None:
    ledger.load_statements(each for claim in claims for each in claim.work.live)
    ledger.reserve(claims=len(claims))
    numbers = _free_numbers(target, [claim.work.number for claim in claims])
    copies = [
        as_handed_over(ledger.statement(claim), number)
        for claim, number in zip(claims, numbers, strict=True)
    ]
    versions = save_versions(publisher_id=target.publisher_id, works=copies, at=ledger.at)
    ledger.statements |= zip(versions, copies, strict=True)
    keys = ledger.index.fetch(claim.profile for claim in claims)
    events = ClaimEvent.objects.filter(claim__in=[claim.id for claim in claims])
    since = dict(events.values_list("claim").annotate(first=Min("at")))
    for old, copy, version, own_keys in zip(claims, copies, versions, keys, strict=True):
        work, caps = old.work, old.caps + _giving_way(ledger, old, target)
        new = ledger.new_claim(work, target.pk, copy.submitter_work_number, version, old.profile)
        new.matched_by, new.caps = Reason.TRANSFERRED, caps
        new.search_text = search_text(copy, work.number)
        end_claim(ledger, old, Claim.Status.TRANSFERRED)
        old.successor = new.id
        ledger.index.add(new.id, own_keys)
        for case in (each for each in work.cases if old.id in each.present):
            rivals = [ledger.claims[pk] for pk in case.present - {old.id}]
            if any(each.account_id != target.pk for each in rivals):
                hand_over(ledger, case, case.sides[old.id], new)
        settle(ledger, work, acting=new, ending=Conflict.Ending.TRANSFER)
        day = max(as_of, timezone.localdate(since[old.id]))  # It cannot pass before it was made.
        ledger.record(old, _Kind.TRANSFERRED, why, as_of=day)
        ledger.record(new, _Kind.ACQUIRED, why, as_of=day, matched_by=new.matched_by)


def _giving_way(ledger: Ledger, claim: ClaimState, target: Account) -> list[Cap]:
    own = [each.id for each in claim.work.live if each.account_id == target.pk]
    if not own:
        return []
    comparison = Comparison(ledger.stakes(claim.work), ledger.policy.scope)
    try:
        return give_way(comparison, Case(claim.id, [*own, claim.id]), [claim.id]).get(claim.id, [])
    except CannotRule as error:
        raise Invalid(claims=f"{claim.work.number}: {error}") from error


def _free_numbers(account: Account, wanted: Sequence[str]) -> list[str]:
    """The seller's numbers are private, and might be ones that the buyer uses for other works."""
    numbers, taken, attempt = list(wanted), set[str](), 1
    waiting = list(range(len(wanted)))
    while waiting:
        held = Claim.objects.filter(
            account=account, submitter_work_number__in=[numbers[at] for at in waiting]
        )
        taken.update(held.values_list("submitter_work_number", flat=True))
        attempt, clashing = attempt + 1, []
        for at in waiting:
            if numbers[at] in taken:
                numbers[at] = f"{wanted[at]}-{attempt}"
                clashing.append(at)
            else:
                taken.add(numbers[at])
        waiting = clashing
    return numbers
