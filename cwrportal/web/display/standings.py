"""Where a work stands with a society, in a few words."""

from datetime import datetime
from typing import NamedTuple

from django.utils import timezone
from django.utils.dateformat import format as format_date

from cwrportal.web.display.outcomes import Badge
from works.standings.models import OUTCOMES, Outcome, Standing, status_label
from works.standings.selectors import PATIENCE

_TONES: dict[str, str] = {
    Outcome.REGISTERED: "good",
    Outcome.PENDING: "busy",
    Outcome.IN_CONFLICT: "warn",
    Outcome.REJECTED: "bad",
}
_NO_REASON: dict[str, str] = {
    Outcome.REJECTED: "The society gave no reason.",
    Outcome.PENDING: "A final answer is to follow.",
    Outcome.IN_CONFLICT: "Another claim overlaps yours.",
}


class Cell(NamedTuple):
    standing: Standing
    badge: Badge
    reason: str


def badge_of_code(status: str, is_v30: bool) -> Badge:
    return Badge(
        status_label(status, is_v30), _TONES.get(OUTCOMES.get(status, ""), "quiet"), status
    )


def badge_of_answer(standing: Standing) -> Badge:
    is_the_code = standing.outcome == OUTCOMES.get(standing.status)
    tone = _TONES.get(standing.outcome, "quiet")
    if tone == "good" and standing.status not in ("AS", "SR"):
        tone = "info"
    return Badge(standing.label, tone, standing.status if is_the_code else "")


def cell_of(standing: Standing, at: datetime) -> Cell:
    if not (standing.is_awaited and standing.sent_at):
        reason = standing.reason or _NO_REASON.get(standing.outcome, "")
        return Cell(standing, badge_of_answer(standing), reason)
    reason = f"Sent on {format_date(timezone.localtime(standing.sent_at), 'j F Y')}."
    if standing.status:
        reason += f" Before that: {standing.label.lower()}."
    if (waited := at - standing.sent_at) >= PATIENCE:
        return Cell(standing, Badge(f"No answer for {waited.days:,} days", "warn"), reason)
    return Cell(standing, Badge("Awaiting an answer", "busy"), reason)
