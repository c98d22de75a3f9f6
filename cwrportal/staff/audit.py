"""Who changed what in the society, and when."""

from typing import Any

import django_filters
from django.contrib import admin
from django.db.models import Q
from django.http import HttpRequest
from django.utils.html import format_html, format_html_join
from django.utils.text import capfirst

from cwrportal.staff import cells, filters
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from ingest.formats.cwr.fields import field_label
from works.agreements.models import Agreement
from works.audit.models import AuditEntry
from works.conflicts.models import Conflict
from works.registry.models import Duplicate
from works.tenants.models import Account, Membership, User

OPERATOR = "The operator"
SUBJECTS = {  # By the model's name.
    "account": "Publisher's account",
    "action": "Review",
    "addededit": "Added edit",
    "agreement": "Agreement",
    "conflict": "Conflict",
    "duplicate": "Possible duplicate",
    "editsetting": "Edit setting",
    "membership": "Membership",
    "partylist": "List of parties",
    "policy": "Conflict settings",
    "regrouping": "Merge or split",
    "sender": "Sender",
    "society": "Society",
    "standingwaiver": "Standing waiver",
    "user": "User",
}
_WITH_PAGES = {
    "account": Account,
    "agreement": Agreement,
    "conflict": Conflict,
    "duplicate": Duplicate,
}
_LABELS = {
    "may_request_iswcs": "May request ISWCs",
    "first_iswc": "First ISWC of the block",
    "last_iswc": "Last ISWC of the block",
}


def _in_words(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(_in_words, value)) or "none"
    return "blank" if value in (None, "") else str(value)


def changes_in(entry: AuditEntry) -> list[str]:
    if entry.subject_type == "agreement":  # Its page words the terms of every version.
        return []
    before, after = entry.before or {}, entry.after or {}
    changes = []
    for name in before | after:
        label, new = _LABELS.get(name) or field_label(name), _in_words(after.get(name))
        if name not in before:
            changes.append(f"{label}: {new}")
        elif before[name] != after.get(name):
            changes.append(f"{label}: from {_in_words(before[name])} to {new}")
    return changes


def _staff(request: HttpRequest) -> Rows:
    return User.objects.filter(pk__in=Membership.objects.values("user")).order_by("name", "email")


class AuditFilters(filters.Filters):
    hint = "Action, name or reason"
    by = django_filters.ModelChoiceFilter(
        label="Who", queryset=_staff, empty_label="Anyone", null_label=OPERATOR
    )
    about = filters.choice("About", list(SUBJECTS.items()), field_name="subject_type")
    since = filters.Day("at", label="From")
    until = filters.Day("at", label="To", is_last=True)

    def search(self, rows: Rows, words: str) -> Rows:
        return rows.filter(
            Q(action__icontains=words) | Q(subject__icontains=words) | Q(reason__icontains=words)
        )


class AuditLog(Screen):
    slug, title = "audit-log", "Audit log"
    when_empty = "Changes to the society's accounts, staff and settings are recorded here."
    filters = AuditFilters
    list_display = ("when", "who", "what", "details")

    def get_queryset(self, request: HttpRequest) -> Rows:
        return AuditEntry.objects.select_related("by")

    def when(self, entry: AuditEntry) -> str:
        return cells.moment(entry.at)

    def who(self, entry: AuditEntry) -> str:
        return str(entry.by or OPERATOR)

    def what(self, entry: AuditEntry) -> str:
        kind = SUBJECTS.get(entry.subject_type) or capfirst(entry.subject_type)
        done = entry.action.removeprefix(f"{kind.lower()} ").removeprefix("edit failure: ")
        action = format_html('<b class="cwr-strong">{}: {}</b>', kind, done)
        if model := _WITH_PAGES.get(entry.subject_type):
            return cells.with_note(action, cells.link(model(pk=entry.subject_id), entry.subject))
        return cells.with_note(action, entry.subject)

    @admin.display(description="Changes")
    def details(self, entry: AuditEntry) -> str:
        lines = [*changes_in(entry), *([f"Reason: {entry.reason}"] if entry.reason else [])]
        return (
            cells.stacked(format_html_join("", "<span>{}</span>", zip(lines)), "") if lines else ""
        )
