"""Edits that a publisher is spared until a day."""

import django_filters
from django.contrib import admin, messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cwrportal.staff import cells, filters
from cwrportal.staff.acting import BulkAction, Form
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.staff.site import site
from cwrportal.templatetags import cwr
from cwrportal.web.display.codes import glossed
from cwrportal.web.tenancy import MemberRequest
from ingest.edits.catalogue import rule_of
from ingest.review import decisions
from ingest.review.models import StandingWaiver
from works.local import writing

_STATES = {
    "in-force": gettext_lazy("In force"),
    "run-out": gettext_lazy("Run out"),
    "revoked": gettext_lazy("Revoked"),
}


def _in_state(rows: Rows, name: str, state: str) -> Rows:
    if state == "revoked":
        return rows.filter(revoked_at__isnull=False)
    lasts = Q(until__gte=timezone.localdate())
    return rows.filter(lasts if state == "in-force" else ~lasts, revoked_at=None)


def _state_of(waiver: StandingWaiver) -> str:
    if waiver.revoked_at:
        return "revoked"
    return "in-force" if waiver.until >= timezone.localdate() else "run-out"


class WaiverFilters(filters.Filters):
    hint = gettext_lazy("Edit or reason")
    publisher = filters.publisher(field_name="account")
    edit = django_filters.CharFilter(
        label=gettext_lazy("Edit"), lookup_expr="iexact", max_length=20
    )
    state = filters.choice(gettext_lazy("State"), list(_STATES.items()), method=_in_state)

    def search(self, rows: Rows, words: str) -> Rows:
        return rows.filter(Q(edit__icontains=words) | Q(reason__icontains=words))


class Waivers(Screen):
    slug, title = "standing-waivers", gettext_lazy("Standing waivers")
    when_empty = gettext_lazy(
        "To spare a publisher an edit for a while, waive one of its edit failures and give a date."
    )
    filters = WaiverFilters
    list_display = ("waived", "publisher", "lasts", "given")
    bulk_actions = (BulkAction(gettext_lazy("Revoke"), "admin:ingest_standingwaiver_revoke"),)

    def get_queryset(self, request: HttpRequest) -> Rows:
        return StandingWaiver.objects.select_related("account__publisher", "account__society", "by")

    def is_selectable(self, row: StandingWaiver) -> bool:
        return _state_of(row) == "in-force"

    @admin.display(description=gettext_lazy("Edit"))
    def waived(self, waiver: StandingWaiver) -> str:
        rule = glossed(rule_of(waiver.edit) or "") or _("An edit that the society added.")
        return cells.with_note(cells.identifier(waiver.edit), rule)

    @admin.display(description=gettext_lazy("Publisher"))
    def publisher(self, waiver: StandingWaiver) -> str:
        return cells.link(waiver.account)

    @admin.display(description=gettext_lazy("State"))
    def lasts(self, waiver: StandingWaiver) -> str:
        state = _state_of(waiver)
        badge = cwr.badge(str(_STATES[state]), "good" if state == "in-force" else "quiet")
        day = writing.short_day(waiver.revoked_at or waiver.until)
        return cells.with_note(
            cells.badge(badge),
            _("On %(day)s") % {"day": day}
            if waiver.revoked_at
            else _("Until %(day)s") % {"day": day},
        )

    @admin.display(description=gettext_lazy("Reason"))
    def given(self, waiver: StandingWaiver) -> str:
        day = writing.short_day(waiver.created_at)
        return cells.with_note(waiver.reason, f"{waiver.by}, {day}")

    def get_urls(self) -> list[URLPattern]:
        return [*super().get_urls(), self.post_route("revoke/", self.revoke, "revoke")]

    def revoke(self, request: MemberRequest) -> HttpResponseBase:
        selection = self.selection(request)
        waivers = _in_state(selection.rows, "state", "in-force")
        if "confirmed" not in request.POST and (total := waivers.count()):
            return site.page(
                request,
                "staff/review/revoke.html",
                title=ngettext(
                    "Revoke %(count)s standing waiver", "Revoke %(count)s standing waivers", total
                )
                % {"count": writing.number(total)},
                trail=[(self.title, selection.list_url)],
                form=Form(),
                selection=selection,
                waivers=waivers.order_by("-pk")[: self.list_per_page],
                more=max(total - self.list_per_page, 0),
            )
        total = decisions.revoke_waivers(waivers=waivers, by=request.membership, at=timezone.now())
        messages.success(
            request,
            ngettext(
                "Revoked %(count)s standing waiver.", "Revoked %(count)s standing waivers.", total
            )
            % {"count": writing.number(total)},
        )
        return redirect(selection.list_url)
