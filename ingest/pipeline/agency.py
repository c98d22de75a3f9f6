"""Where the register stage turns to the society as an ISWC agency. The society must be locked."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction

from ingest.edits.findings import ER, HELD, TR, Verdict
from ingest.edits.iswc.submissions import LONGEST_TITLE, as_finding, findings_of
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.versions import V22, V30
from ingest.formats.iswc.reading import Item, clean
from ingest.formats.iswc.requests import to_request
from ingest.formats.iswc.schema import ADD, LARGEST
from ingest.iswc.models import IswcRequest
from ingest.iswc.recording import Asked, record_requests
from ingest.iswc.scanning import items_of, not_enabled
from ingest.pipeline.results import Outcome
from ingest.uploads.models import Chunk, Submission
from ingest.uploads.selectors import file_findings
from works.domain.collection import claims_anything
from works.domain.iswc import Request
from works.domain.iswc_errors import Error, Fault
from works.domain.statuses import Status
from works.domain.work import Work
from works.iswc.models import IswcPolicy
from works.iswc.selectors import iswc_policy_of
from works.registration.agency.desk import Answer, Result
from works.registration.agency.services import answer_requests, must_wait, number_claims
from works.tenants.models import Society

_Kind, _When = IswcRequest.Kind, IswcPolicy.InRegistration
_OUR_FAULT = Fault(
    Error.OUR_FAULT,
    "A fault in this system, not in your file, kept the request from being answered.",
    "Ask again in a new file, and tell the society if it recurs.",
)
log = logging.getLogger(__name__)


@dataclass(slots=True)
class _Submitted(Outcome):
    """A submission of an ISWC file, which counts as an ISR of one record."""

    @property
    def number_and_title(self) -> tuple[str, str]:
        return (self.asked.work_code, self.asked.title) if self.asked else ("", "")


def read_requests(chunk: Chunk) -> list[Outcome]:
    """All that can be done before the registry is locked."""
    outcomes: list[Outcome] = []
    for item, repeat in items_of(chunk):
        outcome = _Submitted(RawTransaction(item.line, ["ISR"], V22), Verdict())
        outcome.asked = asked = _asked(item)
        outcome.is_rejected_around = chunk.submission.is_rejected
        if not outcome.is_rejected_around:
            for finding in [*filter(None, [repeat]), *findings_of(item)]:
                outcome.verdict.add(finding, settings.LIMITS.transaction_findings)
            if not outcome.verdict.rejected_by:
                asked.request = to_request(item.plain, allocates=item.kind == ADD)
        outcomes.append(outcome)
    return outcomes


def _asked(item: Item) -> Asked:
    """As far as it can be read: it may have failed the schema."""
    number = item.plain.get("submissionId")
    reference = int(number) if isinstance(number, (int, float)) and 0 <= number <= LARGEST else 0
    code, title = (clean(item.plain.get(n))[:LONGEST_TITLE] for n in ("workcode", "originalTitle"))
    return Asked(_Kind.ALLOCATE if item.kind == ADD else _Kind.RESOLVE, reference, code, title)


def answer(
    society: Society, submission: Submission, outcomes: Sequence[Outcome], at: datetime
) -> None:
    """Those that have a request. A file that is only checked learns no ISWC, and uses up none."""
    asking = [(o, o.asked, o.asked.request) for o in outcomes if o.asked and o.asked.request]
    if not asking:
        return
    requests = [request for *_, request in asking]
    answers = _answers(society, submission, requests, at)
    for (outcome, asked, _), given in zip(asking, answers, strict=True):
        asked.answer, is_held = given, given.result is Result.HELD
        outcome.society_number = "" if submission.check_only else given.work_number
        outcome.registered_as = Status.HELD if is_held else Status.REQUEST_ACCEPTED
        for fault in given.faults:
            finding = as_finding(fault, outcome.raw.line, HELD if is_held else TR)
            outcome.verdict.add(finding, settings.LIMITS.transaction_findings)


def _answers(
    society: Society, submission: Submission, requests: Sequence[Request], at: datetime
) -> list[Answer]:
    """A fault of ours in one request lets the rest go on."""
    try:
        with transaction.atomic():
            answers: list[Answer] = answer_requests(
                society=society, account=submission.account, requests=requests, at=at
            )
            transaction.set_rollback(submission.check_only)
            return answers
    except (OperationalError, InterfaceError):
        raise  # The database is at fault, so the whole chunk is tried again.
    except Exception:
        society.refresh_from_db()
        if middle := len(requests) // 2:
            halves = requests[:middle], requests[middle:]
            return [each for half in halves for each in _answers(society, submission, half, at)]
        log.exception("Could not answer a request of submission %d", submission.pk)
        return [Answer(Result.REJECTED, faults=[_OUR_FAULT])]


def _asked_in_cwr(outcome: Outcome, kind: str) -> Asked:
    return Asked(kind, max(outcome.raw.sequence, 0), *outcome.number_and_title)


def _supply(outcome: Outcome, iswc: str) -> None:
    """For the ACK to give."""
    if iswc:
        outcome.supplied = [*(outcome.supplied or ()), (outcome.raw.line, "iswc", iswc)]


def take_iswc_requests(
    society: Society, submission: Submission, works: Sequence[tuple[Outcome, Work]], at: datetime
) -> None:
    """ISRs that passed the edits. One that gives an ISWC asks only to have it confirmed."""
    refusal = not_enabled(submission.account)
    for outcome, work in works:
        outcome.asked = _asked_in_cwr(outcome, _Kind.RESOLVE if work.iswc else _Kind.ALLOCATE)
        if refusal:
            outcome.verdict.add(
                as_finding(refusal, outcome.raw.line), settings.LIMITS.transaction_findings
            )
        else:
            outcome.asked.request = Request(work=work, allocates=not work.iswc)
    answer(society, submission, [outcome for outcome, _ in works], at)
    for outcome, _ in works:
        if outcome.asked and outcome.asked.answer and not submission.check_only:
            _supply(outcome, outcome.asked.answer.iswc)


def number_registered(
    society: Society, submission: Submission, works: Sequence[tuple[Outcome, Work]], at: datetime
) -> None:
    """Allocation within registration, for the works that came without an ISWC."""
    account = submission.account
    if submission.check_only or not account.may_request_iswcs:
        return
    if (when := iswc_policy_of(society.pk).in_registration) == _When.OFF:
        return
    lacking = [(o, work) for o, work in works if not work.iswc and claims_anything(work)]
    is_now = when == _When.ACK or submission.version == V30  # Which has no ISW.
    stated = [work for _, work in lacking] if is_now else []
    answers = number_claims(society=society, account=account, works=stated, at=at) if stated else []
    for place, (outcome, _) in enumerate(lacking):
        outcome.asked = _asked_in_cwr(outcome, _Kind.REGISTRATION)
        if not answers or must_wait(given := answers[place]):
            continue
        outcome.asked.answer = given
        _supply(outcome, given.iswc)
        for fault in given.faults[:1]:
            outcome.warn(f"No ISWC was allocated. {fault.problem}", fault.fix)


def record(submission: Submission, outcomes: Sequence[Outcome], *, again: bool = False) -> None:
    """Once the results are stored. Staff's decisions have transactions judged `again`."""
    for each in outcomes if submission.version == V30 else ():
        if not each.asked and each.raw.record_type == "ISR" and each.status is Status.REJECTED:
            each.asked = _asked_in_cwr(each, _Kind.ALLOCATE)
    asking = [(outcome, outcome.asked) for outcome in outcomes if outcome.asked]
    if submission.check_only or not asking:
        return
    if again:
        IswcRequest.objects.filter(result__in=[each.result_id for each, _ in asking]).delete()
    around = (
        [f for f in file_findings(submission) if f.severity is ER] if submission.is_rejected else []
    )
    record_requests(
        submission,
        [
            (o.result_id, asked, around or [f for f in o.verdict.findings if f.severity is TR])
            for o, asked in asking
        ],
    )
