"""The queue of works that may be one, and staff's answer to each pair."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils import timezone
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells
from cwrportal.staff.acting import problems_on
from cwrportal.staff.duplicates.comparison import compare
from cwrportal.staff.duplicates.filters import STATES, DuplicateFilters
from cwrportal.staff.duplicates.forms import ReasonForm
from cwrportal.staff.duplicates.outcomes import in_words, merge_foreseen, report_merge
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.templatetags import cwr
from cwrportal.web.claims import claims_by_work
from cwrportal.web.tenancy import MemberRequest
from works.audit.models import AuditEntry
from works.registration.regrouping import mark_different, merge_duplicate
from works.registry import selectors
from works.registry.models import Duplicate, Work

State = Duplicate.State
_TONES: dict[str, str] = {State.OPEN: "warn", State.MERGED: "good", State.DIFFERENT: "info"}


def _described(work: Any, name: str) -> str:
    claims = work.listed_claims
    credits = Truncator(next((claim.version.credits for claim in claims), "")).chars(70)
    publishers = ", ".join(dict.fromkeys(str(claim.account) for claim in claims))
    first = cells.with_note(name, credits)
    return cells.with_note(first, " · ".join(filter(None, [work.number, publishers])))


class Duplicates(Screen):
    slug, title = "duplicates", gettext_lazy("Possible duplicates")
    when_empty = gettext_lazy(
        "No pair awaits a decision. One appears here when a work is like another, but "
        "not enough to be joined to it. To see those already decided, choose a state "
        "above."
    )
    filters = DuplicateFilters
    is_queue = True
    order = ("-score", "pk")
    list_display = ("newer_work", "older_work", "alike", "standing")
    page_template = "staff/duplicates/pair.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return selectors.duplicates()

    def complete(self, rows: Sequence[Any]) -> None:
        works = [work for pair in rows for work in (pair.newer, pair.older)]
        claims = claims_by_work(work.pk for work in works)
        for work in works:
            work.listed_claims = claims[work.pk]

    @admin.display(description=gettext_lazy("Work"))
    def newer_work(self, pair: Any) -> str:
        return _described(pair.newer, cells.link_in_queue(pair, str(pair.newer)))

    @admin.display(description=gettext_lazy("May be the same as"))
    def older_work(self, pair: Duplicate) -> str:
        return _described(pair.older, format_html('<b class="cwr-strong">{}</b>', pair.older))

    @admin.display(description=gettext_lazy("Likeness"))
    def alike(self, pair: Duplicate) -> str:
        if not pair.likeness:
            return cells.with_note(_("Staff split one from the other"), "")
        return cells.with_note(
            pair.get_likeness_display(), _("Score %(score)s") % {"score": pair.score}
        )

    @admin.display(description=gettext_lazy("State"))
    def standing(self, pair: Duplicate) -> str:
        return cells.with_note(_badge(pair), cells.moment(pair.created_at))

    def about(self, request: HttpRequest, row: Duplicate) -> dict[str, Any]:
        place = self.place_of(request, row)
        context = {
            "trail": [(self.title, self.list_url + place.query)],
            "pair": row,
            "state": _badge(row),
            "compared": compare(row.newer, row.older),
            **place.links(),
        }
        if row.state == State.OPEN:
            return context | merge_foreseen(row.newer, row.older) | {"form": ReasonForm()}
        both: set[Work] = {row.newer, row.older}
        regroupings = selectors.regroupings_of(row.newer)
        logged = AuditEntry.objects.filter(subject_type="duplicate", subject_id=row.pk)
        return context | {
            "regroupings": in_words(
                each for each in regroupings if {each.source, each.target} == both
            ),
            "marked": logged.select_related("by").last() if row.state == State.DIFFERENT else None,
            "absorbed": [
                (work, selectors.survivor_of(work))
                for work in (row.older, row.newer)
                if work.merged_into_id
            ],
        }

    def get_urls(self) -> list[URLPattern]:
        return [
            *super().get_urls(),
            self.post_route("<int:pk>/merge/", self.merge, "merge"),
            self.post_route("<int:pk>/different/", self.different, "different"),
        ]

    def merge(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        row, form = self.row(request, pk), ReasonForm(request.POST)
        if form.is_valid():
            with problems_on(form):
                merge = merge_duplicate(
                    duplicate=row, by=request.membership, at=timezone.now(), **form.cleaned_data
                )
                report_merge(request, merge)
                return self.place_of(request, row).onwards()
        return self.page_view(request, pk, form=form)

    def different(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        row, form = self.row(request, pk), ReasonForm(request.POST)
        if form.is_valid():
            with problems_on(form):
                mark_different(duplicate=row, by=request.membership, **form.cleaned_data)
                said = _("%(older)s and %(newer)s are marked as different works.") % {
                    "older": row.older.number,
                    "newer": row.newer.number,
                }
                messages.success(request, said)
                return self.place_of(request, row).onwards()
        return self.page_view(request, pk, form=form)


def _badge(pair: Duplicate) -> str:
    return cells.badge(cwr.badge(str(STATES[pair.state]), _TONES.get(pair.state, "quiet")))
