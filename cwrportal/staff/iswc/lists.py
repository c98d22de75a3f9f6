"""The requests that the agency has had, and the ISWCs that the society knows."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.contrib import admin
from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells, filters
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.staff.works.filters import works_matching
from cwrportal.templatetags import cwr
from ingest.iswc.models import IswcRequest
from ingest.iswc.reports import TIMINGS, midnight, with_timing
from works.db.text_index import mentioning
from works.domain.identifiers import printed_iswc
from works.domain.names import normalised
from works.iswc import numbered
from works.iswc.selectors import work_with

_Outcome = IswcRequest.Outcome
TONES: dict[str, str] = {
    _Outcome.ALLOCATED: "good",
    _Outcome.VERIFIED: "info",
    _Outcome.HELD: "busy",
    _Outcome.WAITING: "busy",
    _Outcome.TECHNICAL: "warn",
    _Outcome.BUSINESS: "bad",
    _Outcome.PASSED_OVER: "quiet",
}


def _link(route: str, pk: int, text: object) -> str:
    return cells.link_to(reverse(route, args=[pk]), text)


class RequestFilters(filters.Filters):
    hint = gettext_lazy("Title, work code or ISWC")
    publisher = filters.publisher(field_name="account")
    kind = filters.choice(gettext_lazy("Kind"), IswcRequest.Kind.choices)
    outcome = filters.choice(gettext_lazy("Outcome"), _Outcome.choices)
    timing = filters.choice(gettext_lazy("Answered"), list(TIMINGS.items()), method="with_timing")
    since = filters.Day("received_at", label=gettext_lazy("Received from"))
    until = filters.Day("received_at", label=gettext_lazy("Received to"), is_last=True)

    def search(self, rows: Rows, words: str) -> Rows:
        return mentioning(rows, words, normalised(words)).filter(
            Q(title__icontains=words) | Q(work_code=words) | Q(iswc=normalised(words))
        )

    def with_timing(self, rows: Rows, name: str, value: str) -> Rows:
        return with_timing(rows, value, self.request.membership.tenant_id)


class Requests(Screen):
    slug, title = "iswc-requests", gettext_lazy("ISWC requests")
    when_empty = gettext_lazy(
        "Each request for an ISWC appears here with its answer. Under ISWC settings, set "
        "your block and say which publishers may ask."
    )
    filters = RequestFilters
    order = ("-received_at", "-pk")
    list_display = ("work_asked_about", "asked_by", "told", "answer")

    def get_queryset(self, request: HttpRequest) -> Rows:
        return IswcRequest.objects.select_related("account__publisher")

    @admin.display(description=gettext_lazy("Work"))
    def work_asked_about(self, row: IswcRequest) -> str:
        title = _link(
            "admin:ingest_transactionresult_change", row.result_id, str(row) or _("No title")
        )
        return cells.with_note(title, f"{row.get_kind_display()} · {row.work_code}")

    @admin.display(description=gettext_lazy("Asked by"))
    def asked_by(self, row: IswcRequest) -> str:
        return cells.with_note(cells.link(row.account), cells.moment(row.received_at))

    @admin.display(description=gettext_lazy("Outcome"))
    def told(self, row: IswcRequest) -> str:
        badge = cells.badge(cwr.badge(row.get_outcome_display(), TONES[row.outcome]))
        case = (
            _link("admin:works_iswccase_change", row.case_id, _("See the case"))
            if row.case_id
            else ""
        )
        return cells.with_note(badge, case)

    @admin.display(description=gettext_lazy("Answer"))
    def answer(self, row: IswcRequest) -> str:
        if row.work_id:
            return _link("admin:works_work_change", row.work_id, printed_iswc(row.iswc))
        return cells.with_note(cells.identifier(row.edit), Truncator(row.message).chars(140))


class NumberedFilters(filters.Filters):
    hint = gettext_lazy("Title, writer, IPI or any of a work's ISWCs")
    origin = filters.choice(gettext_lazy("Origin"), list(numbered.ORIGINS.items()))
    since = filters.Day("created_at", label=gettext_lazy("From"))
    until = filters.Day("created_at", label=gettext_lazy("To"), is_last=True)

    def filter_queryset(self, rows: Rows) -> Rows:
        """Which date counts depends on the origin, so the three are applied together."""
        words, origin, since, until = map(
            self.form.cleaned_data.get, ("q", "origin", "since", "until")
        )
        if origin or since or until:
            end = until and midnight(until + timedelta(1))
            rows = numbered.numbered_between(since and midnight(since), end, origin)
        if words and (work := work_with(self.request.membership.tenant_id, words)):
            return rows.filter(pk=work.pk)
        return works_matching(rows, words) if words else rows


class Numbered(Screen):
    slug, title = "iswcs", gettext_lazy("ISWCs")
    when_empty = gettext_lazy(
        "A work appears here once it has an ISWC, whether from you or from another agency."
    )
    filters = NumberedFilters
    order = ("-iswc",)
    list_display = ("work", "printed_iswc", "origin")

    def get_queryset(self, request: HttpRequest) -> Rows:
        return numbered.numbered_works()

    def complete(self, rows: Sequence[Any]) -> None:
        for work, about in zip(rows, numbered.with_metadata(rows), strict=True):
            work.about = about

    @admin.display(description=gettext_lazy("Work"))
    def work(self, work: Any) -> str:
        creators = ", ".join(str(w.identity) or w.ipi_name_number for w in work.about.writers)
        link = _link("admin:works_work_change", work.pk, work)
        return cells.with_note(link, Truncator(creators).chars(90))

    @admin.display(description=gettext_lazy("ISWC"))
    def printed_iswc(self, work: Any) -> str:
        others = ", ".join(map(printed_iswc, work.about.other_iswcs))
        return cells.with_note(
            cells.identifier(printed_iswc(work.iswc)),
            others and _("Also %(others)s") % {"others": others},
        )

    @admin.display(description=gettext_lazy("Origin"))
    def origin(self, work: Any) -> str:
        about = work.about
        origin = str(numbered.ORIGINS[about.origin])
        if about.allocation:
            origin = _("%(origin)s, for %(publisher)s") % {
                "origin": origin,
                "publisher": about.allocation.account,
            }
        return cells.with_note(origin, cells.moment(about.since))
