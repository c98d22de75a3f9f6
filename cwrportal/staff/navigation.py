"""The sidebar. A new screen adds a line here. Icons are Material Symbols, which Unfold carries."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import reverse

from cwrportal.web.notifications.counting import unread_count
from cwrportal.web.tenancy import membership_of


class Entry(NamedTuple):
    title: str
    icon: str
    route: str
    for_admins: bool = False
    badge: Callable[[HttpRequest], str] | None = None


SIDEBAR = {
    "": [
        Entry("Overview", "space_dashboard", "admin:index"),
        Entry("Notifications", "notifications", "admin:notifications", badge=unread_count),
    ],
    "Intake": [
        Entry("Submissions", "inbox", "admin:ingest_submission_changelist"),
        Entry("Transactions", "receipt_long", "admin:ingest_transactionresult_changelist"),
    ],
    "Review": [
        Entry("Review queue", "rule", "admin:ingest_editfailure_changelist"),
        Entry("Conflicts", "gavel", "admin:works_conflict_changelist"),
        Entry("Possible duplicates", "join", "admin:works_duplicate_changelist"),
        Entry("Standing waivers", "verified", "admin:ingest_standingwaiver_changelist"),
        Entry("Agreements", "contract", "admin:works_agreement_changelist"),
    ],
    "Registry": [
        Entry("Works", "library_music", "admin:works_work_changelist"),
        Entry("Publishers", "domain", "admin:works_account_changelist"),
        Entry("Interested parties", "groups", "admin:works_listedparty_changelist"),
    ],
    "ISWC agency": [
        Entry("ISWCs", "tag", "admin:works_numberedwork_changelist"),
        Entry("ISWC requests", "move_to_inbox", "admin:ingest_iswcrequest_changelist"),
        Entry("ISWC cases", "help", "admin:works_iswccase_changelist"),
        Entry("ISWC reports", "bar_chart", "admin:iswc_reports"),
        Entry("ISWC settings", "pin", "admin:iswc_settings"),
    ],
    "Society": [
        Entry("Edits", "tune", "admin:edits"),
        Entry("Settings", "settings", "admin:settings"),
        Entry("Members", "group", "admin:members"),
        Entry("API tokens", "key", "admin:tokens"),
        Entry("Webhooks", "webhook", "admin:webhooks", for_admins=True),
        Entry("Audit log", "history", "admin:works_auditentry_changelist"),
        Entry("Export all data", "download", "admin:archives", for_admins=True),
    ],
}


def _badge(entry: Entry, request: HttpRequest) -> dict[str, str]:
    text = entry.badge(request) if entry.badge else ""
    return {"badge": text, "badge_variant": "primary"} if text else {}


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
