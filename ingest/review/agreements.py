"""Agreements that a publisher enters, and the society's word on those that await it."""

from copy import deepcopy
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from ingest.edits.facts import RegistryFacts
from ingest.edits.findings import WARNING, Finding
from ingest.edits.inspection import Inspection
from ingest.edits.policy import society_edits
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.from_domain import agreement_records
from ingest.formats.cwr.layout import DoesNotFit, field_of
from ingest.formats.cwr.records import write_record
from ingest.formats.cwr.versions import V22
from ingest.replies.later import Answer, answer_later, notes_as_findings
from ingest.review.agreement_wording import in_plain_words
from ingest.review.decisions import LONGEST_TEXT, check_again_if_any
from ingest.review.models import EditFailure
from ingest.review.recording import supersede_by_hand
from ingest.uploads.models import TransactionResult
from ingest.uploads.selectors import findings_by_result
from works.agreements.models import Agreement, Approval
from works.agreements.services import file_agreements, settle_agreements
from works.audit.services import log_change
from works.db.bulk import batches
from works.domain import agreement as domain
from works.domain.names import in_ascii
from works.domain.plain import to_plain
from works.domain.statuses import Status
from works.registration.parties import remember_parties
from works.registry.selectors import known_parties
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.locks import lock_registry
from works.tenants.models import Account, Membership

REFUSAL = "AGRT000"  # In an MSG, where an edit's id would stand.
_NUMBERS = (
    "submitter_agreement_number",
    "society_agreement_number",
    "international_agreement_code",
)
_PARTY_TEXTS = ("party_number", "last_name", "first_name")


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
        raise NotAllowed("Only a publisher's admin or editor can enter its agreements.")
    if account.standing != Account.Standing.APPROVED:
        raise Invalid(society=f"{account.society} has not approved your account. Ask it to.")
    society, number = lock_registry(account.society_id), terms.submitter_agreement_number
    earlier = Agreement.objects.filter(account=account, submitter_number=number).first()
    if revises is None and earlier:
        problem = f'You have an agreement "{number}" already. Revise it, or choose another number.'
        raise Invalid(submitter_agreement_number=problem)
    if revises is not None and not earlier:
        raise Invalid(submitter_agreement_number="A revision keeps the agreement's number.")
    if earlier and earlier.latest_id != revises:
        raise AlreadyDecided("Someone has revised this agreement meanwhile. Open it again.")
    if problems := _problems_with(terms, account):
        raise Invalid(**problems)
    remember_parties(account=account, stated=[terms])
    stated = [(terms, "Revised by hand" if earlier else "Entered by hand")]
    ((agreement, _),) = file_agreements(
        society=society, account=account, stated=stated, by_id=by.user_id, at=at
    )
    supersede_by_hand(account_id=account.pk, number=number, is_agreement=True, at=at)
    for tenant in (by.tenant, society):
        action = "agreement revised" if earlier else "agreement entered"
        log_change(agreement, action=action, tenant=tenant, by=by.user, after=to_plain(terms))
    return Agreement.objects.get(pk=agreement.pk)


def _problems_with(terms: domain.Agreement, account: Account) -> dict[str, list[str]]:
    """Anything that an AGR would lose is an error here, where its author can still mend it."""
    plain = deepcopy(terms)
    for party in plain.parties:  # Names are kept as typed; only CWR needs them in capitals.
        party.last_name = in_ascii(party.last_name).upper()
        party.first_name = in_ascii(party.first_name).upper()
        party.native_name = None
    places = ["", *(f"territories.{n}" for n in range(len(terms.territories)))]
    places += [f"parties.{n}" for n in range(len(terms.parties))]
    if problems := _unwritable(plain):
        return problems
    lines = []
    for place, record in zip(places, agreement_records(plain), strict=True):
        try:
            lines.append(write_record(record))
        except DoesNotFit as error:
            problems[place] = [str(error)]
    if problems:
        return problems
    if terms.end_date and terms.end_date < terms.start_date:  # No numbered edit says so.
        problems["end_date"] = ["It is before the start. Correct one of the two dates."]
    if terms.territories and not terms.countries:
        problems["territories"] = ["These leave no country. Include first, and then exclude."]
    inspection = Inspection(RawTransaction(0, lines, V22))
    inspection.run_file_edits()
    known = known_parties(account, [party.party_number for party in terms.parties])
    facts = RegistryFacts(parties={n: who for n, (controlled, who) in known.items() if controlled})
    for finding in inspection.run_edits_given(facts).findings:
        if finding.severity is not WARNING:
            name, message = in_plain_words(finding, places[finding.line])
            if message not in problems.setdefault(name, []):
                problems[name].append(message)
    return problems


def _unwritable(plain: domain.Agreement) -> dict[str, list[str]]:
    """Text that no file could carry, so that no work could cite it."""
    texts = [("", "AGR", plain, name) for name in _NUMBERS]
    parts = [
        (f"parties.{n}.", "IPA", party, name)
        for n, party in enumerate(plain.parties)
        for name in _PARTY_TEXTS
    ]
    problems = {}
    for place, record_type, part, name in (*texts, *parts):
        text, size = getattr(part, name), field_of(record_type, name).size
        if not (text.isascii() and text.isprintable()):
            problems[place + name] = ["Use only plain letters, digits and punctuation."]
        elif len(text) > size:
            problems[place + name] = [
                f"In plain letters it has {len(text):,} characters. Shorten it to {size}."
            ]
    return problems


@transaction.atomic
def decide_agreements(
    *, agreements: QuerySet[Agreement], approve: bool, note: str = "", by: Membership, at: datetime
) -> int:
    """Approve or refuse those that await it, and return how many did."""
    if not by.may_decide:
        raise NotAllowed("Only a society's admin or reviewer can approve or refuse agreements.")
    note = note.strip()
    if not (approve or note) or len(note) > LONGEST_TEXT:
        raise Invalid(note=f"Tell the publisher why, in up to {LONGEST_TEXT:,} characters.")
    lock_registry(by.tenant_id)
    pending = list(agreements.filter(account__society=by.tenant_id, approval=Approval.PENDING))
    if not pending:
        raise AlreadyDecided("Nothing here awaits approval: it has been decided or revised.")
    approval = Approval.APPROVED if approve else Approval.REFUSED
    settle_agreements(pending=pending, approval=approval, note=note, by=by.user, at=at)
    for agreement in pending:
        log_change(
            agreement, action=f"agreement {approval}", tenant=by.tenant, by=by.user, reason=note
        )
    for batch in batches(pending):
        _answer_their_transactions(batch, approve, note, at)
    if approve:
        waiting = EditFailure.objects.filter(
            account__in={agreement.account_id for agreement in pending},
            edit__in=[edit.id for edit in society_edits() if edit.needs == "agreements"],
        )
        check_again_if_any(failures=waiting, text="An agreement was approved.", by=by, at=at)
    return len(pending)


def _answer_their_transactions(
    decided: list[Agreement], approved: bool, note: str, at: datetime
) -> None:
    numbers = {agreement.latest_id: agreement.given_number for agreement in decided}
    results = list(TransactionResult.objects.filter(agreement_version__in=numbers))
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
