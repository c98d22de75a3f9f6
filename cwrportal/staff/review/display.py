"""How a failure, and what followed it, is shown."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from cwrportal.web.display.outcomes import Badge
from ingest.edits.inspection import Inspection
from ingest.edits.policy import Mode
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.to_domain import to_agreement, to_work_for
from ingest.replies.models import LaterAnswer
from ingest.review.models import EditFailure
from ingest.review.recording import SYSTEM_FAULT
from ingest.uploads.models import TransactionResult

State = EditFailure.State


def badge_of(failure: EditFailure) -> Badge:
    undecided = _("Held for staff") if failure.mode == Mode.HOLD else _("Rejected by the edit")
    return {
        State.OPEN: Badge(undecided, "warn"),
        State.ASKED: Badge(_("Publisher asked"), "info"),
        State.ANSWERED: Badge(_("Publisher replied"), "busy"),
        State.WAIVED: Badge(_("Waived"), "good"),
        State.REJECTED: Badge(_("Rejected by staff"), "bad"),
        State.CLEARED: Badge(_("Passed when checked again"), "good"),
        State.SUPERSEDED: Badge(_("Superseded"), "quiet"),
    }[State(failure.state)]


def shown(failures: Iterable[EditFailure]) -> list[tuple[EditFailure, Badge]]:
    return [(failure, badge_of(failure)) for failure in failures]


def later_answers(result: TransactionResult) -> list[LaterAnswer]:
    return list(result.later_answers.select_related("reply").order_by("pk"))


def contents_of(failure: EditFailure, raw: RawTransaction) -> dict[str, Any]:
    """The work or agreement as the standard edits leave it. It need not be registered."""
    if failure.edit == SYSTEM_FAULT:  # Reading it may be what failed.
        return {}
    inspection = Inspection(raw, settings.LIMITS)
    if inspection.run_file_edits().rejected_by:
        return {}
    if raw.record_type == "AGR":
        return {"sent_terms": to_agreement(inspection.transaction)}
    return {"work": to_work_for(failure.account.society.code, inspection.transaction)}
