"""Cases as the current publisher has a part in them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.replies.models import Reply
from ingest.replies.selectors import written_replies
from ingest.uploads.models import TransactionResult
from works.conflicts.models import Conflict, Participant, Policy, Side
from works.conflicts.selectors import publishers_in
from works.registry.models import Announcement, Claim
from works.tenants.models import Tenant


def own_cases() -> QuerySet[Conflict]:
    return Conflict.objects.select_related("work", "society")


def _is_pending() -> Q:
    """A case that goes on without the publisher is over as far as it is concerned."""
    present = Side.objects.filter(conflict=OuterRef("pk"), has_left=False)
    return Q(Exists(present), state=Conflict.State.OPEN)


def pending_cases() -> QuerySet[Conflict]:
    return own_cases().filter(_is_pending())


def past_cases() -> QuerySet[Conflict]:
    return own_cases().exclude(_is_pending())


def searched(cases: QuerySet[Conflict], text: str) -> QuerySet[Conflict]:
    """Every word must occur. Of a rival, only the name is searched."""
    for word in text.split()[:10]:
        own = Side.objects.filter(conflict=OuterRef("pk")).filter(
            Q(claim__submitter_work_number__iexact=word) | Q(version__title__icontains=word)
        )
        with scopes_disabled():
            named = Participant.objects.filter(
                conflict=OuterRef("pk"), account__publisher__name__icontains=word
            )
        cases = cases.filter(
            Q(title__icontains=word)
            | Q(work__number__iexact=word)
            | Q(Exists(own))
            | Q(Exists(named))
        )
    return cases


class CaseRow(NamedTuple):
    case: Conflict
    others: list[str]  # The other publishers' names.
    numbers: list[str]  # The publisher's own work numbers.
    is_pending: bool
    is_due_soon: bool


def rows_of(cases: Sequence[Conflict], publisher: Tenant) -> list[CaseRow]:
    names, numbers, present = publishers_in(cases), defaultdict(list), set()
    # Given the tenant and the cases at once, SQLite walks all the tenant's claims.
    with scopes_disabled():
        sides = Side.objects.filter(conflict__in=cases).order_by("conflict", "claim")
        for case_id, owner, number, has_left in sides.values_list(
            "conflict", "claim__account__publisher", "claim__submitter_work_number", "has_left"
        ):
            if owner == publisher.pk:
                numbers[case_id].append(number)
                if not has_left:
                    present.add(case_id)
        policies = Policy.objects.filter(society__in={case.society_id for case in cases})
        notice = dict(policies.values_list("society", "reminder_days"))
    rows, now, usual = [], timezone.now(), Policy().reminder_days
    for case in cases:
        names[case.pk].remove(publisher.name)
        is_pending = case.is_open and case.pk in present
        is_due_soon = case.deadline <= now + timedelta(days=notice.get(case.society_id, usual))
        rows.append(CaseRow(case, names[case.pk], numbers[case.pk], is_pending, is_due_soon))
    return rows


def open_case_by_claim(claim_ids: Iterable[int]) -> dict[int, int]:
    """The latest, if a claim is in several."""
    sides = Side.objects.filter(
        claim__in=list(claim_ids), has_left=False, conflict__state=Conflict.State.OPEN
    )
    return dict(sides.order_by("conflict").values_list("claim", "conflict"))


class LastWord(NamedTuple):
    result: TransactionResult | None  # None: a transfer made the claim, so it has no file.
    reply: Reply | None  # None: it is still being written.


def last_word_on(claim: Claim) -> LastWord:
    """The ACK that gives the claim as it now stands."""
    results = TransactionResult.objects.filter(claim=claim, event__version=claim.version_id)
    result = results.order_by("event").last()
    if not result or Announcement.objects.filter(event__claim=claim).exists():
        return LastWord(result, None)
    replies = written_replies().filter(submission=result.submission_id)
    if answer := result.later_answers.order_by("pk").last():
        return LastWord(result, replies.filter(pk=answer.reply_id or 0).first())
    return LastWord(result, replies.filter(run__isnull=False).order_by("pk").last())
