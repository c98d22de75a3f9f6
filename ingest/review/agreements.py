"""Agreements that a publisher enters, and the society's word on those that await it."""

from copy import deepcopy
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.edits.findings import WARNING, Finding
from ingest.replies.later import Answer, answer_later, notes_as_findings
from ingest.review.decisions import LONGEST_TEXT, check_again_if_any
from ingest.review.recording import check_unasked, supersede_by_hand, waiting_for_agreements
from ingest.review.vetting import vet_agreement
from ingest.uploads import models
from ingest.uploads.models import TransactionResult
from ingest.uploads.selectors import findings_by_result
from works.agreements.models import Agreement, Approval
from works.agreements.services import file_agreements, settle_agreements
from works.audit.services import log_change
from works.catalogue.agreements import keep_agreements
from works.catalogue.locks import lock_catalogue
from works.db.bulk import batches
from works.domain import agreement as domain
from works.domain.plain import to_plain
from works.domain.statuses import Status
from works.local import writing
from works.registration.parties import remember_parties
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.locks import lock_registry
from works.tenants.models import Account, Membership

REFUSAL = "AGRT000"  # In an MSG, where an edit's id would stand.
AWAITS_APPROVAL = "The society approves each agreement by hand."


def require_revision(number: str, current: int | None, revises: int | None) -> None:
    """What its author saw must be what is there now. None is no agreement of that number."""
    if current == revises:
        return
    if revises is None:
        problem = _(
            'You have an agreement "%(number)s" already. Revise it, or choose another number.'
        )
        raise Invalid(submitter_agreement_number=problem % {"number": number})
    if current is None:
        raise Invalid(submitter_agreement_number=_("A revision keeps the agreement's number."))
    raise AlreadyDecided(_("Someone has revised this agreement meanwhile. Open it again."))


@transaction.atomic
def enter_agreement(
    *,
    account: Account,
    terms: domain.Agreement,
    revises: int | None = None,
    by: Membership,
    at: datetime,
) -> Agreement:
    """It must pass the edits that an AGR does. `revises` is the latest version, as its author saw it.

    Problems are named as in `terms`: "end_date", "territories.0.tis_code", "parties.1".
    """
    if not by.may_send or account.publisher_id != by.tenant_id:
        raise NotAllowed(_("Only a publisher's admin or editor can enter its agreements."))
    if account.standing != Account.Standing.APPROVED:
        raise Invalid(
            society=_("%(society)s has not approved your account. Ask it to.")
            % {"society": account.society}
        )
    if account.is_test:
        raise Invalid(
            society=_(
                "Your account with %(society)s is in test mode, so nothing can be filed there. "
                "Ask the society to end it."
            )
            % {"society": account.society}
        )
    lock_catalogue(by.tenant_id)
    society, number = lock_registry(account.society_id), terms.submitter_agreement_number
    earlier = Agreement.objects.filter(account=account, submitter_number=number).first()
    require_revision(number, earlier.latest_id if earlier else None, revises)
    held_by = vet_agreement(terms, account, timezone.localdate(at))
    remember_parties(account=account, stated=[terms])
    keep_agreements(publisher_id=by.tenant_id, stated=[deepcopy(terms)], at=at)
    source = "Revised by hand" if earlier else "Entered by hand"
    stated = [(terms, f"{source}; held by {', '.join(held_by)}" if held_by else source)]
    ((agreement, __),) = file_agreements(
        society=society,
        account=account,
        stated=stated,
        is_held=bool(held_by),
        by_id=by.user_id,
        at=at,
    )
    supersede_by_hand(account_id=account.pk, number=number, is_agreement=True, at=at)
    if agreement.approval == Approval.APPROVED:
        check_unasked(waiting_for_agreements([account.pk]))
    for tenant in (by.tenant, society):
        action = "agreement revised" if earlier else "agreement entered"
        log_change(agreement, action=action, tenant=tenant, by=by.user, after=to_plain(terms))
    return Agreement.objects.get(pk=agreement.pk)


@transaction.atomic
def decide_agreements(
    *, agreements: QuerySet[Agreement], approve: bool, note: str = "", by: Membership, at: datetime
) -> int:
    """Approve or refuse those that await it, and return how many did."""
    if not by.may_decide:
        raise NotAllowed(_("Only a society's admin or reviewer can approve or refuse agreements."))
    note = note.strip()
    if not (approve or note) or len(note) > LONGEST_TEXT:
        raise Invalid(
            note=_("Tell the publisher why, in up to %(most)s characters.")
            % {"most": writing.number(LONGEST_TEXT)}
        )
    lock_registry(by.tenant_id)
    pending = list(agreements.filter(account__society=by.tenant_id, approval=Approval.PENDING))
    if not pending:
        raise AlreadyDecided(_("Nothing here awaits approval: it has been decided or revised."))
    approval = Approval.APPROVED if approve else Approval.REFUSED
    settle_agreements(pending=pending, approval=approval, note=note, by=by.user, at=at)
    for agreement in pending:
        log_change(
            agreement, action=f"agreement {approval}", tenant=by.tenant, by=by.user, reason=note
        )
    for batch in batches(pending):
        _answer_their_transactions(batch, approve, note, at)
    if approve:
        waiting = waiting_for_agreements({agreement.account_id for agreement in pending})
        check_again_if_any(failures=waiting, text="An agreement was approved.", by=by, at=at)
    return len(pending)


def _answer_their_transactions(
    decided: list[Agreement], approved: bool, note: str, at: datetime
) -> None:
    numbers = {agreement.latest_id: agreement.given_number for agreement in decided}
    results = list(TransactionResult.objects.filter(agreement_version__in=numbers))
    models.Finding.objects.filter(result__in=results, problem=AWAITS_APPROVAL).delete()
    found, answers = findings_by_result(result.pk for result in results), []
    for result in results:
        findings: list[Finding] = [
            each for each in found[result.pk] if each.severity is not WARNING
        ]
        if approved:
            status = Status.REGISTERED_WITH_CHANGES if findings else Status.REGISTERED
        else:
            status, findings = (
                Status.REJECTED,
                notes_as_findings(REFUSAL, note, result.line) + findings,
            )
        number = numbers[result.agreement_version_id or 0]
        answers.append(Answer(result, status, number, findings, result.supplied))
    answer_later(answers, at=at)
