"""What the pages about edits and settings share."""

from operator import attrgetter
from typing import NamedTuple

from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from ingest.edits.policy import Mode
from ingest.review import queue
from ingest.review.preview import DAYS, MOST_TRANSACTIONS, Effect, Preview
from works.domain.territories import territories
from works.local import writing
from works.tenants.models import Society

MODES = [(mode.value, mode.label) for mode in Mode]


class Change(NamedTuple):
    id: str  # Blank for a new edit.
    rule: str
    before: Mode | None
    after: Mode
    effect: Effect
    as_it_stands: Effect | None = None  # Of an edit that is being rewritten.

    @property
    def outcome(self) -> str:
        failing = self.effect.transactions
        match self.after:
            case Mode.REJECT:
                return ngettext(
                    "%(count)s fails it, and would have been rejected, or have lost the part at fault.",
                    "%(count)s fail it, and would have been rejected, or have lost the part at fault.",
                    failing,
                ) % {"count": writing.number(failing)}
            case Mode.HOLD:
                return ngettext(
                    "%(count)s fails it, and would have been held for staff.",
                    "%(count)s fail it, and would have been held for staff.",
                    failing,
                ) % {"count": writing.number(failing)}
            case Mode.WARN:
                return ngettext(
                    "%(count)s fails it, and would have had a warning, and gone on.",
                    "%(count)s fail it, and would have had a warning, and gone on.",
                    failing,
                ) % {"count": writing.number(failing)}
        return ngettext(
            "%(count)s fails it, and would have gone on with no finding.",
            "%(count)s fail it, and would have gone on with no finding.",
            failing,
        ) % {"count": writing.number(failing)}


def society_of(request: MemberRequest) -> Society:
    return Society.objects.get(pk=request.membership.tenant_id)


def territory_choices() -> list[tuple[str, str]]:
    return [(t.code, t.name) for t in sorted(territories().values(), key=attrgetter("name"))]


def preview_page(
    request: MemberRequest,
    preview: Preview,
    changes: list[Change],
    posted: dict[str, str],
    *,
    can_go_back: bool = False,
) -> HttpResponseBase:
    """Saving sends `posted` to the same address again, with `save`."""
    return site.page(
        request,
        "staff/edits/preview.html",
        title=_("Before you save"),
        trail=[(_("Edits"), reverse("admin:edits"))],
        preview=preview,
        changes=changes,
        posted=list(posted.items()),
        can_go_back=can_go_back,
        days=DAYS,
        is_sample=preview.examined >= MOST_TRANSACTIONS,
        in_queue=sum(queue.open_counts(change.id for change in changes).values()),
    )
