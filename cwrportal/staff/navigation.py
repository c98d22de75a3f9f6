"""The sidebar. A new screen adds a line here. Icons are Material Symbols, which Unfold carries."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cwrportal.staff.dashboard import queues
from cwrportal.web.notifications.counting import unread_count
from cwrportal.web.tenancy import membership_of


class Entry(NamedTuple):
    title: StrOrPromise
    icon: str
    route: str
    for_admins: bool = False
    badge: Callable[[HttpRequest], str] | None = None


def _of_queue(queue: queues.Queue, icon: str) -> Entry:
    return Entry(queue.title, icon, queue.route, badge=partial(queues.waiting_in, queue))


SIDEBAR = {
    "": [
        Entry(_("Overview"), "space_dashboard", "admin:index"),
        Entry(_("Notifications"), "notifications", "admin:notifications", badge=unread_count),
    ],
    _("To decide"): [
        _of_queue(queues.FAILURES, "rule"),
        _of_queue(queues.DUPLICATES, "join"),
        _of_queue(queues.CONFLICTS, "gavel"),
    ],
    _("Look up"): [
        Entry(_("Files"), "inbox", "admin:ingest_submission_changelist"),
        Entry(_("Transactions"), "receipt_long", "admin:ingest_transactionresult_changelist"),
        Entry(_("Works"), "library_music", "admin:works_work_changelist"),
        Entry(_("Agreements"), "contract", "admin:works_agreement_changelist"),
        Entry(_("Publishers"), "domain", "admin:works_account_changelist"),
        Entry(_("Interested parties"), "groups", "admin:works_listedparty_changelist"),
    ],
    _("ISWC agency"): [
        Entry(_("ISWCs"), "tag", "admin:works_numberedwork_changelist"),
        Entry(_("ISWC requests"), "move_to_inbox", "admin:ingest_iswcrequest_changelist"),
        Entry(_("ISWC cases"), "help", "admin:works_iswccase_changelist"),
        Entry(_("ISWC reports"), "bar_chart", "admin:iswc_reports"),
        Entry(_("ISWC settings"), "pin", "admin:iswc_settings"),
    ],
    _("Your society"): [
        Entry(_("Edits"), "tune", "admin:edits"),
        Entry(_("Standing waivers"), "verified", "admin:ingest_standingwaiver_changelist"),
        Entry(_("Settings"), "settings", "admin:settings"),
        Entry(_("Members"), "group", "admin:members"),
        Entry(_("API tokens"), "key", "admin:tokens"),
        Entry(_("Webhooks"), "webhook", "admin:webhooks", for_admins=True),
        Entry(_("Audit log"), "history", "admin:works_auditentry_changelist"),
        Entry(_("Export all data"), "download", "admin:archives", for_admins=True),
    ],
}


def _badge(entry: Entry, request: HttpRequest) -> dict[str, str]:
    text = entry.badge(request) if entry.badge else ""
    return {"badge": text} if text else {}


def sidebar(request: HttpRequest) -> list[dict[str, Any]]:
    """In Unfold's shape."""
    is_admin = bool((member := membership_of(request)) and member.is_admin)
    return [
        {
            "title": heading,
            "items": [
                {"title": e.title, "icon": e.icon, "link": reverse(e.route)} | _badge(e, request)
                for e in entries
                if is_admin or not e.for_admins
            ],
        }
        for heading, entries in SIDEBAR.items()
    ]
