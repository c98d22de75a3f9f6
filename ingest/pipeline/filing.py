"""Judges transactions and registers those that pass. The society must be locked."""

import logging
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby

from django.db import InterfaceError, OperationalError, transaction

from ingest.edits.facts import RegistryFacts
from ingest.edits.policy import Mode
from ingest.formats.cwr.records import WorkHeader
from ingest.pipeline.agency import number_registered
from ingest.pipeline.facts import keep_for_later_chunks
from ingest.pipeline.judging import Judge, hold_for_our_fault
from ingest.pipeline.requests import HANDLERS
from ingest.pipeline.results import Outcome
from ingest.review.agreements import AWAITS_APPROVAL
from ingest.review.models import EditFailure
from ingest.review.policies import settable_edits
from ingest.review.recording import (
    Judged,
    check_unasked,
    record_failures,
    supersede,
    waiting_for_agreements,
)
from ingest.uploads.models import Submission
from ingest.uploads.outages import is_outage
from works.agreements.models import Approval
from works.agreements.services import file_agreements
from works.domain.agreement import Agreement
from works.domain.statuses import Status
from works.domain.work import Work
from works.registration.parties import remember_parties
from works.registration.services import Statement, register_works
from works.registry.models import Claim, ClaimEvent
from works.tenants.models import Society

log = logging.getLogger(__name__)


def _kind_of(outcome: Outcome) -> str:
    kind = outcome.raw.record_type
    return kind if kind == "AGR" or kind in HANDLERS else "work"


def judge_and_file(
    society: Society,
    submission: Submission,
    outcomes: Sequence[Outcome],
    at: datetime,
    *,
    all_or_none: bool = False,
) -> None:
    """Agreements are filed, and claims withdrawn, before the works after them are judged.

    `all_or_none` raises a fault in storing instead of holding the transaction that met it. That
    spares a savepoint, for which SQLite copies to memory every page that the chunk changes.
    """
    for _, alike in groupby(outcomes, _kind_of):
        run = list(alike)
        judge = Judge(society, submission, run, at)
        for outcome in run:
            judge.judge(outcome)
        if submission.check_only:
            _rehearse(society, submission, run, at)
            _withdraw_what_was_rehearsed(run, judge.facts)
            agreements = [each.value for each in run if isinstance(each.value, Agreement)]
            keep_for_later_chunks(submission, judge.facts, agreements)
        else:
            (_store if all_or_none else _register)(society, submission, run, at)
            _cite_earlier_claims(submission, run)


def _register(
    society: Society, submission: Submission, outcomes: Sequence[Outcome], at: datetime
) -> None:
    """A fault of ours in one transaction holds it for staff, and lets the rest go on."""
    try:
        with transaction.atomic():
            _store(society, submission, outcomes, at)
    except (OperationalError, InterfaceError):
        raise  # The database is at fault, so the whole chunk is tried again.
    except Exception as error:
        if is_outage(error):
            raise
        society.refresh_from_db()
        if len(outcomes) > 1:
            middle = len(outcomes) // 2
            _register(society, submission, outcomes[:middle], at)
            _register(society, submission, outcomes[middle:], at)
        else:
            log.exception("Could not register the transaction at line %d", outcomes[0].raw.line)
            hold_for_our_fault(outcomes[0])


def _store(
    society: Society, submission: Submission, outcomes: Sequence[Outcome], at: datetime
) -> None:
    remember_parties(
        account=submission.account, stated=[each.value for each in outcomes if each.value]
    )
    if agreements := [(each, each.value) for each in outcomes if isinstance(each.value, Agreement)]:
        _file_agreements(society, submission, agreements, at)
    if works := [(each, each.value) for each in outcomes if isinstance(each.value, Work)]:
        _register_works(society, submission, works, at)
        number_registered(society, submission, works, at)
    if asked := [(each, each.request) for each in outcomes if each.request]:
        HANDLERS[outcomes[0].raw.record_type](society, submission, asked, at)


