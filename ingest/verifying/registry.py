"""Are claims as their histories leave them, and conflicts as the claims imply them?"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from copy import copy

from django.db.models import Count
from django.utils import timezone

from ingest.uploads.models import TransactionResult
from works.conflicts.models import Conflict
from works.registration.ledger import Ledger
from works.registration.settling import settle
from works.registration.state import ANSWERS, WorkState
from works.registry.models import Claim, ClaimEvent, Work
from works.tenants.models import Society

_FROM_A_TRANSACTION = (ClaimEvent.Kind.REGISTERED, ClaimEvent.Kind.REVISED)
_MEASURES = ("kind", "size", "rights", "countries")
_UNSETTLED = (Claim.Status.IN_CONFLICT, Claim.Status.CUT, Claim.Status.REJECTED)


def histories(claims: Sequence[Claim]) -> Iterator[tuple[Claim, str]]:
    """Each registration or revision comes of one transaction, and the last event is the claim."""
    ids = [claim.pk for claim in claims]
    results = TransactionResult.objects.filter(claim__in=ids, event__isnull=False)
    cited = Counter(results.values_list("event", flat=True))
    by_id, last = {claim.pk: claim for claim in claims}, {}
    events = ClaimEvent.objects.filter(claim__in=ids).order_by("pk")
    for pk, claim_id, kind, *state in events.values_list(
        "pk", "claim", "kind", "version", "work", "status"
    ):
        last[claim_id] = state
        if kind in _FROM_A_TRANSACTION and cited[pk] != 1:
            yield by_id[claim_id], f"It was {kind} (event {pk}) by {cited[pk]} transactions, not 1."
    for claim in claims:
        if last.get(claim.pk) != [claim.version_id, claim.work_id, ANSWERS[claim.status]]:
            yield claim, "Its version, work or status is not as its last event left it."


def conflicts(works: Sequence[Work]) -> Iterator[tuple[Work, str]]:
    """Settles each work afresh, in memory, and tells whatever that would change."""
    by_id = {work.pk: work for work in works}
    live = Claim.objects.filter(work__in=by_id).exclude(status__in=Claim.ENDED)
    shared = live.values("work").annotate(claims=Count("pk")).filter(claims__gt=1)
    cases, by_society = defaultdict(set), defaultdict(list)
    for work_id, pk in Conflict.objects.filter(
        work__in=by_id, state=Conflict.State.OPEN
    ).values_list("work", "pk"):
        cases[work_id].add(pk)
    unsettled = live.filter(status__in=_UNSETTLED).values_list("work", flat=True)
    for pk in sorted({*shared.values_list("work", flat=True), *unsettled, *cases}):
        by_society[by_id[pk].society_id].append(pk)
    for society in Society.objects.filter(pk__in=by_society):
        ledger = Ledger(society, None, timezone.now())
        ledger.load(by_society[society.pk])
        ledger.load_statements(ledger.claims.values())
        for pk in by_society[society.pk]:
            for text in _changes(ledger, ledger.works[pk], cases[pk]):
                yield by_id[pk], text


def _changes(ledger: Ledger, work: WorkState, open_cases: set[int]) -> Iterator[str]:
    for pk in sorted(open_cases - {case.conflict.pk for case in work.cases}):
        yield f"Case {pk} is open, but no claim is marked as in conflict."
        return
    for case in work.cases:
        if sum(side.is_newcomer for side in case.sides.values()) != 1:
            yield f"Case {case.conflict.pk} does not have exactly one newcomer among its sides."
            return
    statuses = {claim: claim.status for claim in work.live}
    before = {case: (copy(case.conflict), case.present) for case in work.cases}
    settle(ledger, work)
    for case in work.cases:
        if case not in before:
            numbers = ", ".join(ledger.claims[pk].number for pk in sorted(case.present))
            yield f"The claims {numbers} overlap, and have no open case."
    for case, (stored, present) in before.items():
        if case not in work.cases:
            yield f"Case {stored.pk} is open, but its claims do not overlap."
        elif present != case.present:
            yield f"The sides of case {stored.pk} are not the claims that overlap."
        elif wrong := [m for m in _MEASURES if getattr(stored, m) != getattr(case.conflict, m)]:
            yield f"Case {stored.pk} differs from its claims' overlap in: {', '.join(wrong)}."
    for claim, status in statuses.items():
        if claim.status != status:
            yield f"The claim {claim.number} is marked {status}, and should be {claim.status}."
