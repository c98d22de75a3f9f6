"""Staff's decisions on ISWCs."""

from datetime import datetime

from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.iswc.models import Description, IswcCase
from works.iswc.selectors import holders_of
from works.local.english import in_english
from works.registration.agency.desk import Desk, Result
from works.registration.ledger import Ledger
from works.registration.state import WorkState
from works.registry.acting import as_staff
from works.registry.models import Work
from works.registry.texts import checked_text
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Membership

_Decision = IswcCase.Decision


def decide_case(
    *,
    case: IswcCase,
    decision: str,
    work_id: int | None = None,
    reason: str = "",
    by: Membership,
    at: datetime,
) -> None:
    """`work_id` goes with SAME. The publisher is told a refusal's reason."""
    with as_staff(by, case.society_id) as society:
        case.refresh_from_db()
        if case.closed_at:
            raise AlreadyDecided(_("This case has already been decided."))
        if decision not in case.decisions:
            raise Invalid(
                decision=_("Choose one of: %(choices)s.") % {"choices": ", ".join(case.decisions)}
            )
        case.reason = checked_text(reason, "reason", required=decision == _Decision.REFUSE)
        case.decision, case.by_id, case.closed_at = decision, by.user_id, at
        ledger = Ledger(society, by.user_id, at)
        if case.claim:
            _decide_between_iswcs(ledger, case, case.claim.work_id)
        elif decision != _Decision.REFUSE:
            _answer(ledger, case, work_id)
        case.save()
        after = {"decision": in_english(_Decision(case.decision).label), "iswc": case.iswc}
        log_change(case, action="decided", tenant=society, by=by.user, after=after, reason=reason)


def _survivor(ledger: Ledger, work_id: int) -> WorkState:
    work = ledger.work(work_id)
    return _survivor(ledger, work.merged_into) if work.merged_into else work


def _answer(ledger: Ledger, case: IswcCase, work_id: int | None) -> None:
    request = case.asked
    desk = Desk(ledger, case.account, [request])
    (sought,), work = desk.sought, None
    offered = [_survivor(ledger, pk).id for pk in case.candidates]
    if case.decision == _Decision.SAME:
        if work_id is None or work_id not in {*offered, *case.candidates}:
            raise Invalid(work_id=_("Choose one of the works that match."))
        work = _survivor(ledger, work_id)
    elif own := desk.own_work(request, sought):
        raise Invalid(
            decision=_("The publisher's work code names %(number)s. Choose that work.")
            % {"number": own.number}
        )
    answer = desk.settle(request, sought, work)
    if not answer.work_id:
        raise Invalid(decision=" ".join(each.problem for each in answer.faults))
    if work:
        desk.remember(sought, work)
    else:
        desk.set_apart(answer.work_id, offered)
    desk.save()
    case.work_id, case.iswc = answer.work_id, answer.iswc
    case.is_allocated = answer.result is Result.ALLOCATED


def _decide_between_iswcs(ledger: Ledger, case: IswcCase, work_id: int) -> None:
    work, iswc = ledger.work(work_id), case.stated_iswc
    if case.decision == _Decision.PREFER:
        if (holder := holders_of(case.society_id, [iswc]).get(iswc, work.id)) != work.id:
            number = ledger.work(holder).number
            raise Invalid(
                decision=_("%(iswc)s names %(number)s. If the two are one work, merge them.")
                % {"iswc": iswc, "number": number}
            )
        desk = Desk(ledger, case.account, [case.asked])
        ledger.give_iswc(work, iswc)
        desk.describe(desk.sought[0], work, Description.Origin.ACCEPTED)
        desk.save()
    case.work_id, case.iswc = work.id, work.iswc or ""


def prefer_iswc(*, work: Work, iswc: str, by: Membership, at: datetime) -> None:
    """Of those that the Work answers to. The others go on naming it."""
    with as_staff(by, work.society_id) as society:
        ledger = Ledger(society, by.user_id, at)
        state = ledger.work(work.pk)
        if iswc not in state.iswcs:
            raise Invalid(iswc=_("Choose one of this work's own ISWCs."))
        before = {"iswc": state.iswc}
        ledger.keep_iswc(state)
        ledger.load_iswcs([iswc])
        ledger.give_iswc(state, iswc)
        ledger.save()
        work.iswc = iswc
        log_change(
            work, action="changed", tenant=society, by=by.user, before=before, after={"iswc": iswc}
        )
