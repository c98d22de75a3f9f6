"""Answering requests for ISWCs. Each `society` must come from `lock_registry`."""

from collections.abc import Sequence
from datetime import datetime

from django_scopes import scopes_disabled

from works.domain.iswc import Request
from works.domain.iswc_errors import Error
from works.domain.plain import to_plain
from works.domain.work import Work
from works.iswc.models import IswcCase
from works.registration.agency.desk import Answer, Desk, Result
from works.registration.ledger import Ledger
from works.tenants.models import Account, Society


@scopes_disabled()  # Matching reads every account of the society.
def answer_requests(
    *, society: Society, account: Account, requests: Sequence[Request], at: datetime
) -> list[Answer]:
    desk = Desk(Ledger(society, None, at), account, requests)
    answers = list(map(desk.answer, requests, desk.sought))
    desk.save()
    return [
        _referred(account, request, answer, at) if answer.result is Result.HELD else answer
        for request, answer in zip(requests, answers, strict=True)
    ]


def _referred(account: Account, request: Request, answer: Answer, at: datetime) -> Answer:
    """Asking again opens no second case."""
    about = {
        "account": account,
        "work_code": request.work.submitter_work_number,
        "title": request.work.title,
        "kind": IswcCase.Kind.SEVERAL,
    }
    for case in IswcCase.objects.filter(**about, closed_at=None):
        if (case.allocates, case.candidates) == (request.allocates, list(answer.candidates)):
            return answer._replace(case_id=case.pk)
    case = IswcCase.objects.create(
        **about,
        society_id=account.society_id,
        request=to_plain(request),
        candidates=list(answer.candidates),
        opened_at=at,
    )
    return answer._replace(case_id=case.pk, opened_case=True)


@scopes_disabled()
def number_claims(
    *, society: Society, account: Account, works: Sequence[Work], at: datetime
) -> list[Answer]:
    """Allocation within registration, for works that the account has registered."""
    requests = [Request(work=work) for work in works]
    desk = Desk(Ledger(society, None, at), account, requests)
    answers = list(map(desk.answer_claim, requests, desk.sought))
    desk.save()
    return answers


def must_wait(answer: Answer) -> bool:
    """Whether a registered work will get its ISWC once staff have acted."""
    return any(each.error in (Error.REFERRED, Error.NO_BLOCK) for each in answer.faults)