def _file_agreements(
    society: Society,
    submission: Submission,
    agreements: list[tuple[Outcome, Agreement]],
    at: datetime,
) -> None:
    stated = [(terms, outcome.source_in(submission)) for outcome, terms in agreements]
    filings = file_agreements(
        society=society, account=submission.account, stated=stated, by_id=submission.by_id, at=at
    )
    for (outcome, _), (agreement, version_id) in zip(agreements, filings, strict=True):
        outcome.society_number, outcome.agreement_version_id = agreement.given_number, version_id
        if agreement.approval == Approval.PENDING:
            outcome.registered_as = Status.HELD
            outcome.warn(AWAITS_APPROVAL, "A later ACK will give its answer.")
    if society.approves_agreements_at_once and not submission.check_only:
        # Not those answered RJ: software that sends an AGR sends them again, and would be told DU.
        check_unasked(waiting_for_agreements([submission.account_id]).filter(mode=Mode.HOLD))


def _register_works(
    society: Society, submission: Submission, works: list[tuple[Outcome, Work]], at: datetime
) -> None:
    statements = [
        Statement(work, outcome.source_in(submission), outcome.preparation)
        for outcome, work in works
    ]
    done = register_works(
        society=society,
        account=submission.account,
        statements=statements,
        by_id=submission.by_id,
        at=at,
    )
    for (outcome, _), registration in zip(works, done, strict=True):
        outcome.claim_id, outcome.event_id, outcome.society_number, *_ = registration
        outcome.registered_as = registration.status
        if registration.kind == ClaimEvent.Kind.WITHDRAWN and outcome.raw.record_type == "WRK":
            outcome.registered_as = Status.WITHDRAWN
        for warning in registration.warnings:
            outcome.warn(*warning)


def _rehearse(
    society: Society, submission: Submission, outcomes: Sequence[Outcome], at: datetime
) -> None:
    """Register, to learn what would happen, and take it all back."""
    with transaction.atomic():
        _register(society, submission, outcomes, at)
        transaction.set_rollback(True)
    for outcome in outcomes:
        outcome.claim_id = outcome.event_id = outcome.agreement_version_id = None
        outcome.society_number = ""


def _withdraw_what_was_rehearsed(outcomes: Sequence[Outcome], facts: RegistryFacts) -> None:
    """A work earlier in a file that is only checked has no claim, but would have had one."""
    for outcome in outcomes:
        is_unknown = outcome.registered_as is Status.UNKNOWN_CLAIM
        if is_unknown and outcome.number_and_title[0] in facts.titles:
            outcome.registered_as = Status.WITHDRAWN
            outcome.verdict.findings.pop()  # The warning that said so.


def _cite_earlier_claims(submission: Submission, outcomes: Sequence[Outcome]) -> None:
    """A duplicate, or a rejected revision, is answered with the number that its work already has."""
    unregistered = [
        each
        for each in outcomes
        if each.inspection
        and not (each.value or each.request)
        and each.raw.record_type in ("NWR", "REV", "WRK", "DRW")
    ]
    numbers = [outcome.number_and_title[0] for outcome in unregistered]
    claims = Claim.objects.filter(account=submission.account, submitter_work_number__in=numbers)
    known = {
        number: (pk, ours)
        for number, pk, ours in claims.values_list("submitter_work_number", "pk", "work__number")
    }
    for outcome, number in zip(unregistered, numbers, strict=True):
        if number in known:
            outcome.claim_id, outcome.society_number = known[number]


def queue_for_review(
    society: Society,
    submission: Submission,
    outcomes: Sequence[Outcome],
    at: datetime,
    earlier: Sequence[EditFailure] = (),
) -> set[int]:
    """Once the results are stored. Returns the results whose failures differ from `earlier`."""
    judged = [
        _judged(each)
        for each in outcomes
        if each.value or each.for_review or each.status is Status.WITHDRAWN
    ]
    changed: set[int] = set()
    if earlier or any(each.failures for each in judged):
        rules = {edit.id: edit.rule for edit in settable_edits(society).values()}
        changed = record_failures(
            submission=submission, judged=judged, rules=rules, earlier=earlier, at=at
        )
    supersede(account_id=submission.account_id, newer=judged, at=at)
    return changed


def _judged(outcome: Outcome) -> Judged:
    header = outcome.inspection.transaction.header if outcome.inspection else None
    is_priority = isinstance(header, WorkHeader) and header.priority_flag == "Y"
    number, title = outcome.number_and_title
    return Judged(
        outcome.result_id, outcome.raw.record_type, number, title, is_priority, outcome.for_review
    )
