"""Keeps what each transaction asked of the agency, and its answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ingest.edits.findings import Finding
from ingest.iswc.models import IswcRequest
from ingest.uploads.models import Submission
from works.db.bulk import insert_rows
from works.domain.iswc import Request
from works.domain.iswc_errors import Error
from works.registration.agency.desk import Answer, Result

_Outcome = IswcRequest.Outcome
_BUSINESS = {error.edit for error in Error if not error.is_technical}
ANSWER_COLUMNS = ("outcome", "iswc", "work", "case", "edit", "message")


@dataclass(slots=True)
class Asked:
    kind: str
    reference: int
    work_code: str
    title: str
    request: Request | None = None  # Once it has passed its edits.
    answer: Answer | None = None  # A registration that waits has none.


def answer_columns(answer: Answer, *, is_unasked: bool = False) -> tuple[Any, ...]:
    """As in ANSWER_COLUMNS."""
    edit = answer.faults[0].error.edit if answer.faults else ""
    outcome = answer.result.value
    if answer.result is Result.REJECTED:
        outcome = _Outcome.PASSED_OVER.value if is_unasked else _rejection(edit)
    message = " ".join(each.problem for each in answer.faults)
    return outcome, answer.iswc, answer.work_id, answer.case_id, edit, message


def _rejection(edit: str) -> str:
    return (_Outcome.BUSINESS if edit in _BUSINESS else _Outcome.TECHNICAL).value


def _columns(asked: Asked, rejections: Sequence[Finding]) -> tuple[Any, ...]:
    is_unasked = asked.kind == IswcRequest.Kind.REGISTRATION
    if asked.answer:
        return answer_columns(asked.answer, is_unasked=is_unasked)
    if is_unasked:
        return _Outcome.WAITING.value, "", None, None, "", ""
    edit, message = next(((each.edit, each.problem) for each in rejections), ("", ""))
    return _rejection(edit), "", None, None, edit, message


def record_requests(
    submission: Submission, requests: Sequence[tuple[int, Asked, Sequence[Finding]]]
) -> None:
    """Each comes with its result's id, and with what rejected it before the agency saw it."""
    rows = [
        (
            *(pk, str(asked.kind), asked.reference, asked.work_code, asked.title),
            bool(asked.answer and asked.answer.opened_case),
            *_columns(asked, why),
        )
        for pk, asked, why in requests
    ]
    insert_rows(
        IswcRequest,
        ("result", "kind", "reference", "work_code", "title", "opened_case", *ANSWER_COLUMNS),
        rows,
        society=submission.sent_to_id,
        account=submission.account_id,
        submission=submission.pk,
        received_at=submission.received_at,
    )
