"""Where a work stands with a society, in a few words."""

from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django_stubs_ext import StrOrPromise

from cwrportal.web.display.outcomes import Badge
from works.local.writing import day, number
from works.standings.models import OUTCOMES, Outcome, Standing, status_label
from works.standings.selectors import PATIENCE

_TONES: dict[str, str] = {
    Outcome.REGISTERED: "good",
    Outcome.PENDING: "busy",
    Outcome.IN_CONFLICT: "warn",
    Outcome.REJECTED: "bad",
}
_NO_REASON: dict[str, StrOrPromise] = {
    Outcome.REJECTED: gettext_lazy("The society gave no reason."),
    Outcome.PENDING: gettext_lazy("A final answer is to follow."),
    Outcome.IN_CONFLICT: gettext_lazy("Another claim overlaps yours."),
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
    elif standing.outcome == Outcome.PENDING and standing.result_id:
        tone = "warn"  # It is held here, and has the colour that it has on its file's page.
    return Badge(standing.label, tone, standing.status if is_the_code else "")


def cell_of(standing: Standing, at: datetime) -> Cell:
    if not (standing.is_awaited and standing.sent_at):
        reason = standing.reason or str(_NO_REASON.get(standing.outcome, ""))
        return Cell(standing, badge_of_answer(standing), reason)
    reason = _("Sent on %(day)s.") % {"day": day(standing.sent_at)}
    if standing.status:
        reason += " " + _("Before that: %(answer)s.") % {"answer": standing.label.lower()}
    if (waited := at - standing.sent_at) >= PATIENCE:
        said = ngettext("No answer for %(shown)s day", "No answer for %(shown)s days", waited.days)
        return Cell(standing, Badge(said % {"shown": number(waited.days)}, "warn"), reason)
    return Cell(standing, Badge(_("Awaiting an answer"), "busy"), reason)
