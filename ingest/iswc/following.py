"""Answers that come after a file's first reply: staff's decisions, and ISWCs for registrations.

A reply is written inside the transaction that settles its answers, so it is whole or is not there.
"""

import logging
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import datetime

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.edits.findings import TR
from ingest.iswc.models import IswcRequest
from ingest.iswc.notifying import notify
from ingest.iswc.recording import ANSWER_COLUMNS, answer_columns
from ingest.iswc.replying import bring_home_soon, next_answer, write_answer
from ingest.replies.models import Reply
from ingest.replies.services import lock_replies
from ingest.uploads.models import Finding, Submission, TransactionResult
from ingest.uploads.selectors import submissions
from works.conflicts.stakes import statements_of
from works.db.bulk import update_rows
from works.domain.iswc_errors import Error, Fault
from works.domain.statuses import Status
from works.iswc.block import stems_left
from works.iswc.models import IswcCase
from works.registration.agency.desk import Answer, Result
from works.registration.agency.services import must_wait, number_claims
from works.registry.models import Duplicate
from works.tenants.locks import lock_registry
from works.tenants.models import Society

AT_A_TIME = 1000
_Outcome = IswcRequest.Outcome
log = logging.getLogger(__name__)


@scopes_disabled()  # It serves every society. Its queries name the submission.
def answer_what_is_due() -> bool:
    """Some of each file's. True if there may be more."""
    files = IswcRequest.objects.filter(Q(outcome=_Outcome.HELD) | Q(outcome=_Outcome.WAITING))
    due = list(files.values_list("outcome", "submission").distinct())
    if not due:
        return False
    done = submissions().filter(state=Submission.State.DONE).in_bulk({pk for _, pk in due})
    steps: dict[str, Callable[[Submission, datetime], int]] = {
        _Outcome.HELD: _tell_decisions,
        _Outcome.WAITING: _number_registrations,
    }
    has_more = False
    for outcome, pk in due:
        try:
            has_more |= pk in done and steps[outcome](done[pk], timezone.now()) == AT_A_TIME
        except Exception:  # It stays due, and stops no other file.
            log.exception("Could not answer the ISWC requests of submission %d", pk)
    return has_more


def _requests(submission: Submission, outcome: str) -> QuerySet[IswcRequest]:
    return IswcRequest.objects.filter(submission=submission, outcome=outcome).order_by("pk")


def _settle(
    requests: dict[int, Answer], reply: Reply | None, at: datetime, *, is_unasked: bool = False
) -> None:
    rows = [
        (*answer_columns(answer, is_unasked=is_unasked), reply and reply.pk, at, pk)
        for pk, answer in requests.items()
    ]
    update_rows(IswcRequest, (*ANSWER_COLUMNS, "reply", "answered_at"), rows)


def _status(answer: Answer) -> str:
    return (Status.REQUEST_ACCEPTED if answer.iswc else Status.REJECTED).value


def _send(submission: Submission, reply: Reply, answers: Iterable[Answer]) -> None:
    """Once it is written."""
    reply.counts = Counter(map(_status, answers))
    reply.save(update_fields=["size", "sha256", "counts"])
    bring_home_soon(submission, reply)


def _tell_decisions(submission: Submission, at: datetime) -> int:
    decided = _requests(submission, _Outcome.HELD).filter(case__closed_at__isnull=False)
    if not decided.exists():
        return 0
    with transaction.atomic():
        lock_replies(submission)
        cases = {e: e.case for e in decided.select_related("case__work")[:AT_A_TIME] if e.case}
        if not cases:
            return 0
        answers = {each: _decision(case, each) for each, case in cases.items()}
        reply = next_answer(submission=submission, run=None, at=at)
        _settle({each.pk: answer for each, answer in answers.items()}, reply, at)
        _change_results(submission, {each.result_id: answer for each, answer in answers.items()})
        write_answer(submission=submission, reply=reply)
        _send(submission, reply, answers.values())
        return len(cases)


def _decision(case: IswcCase, request: IswcRequest) -> Answer:
    if not case.work:
        problem = f"The society's staff refused the request: {case.reason}"
        return Answer(Result.REJECTED, faults=[Fault(Error.BY_STAFF, problem, "")], case_id=case.pk)
    # Of the requests that waited for one case, only the first counts as its allocation.
    result = Result.ALLOCATED if case.is_allocated and request.opened_case else Result.VERIFIED
    return Answer(result, case.iswc, case.work.pk, case.work.number, case_id=case.pk)


def _change_results(submission: Submission, answers: dict[int, Answer]) -> None:
    """The file is locked before its results, as for a later ACK."""
    locked = Submission.objects.select_for_update(no_key=True, of=["self"])
    counts = Counter(locked.only("counts").get(pk=submission.pk).counts)
    rows = [(_status(answer), answer.work_number, pk) for pk, answer in answers.items()]
    update_rows(TransactionResult, ("status", "society_number"), rows)
    counts.update(status for status, *_ in rows)
    counts[Status.HELD.value] -= len(rows)
    Submission.objects.filter(pk=submission.pk).update(counts=+counts, stirred_at=timezone.now())
    referrals = Finding.objects.filter(result__in=answers, edit=Error.REFERRED.edit)
    for pk, answer in answers.items():
        for fault in answer.faults:
            referrals.filter(result=pk).update(
                edit=fault.error.edit, severity=TR, problem=fault.problem, fix=fault.fix
            )
    referrals.delete()


def _ready(society: Society, submission: Submission) -> QuerySet[IswcRequest]:
    """Not while staff have yet to say whether the Work has a twin, nor while the block is empty."""
    work = OuterRef("result__claim__work")
    doubts = Duplicate.objects.filter(state=Duplicate.State.OPEN)
    is_numbered = Q(result__claim__work__iswc__isnull=False)
    is_clear = ~Exists(doubts.filter(newer=work)) & ~Exists(doubts.filter(older=work))
    # The first try is made whatever the doubts, and notes why it has to wait.
    may_go = is_numbered | (is_clear | Q(edit="") if stems_left(society) else Q(edit=""))
    return _requests(submission, _Outcome.WAITING).filter(may_go)


def _number_registrations(submission: Submission, at: datetime) -> int:
    account = submission.account
    if not _ready(account.society, submission).exists():
        return 0
    with transaction.atomic():
        society = lock_registry(account.society_id)
        rows = _ready(society, submission).values_list(
            "pk", "result__event__version", "result__claim__version"
        )
        versions = {pk: stated if stated == live else 0 for pk, stated, live in rows[:AT_A_TIME]}
        # A revision has its own turn, if it still lacks an ISWC.
        IswcRequest.objects.filter(pk__in=[pk for pk in versions if not versions[pk]]).delete()
        statements = statements_of(versions.values())
        works = {pk: statements[version] for pk, version in versions.items() if version}
        given = number_claims(society=society, account=account, works=list(works.values()), at=at)
        answers = dict(zip(works, given, strict=True))
        waiting = {pk: answers.pop(pk) for pk in works if must_wait(answers[pk])}
        why = [(*answer_columns(answer)[-2:], pk) for pk, answer in waiting.items()]
        update_rows(IswcRequest, ANSWER_COLUMNS[-2:], why)
        reply = None
        if numbered := [(pk, works[pk], each.iswc) for pk, each in answers.items() if each.iswc]:
            lock_replies(submission)
            reply = next_answer(submission=submission, run=None, at=at)
            notify(submission, reply, numbered)
            _send(submission, reply, [each for each in answers.values() if each.iswc])
        _settle(answers, reply, at, is_unasked=True)
        return len(versions) - len(waiting)
