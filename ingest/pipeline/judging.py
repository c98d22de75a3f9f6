"""The edits that need what the society has stored: its registry, its own edits, its agreements."""

import logging
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial

from django.conf import settings
from django.utils import timezone

from ingest.edits.inspection import Inspection
from ingest.edits.policy import Failure, Mode, apply_policy, apply_reference, supplied_numbers
from ingest.edits.reference import AgreementFacts, Cited, FiledAgreement
from ingest.formats.cwr.framing import submitted_types
from ingest.formats.cwr.to_domain import to_agreement, to_work, to_work_for
from ingest.formats.cwr.transaction import Transaction
from ingest.pipeline.facts import has_trial_agreements, registry_facts, sent_facts, trial_agreements
from ingest.pipeline.results import Outcome
from ingest.review.policies import policy_of, waived_for
from ingest.review.recording import SYSTEM_FAULT
from ingest.review.reference import agreement_keys, date_of, load_reference
from ingest.uploads.models import Submission
from ingest.uploads.outages import is_outage
from works.domain.work import Work
from works.registration.preparing import prepare
from works.tenants.models import Society

log = logging.getLogger(__name__)


def hold_for_our_fault(outcome: Outcome) -> None:
    outcome.inspection = outcome.value = outcome.request = None
    finding = outcome.warn(
        "A fault in this system, not in your file, kept the transaction from being processed.",
        "It is held for the society's staff, who can check it again once the fault is mended.",
    )
    outcome.failures = [Failure(SYSTEM_FAULT, Mode.HOLD, finding)]


def _guarded(step: Callable[[Outcome], None], outcome: Outcome) -> None:
    """A fault of ours in one transaction holds it for staff, and lets the rest go on."""
    try:
        step(outcome)
    except Exception as error:
        if is_outage(error):
            raise
        log.exception("Could not judge the transaction at line %d", outcome.raw.line)
        hold_for_our_fault(outcome)


def resume(outcomes: Sequence[Outcome], society: Society) -> None:
    """Take up from the verdicts of the file's own edits."""
    for step in (_inspect_again, partial(_convert, society.code)):
        for outcome in outcomes:
            if not outcome.failures:
                _guarded(step, outcome)
    works = [(each, each.value) for each in outcomes if isinstance(each.value, Work)]
    try:
        prepared = prepare([work for _, work in works], society.pk)
    except Exception:  # Registering prepares them itself, and holds only the one at fault.
        log.warning("Could not prepare %d works ahead of their turn", len(works), exc_info=True)
        return
    for (outcome, _), preparation in zip(works, prepared, strict=True):
        outcome.preparation = preparation


def start_afresh(outcome: Outcome, society: Society) -> None:
    _guarded(_run_file_edits, outcome)
    resume([outcome], society)


def _run_file_edits(outcome: Outcome) -> None:
    outcome.inspection = Inspection(outcome.raw, settings.LIMITS, outcome.verdict)
    outcome.inspection.run_file_edits()


def _inspect_again(outcome: Outcome) -> None:
    if not outcome.inspection:
        outcome.inspection = Inspection(outcome.raw, settings.LIMITS, outcome.verdict)


def _convert(recipient: str, outcome: Outcome) -> None:
    kind = outcome.raw.record_type
    outcome.value = outcome.preparation = outcome.request = None
    is_wanted = kind in submitted_types(outcome.raw.version) and outcome.status.is_registered
    if not (is_wanted and outcome.inspection):
        return
    transaction = outcome.inspection.transaction
    if kind in ("DRW", "ISR"):
        outcome.request = to_work(transaction)
    elif kind == "AGR":
        outcome.value = to_agreement(transaction)
    else:
        outcome.value = to_work_for(recipient, transaction)


class Judge:
    """For a run of transactions, each of which sees what those before it would register."""

    def __init__(
        self, society: Society, submission: Submission, outcomes: Sequence[Outcome], at: datetime
    ) -> None:
        transactions = [each.inspection.transaction for each in outcomes if each.inspection]
        self.facts = registry_facts(submission, transactions)
        self._sent = sent_facts(submission, transactions)
        self._policy = policy_of(society)
        self._waived = waived_for(submission.account, timezone.localdate(at))
        self._reference = load_reference(
            society=society,
            submission=submission,
            transactions=transactions,
            needs=self._policy.needs,
        )
        if submission.check_only and has_trial_agreements(submission):
            self._recall_agreements(society, submission, transactions)

    def judge(self, outcome: Outcome) -> None:
        _guarded(self._judge, outcome)

    def _judge(self, outcome: Outcome) -> None:
        if not (inspection := outcome.inspection):
            return
        if outcome.raw.record_type not in submitted_types(outcome.raw.version):
            inspection.run_edits_given(
                self._sent if outcome.raw.record_type == "ACK" else self.facts
            )
            return
        verdict, reference = inspection.verdict, self._reference
        before = len(verdict.findings) + verdict.omitted
        inspection.run_edits_given(self.facts)
        outcome.failures = apply_policy(
            inspection, self._policy, reference, outcome.waived | self._waived
        )
        apply_reference(inspection, reference)
        if reference.listed:
            outcome.supplied = supplied_numbers(inspection.transaction, reference.listed) or None
        if len(verdict.findings) + verdict.omitted > before:
            _convert(self._policy.recipient, outcome)
        if outcome.value:
            self.facts.learn(outcome.value)

    def _recall_agreements(
        self, society: Society, submission: Submission, transactions: Sequence[Transaction]
    ) -> None:
        """As if the AGRs in a check-only file's earlier chunks had been filed."""
        stored = self._reference.agreements.filed if self._reference.agreements else []
        own = {each.terms.submitter_agreement_number: each for each in stored if each.is_own}
        facts = self._reference.agreements = AgreementFacts(date_of(submission), True, stored)
        at_once = society.approves_agreements_at_once
        for terms in trial_agreements(submission, agreement_keys(Cited.by(transactions))):
            earlier = own.get(
                terms.submitter_agreement_number, FiledAgreement(terms, is_approved=False)
            )
            if at_once or not earlier.is_approved:
                facts.learn(earlier._replace(terms=terms, is_approved=at_once))
