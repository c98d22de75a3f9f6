"""The audit log's list."""

import django_filters
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from cwrportal.staff import cells, filters
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.web.display.audit import OPERATOR, SUBJECTS, author_of, details_of, heading_of
from works.agreements.models import Agreement
from works.audit.models import AuditEntry
from works.audit.selectors import matching
from works.conflicts.models import Conflict
from works.parties.models import PartyList
from works.registry.models import Duplicate
from works.tenants.models import Account, Membership, User

_WITH_PAGES = {
    "account": Account,
    "agreement": Agreement,
    "conflict": Conflict,
    "duplicate": Duplicate,
    "partylist": PartyList,
}
_LISTS = {
    "addededit": "admin:edits",
    "editsetting": "admin:edits",
    "policy": "admin:settings",
    "standingwaiver": "admin:ingest_standingwaiver_changelist",
}


def _address_of(entry: AuditEntry) -> str:
    if model := _WITH_PAGES.get(entry.subject_type):
        return cells.address_of(model(pk=entry.subject_id))
    if entry.subject_type == "action":
        return reverse("admin:ingest_editfailure_decision", args=[entry.subject_id])
    return reverse(_LISTS[entry.subject_type]) if entry.subject_type in _LISTS else ""


def _staff(request: HttpRequest) -> Rows:
    return User.objects.filter(pk__in=Membership.objects.values("user")).order_by("name", "email")


class AuditFilters(filters.Filters):
    hint = _("Action, name or reason")
    by = django_filters.ModelChoiceFilter(
        label=_("Who"), queryset=_staff, empty_label=_("Anyone"), null_label=OPERATOR
    )
    about = filters.choice(_("About"), list(SUBJECTS.items()), field_name="subject_type")
    since = filters.Day("at", label=_("From"))
    until = filters.Day("at", label=_("To"), is_last=True)

    def search(self, rows: Rows, words: str) -> Rows:
        return matching(rows, words)


class AuditLog(Screen):
    slug, title = "audit-log", _("Audit log")
    when_empty = _("Changes to the society's accounts, staff and settings are recorded here.")
    filters = AuditFilters
    list_display = ("when", "who", "what", "details")

    def get_queryset(self, request: HttpRequest) -> Rows:
        return AuditEntry.objects.select_related("by")

    @admin.display(description=_("When"))
    def when(self, entry: AuditEntry) -> str:
        return cells.moment(entry.at)

    @admin.display(description=_("Who"))
    def who(self, entry: AuditEntry) -> str:
        return author_of(entry)

    @admin.display(description=_("What"))
    def what(self, entry: AuditEntry) -> str:
        heading = format_html('<b class="cwr-strong">{}</b>', heading_of(entry))
        if address := _address_of(entry):
            return cells.with_note(heading, cells.link_to(address, entry.subject))
        return cells.with_note(heading, entry.subject)

    @admin.display(description=_("Details"))
    def details(self, entry: AuditEntry) -> str:
        lines = format_html_join("", "<span>{}</span>", zip(details_of(entry)))
        return cells.stacked(lines, "") if lines else ""
