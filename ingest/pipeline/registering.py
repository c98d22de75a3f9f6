"""Stage 4. The edits that need the registry, then claims. One chunk at a time in a society."""

import logging
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from ingest.edits.facts import RegistryFacts, SentFacts
from ingest.edits.findings import WARNING, Finding, Verdict
from ingest.edits.inspection import Inspection
from ingest.formats.cwr.framing import SUBMITTED_TYPES
from ingest.formats.cwr.layout import field_of
from ingest.formats.cwr.to_domain import to_agreement, to_work
from ingest.pipeline.checking import OUR_FAULT
from ingest.pipeline.facts import keep_for_later_chunks, registry_facts, sent_facts
from ingest.pipeline.leases import Lease, released, unfinished
from ingest.pipeline.results import Outcome, save_results
from ingest.pipeline.steps import REGISTER, REPLY, Step, wake
from ingest.pipeline.turns import next_to_register
from ingest.uploads.chunks import load_chunk
from ingest.uploads.models import Chunk, Submission
from works.agreements.store import file_agreements
from works.domain.agreement import Agreement
from works.domain.work import Work
from works.registration.parties import remember_parties
from works.registration.services import Statement, register_works
from works.registry.models import Claim
from works.tenants.locks import lock_registry
from works.tenants.models import Account, Society

log = logging.getLogger(__name__)


def register_next_chunk(society_id: int) -> None:
    chunk = next_to_register(society_id)
    if not chunk:
        return
    lease = Lease(chunk, chunk.submission)
    if lease.take():
        Account.objects.filter(pk=chunk.submission.account_id).update(last_turn_at=timezone.now())
        with lease.held():
            _commit(chunk, _read(chunk))
        wake(Step(REGISTER, society_id))


def _guarded(outcome: Outcome, step: Callable[..., None], *arguments: object) -> None:
    """A fault of ours in one transaction holds it for staff, and lets the rest go on."""
    try:
        step(outcome, *arguments)
    except Exception:
        log.exception("Could not register the transaction at line %d", outcome.raw.line)
        _hold(outcome)


def _hold(outcome: Outcome) -> None:
    outcome.is_held, outcome.inspection, outcome.value = True, None, None
    _warn(
        outcome,
        "A fault in this system, not in your file, kept the transaction from being processed.",
        "It is held for the society's staff. Once the fault is mended, send it again in a new file.",
    )


def _warn(outcome: Outcome, problem: str, fix: str, field: str = "") -> None:
    raw = outcome.raw
    finding = Finding(
        edit="", severity=WARNING, line=raw.line, text=raw.lines[0], problem=problem, fix=fix
    )
    if field:
        finding.field, finding.start, finding.size, *_ = field_of(raw.record_type, field)
    outcome.verdict.findings.append(finding)


def _read(chunk: Chunk) -> list[Outcome]:
    """All that can be done before the registry is locked."""
    submission, outcomes = chunk.submission, []
    for index, (raw, _) in enumerate(load_chunk(chunk)):
        plain = chunk.verdicts.get(str(index))
        outcome = Outcome(raw, Verdict.from_plain(plain) if isinstance(plain, dict) else Verdict())
        outcome.is_rejected_around = (
            submission.is_rejected or str(raw.group) in submission.rejected_groups
        )
        if plain == OUR_FAULT:
            _hold(outcome)
        elif (
            not submission.is_rejected
        ):  # Its sender may be unproven, so it is told nothing stored.
            _guarded(outcome, _resume)
        outcomes.append(outcome)
    return outcomes


def _resume(outcome: Outcome) -> None:
    outcome.inspection = Inspection(outcome.raw, settings.LIMITS, outcome.verdict)
    _convert(outcome, outcome.inspection)


def _convert(outcome: Outcome, inspection: Inspection) -> None:
    kind, outcome.value = outcome.raw.record_type, None
    if kind in SUBMITTED_TYPES and outcome.status.is_registered:
        outcome.value = (to_agreement if kind == "AGR" else to_work)(inspection.transaction)


def _judge(outcome: Outcome, facts: RegistryFacts, sent: SentFacts) -> None:
    if inspection := outcome.inspection:
        verdict = inspection.verdict
        before = len(verdict.findings) + verdict.omitted
        inspection.run_edits_given(sent if outcome.raw.record_type == "ACK" else facts)
        if len(verdict.findings) + verdict.omitted > before:
            _convert(outcome, inspection)
        if outcome.value:
            facts.learn(outcome.value)


@transaction.atomic
def _commit(chunk: Chunk, outcomes: list[Outcome]) -> None:
    """The chunk's claims, its results and its "done" mark commit together."""
    submission, now = chunk.submission, timezone.now()
    society = lock_registry(submission.account.society_id)
    still_due = Chunk.objects.filter(pk=chunk.pk, step=Chunk.Step.REGISTER)
    if not unfinished(submission).exists() or not still_due.update(
        step=Chunk.Step.DONE, verdicts={}, **released()
    ):
        return
    transactions = [each.inspection.transaction for each in outcomes if each.inspection]
    facts, sent = registry_facts(submission, transactions), sent_facts(submission, transactions)
    for outcome in outcomes:
        _guarded(outcome, _judge, facts, sent)
    is_last = chunk.index + 1 == submission.chunk_count
    if submission.check_only:
        _rehearse(society, submission, outcomes, now)
        if not is_last:
            keep_for_later_chunks(submission, facts)
    else:
        _register(society, submission, outcomes, now)
        _cite_earlier_claims(submission, outcomes)
    Submission.objects.filter(pk=submission.pk).update(
        counts=Counter(submission.counts) + save_results(chunk, outcomes),
        chunks_registered=chunk.index + 1,
        stage=Submission.Stage.REPLY if is_last else Submission.Stage.CHUNKS,
        stirred_at=now,
    )
    if is_last:
        wake(Step(REPLY, submission.pk))


def _register(
    society: Society, submission: Submission, outcomes: Sequence[Outcome], at: datetime
) -> None:
    account = submission.account
    remember_parties(account=account, stated=[each.value for each in outcomes if each.value])
    if agreements := [(each, each.value) for each in outcomes if isinstance(each.value, Agreement)]:
        values = [agreement for _, agreement in agreements]
        numbers = file_agreements(society=society, account=account, agreements=values, at=at)
        for (outcome, _), number in zip(agreements, numbers, strict=True):
            outcome.society_number = number
    works = [(each, each.value) for each in outcomes if isinstance(each.value, Work)]
    statements = [
        Statement(work, f"{submission.name}, line {each.raw.line}") for each, work in works
    ]
    done = register_works(
        society=society, account=account, statements=statements, by_id=submission.by_id, at=at
    )
    for (outcome, _work), registration in zip(works, done, strict=True):
        outcome.claim_id, outcome.event_id, outcome.society_number, *_ = registration
        for warning in registration.warnings:
            _warn(outcome, *warning)


def _rehearse(
    society: Society, submission: Submission, outcomes: Sequence[Outcome], at: datetime
) -> None:
    """Register, to learn what would happen, and take it all back."""
    with transaction.atomic():
        _register(society, submission, outcomes, at)
        transaction.set_rollback(True)
    for outcome in outcomes:
        outcome.claim_id, outcome.event_id, outcome.society_number = None, None, ""


def _cite_earlier_claims(submission: Submission, outcomes: Sequence[Outcome]) -> None:
    """A duplicate, or a rejected revision, is answered with the number that its work already has."""
    unregistered = [
        each
        for each in outcomes
        if each.inspection and not each.value and each.raw.record_type in ("NWR", "REV")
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
