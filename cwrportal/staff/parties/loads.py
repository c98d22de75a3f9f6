"""Loading a list, and the history of loads."""

import io
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django_stubs_ext import StrOrPromise

from cwrportal.staff import acting, cells, filters
from cwrportal.staff.filters import Rows
from cwrportal.staff.parties.listed import Parties, in_use
from cwrportal.staff.screens import Screen
from cwrportal.staff.site import site
from cwrportal.templatetags import cwr
from cwrportal.web.downloads import stored_file
from cwrportal.web.tenancy import MemberRequest
from ingest.formats.sheet.parties import write_template
from ingest.parties.receiving import receive_list
from works.local import writing
from works.parties.models import PartyList

State = PartyList.State
_TONES: dict[str, str] = {State.CURRENT: "good", State.REFUSED: "bad", State.FAILED: "bad"}


class LoadFilters(filters.Filters):
    hint = gettext_lazy("The file's name")
    state = filters.choice(gettext_lazy("State"), State.choices)

    def search(self, rows: Rows, words: str) -> Rows:
        return rows.filter(name__icontains=words)


class LoadForm(acting.Form):
    file = forms.FileField(
        label=gettext_lazy("Your whole list"),
        help_text=gettext_lazy("A CSV file or a workbook (xlsx, xls or ods)."),
        allow_empty_file=True,  # The service says what to do about it.
        error_messages={"required": gettext_lazy("Choose the file that holds your list.")},
        widget=forms.FileInput(attrs={"accept": ".csv,.tsv,.txt,.xlsx,.xls,.ods"}),
    )


def _to_the_parties() -> tuple[StrOrPromise, str]:
    return Parties.title, reverse("admin:works_listedparty_changelist")


class Loads(Screen):
    slug, title = "party-lists", gettext_lazy("History of loads")
    when_empty = gettext_lazy(
        "Your society's admin can load its list of interested parties from a spreadsheet."
    )
    filters = LoadFilters
    list_display = ("file", "state_badge", "contents", "received")
    change_list_template = "staff/parties/history.html"
    page_template = "staff/parties/load.html"

    def get_urls(self) -> list[URLPattern]:
        return [
            *super().get_urls(),
            self.form_route("new/", self.new, "add", may=acting.CONFIGURE),
            self.route("template/", self.template, "template"),
            self.route("<int:pk>/file/", self.file_as_sent, "file"),
        ]

    def get_queryset(self, request: HttpRequest) -> Rows:
        return PartyList.objects.select_related("by").defer("problems")

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return super().changelist_view(request, {"trail": [_to_the_parties()]})

    @admin.display(description=gettext_lazy("File"))
    def file(self, load: PartyList) -> str:
        return cells.with_note(cells.link(load), load.by or "")

    @admin.display(description=gettext_lazy("State"))
    def state_badge(self, load: PartyList) -> str:
        return cells.badge(cwr.badge(load.get_state_display(), _TONES.get(load.state, "quiet")))

    @admin.display(description=gettext_lazy("Contents"))
    def contents(self, load: PartyList) -> str | None:
        if count := load.problem_count:
            return ngettext("%(count)s problem", "%(count)s problems", count) % {
                "count": writing.number(count)
            }
        count = load.row_count
        return (
            ngettext("%(count)s party", "%(count)s parties", count)
            % {"count": writing.number(count)}
            if count
            else None
        )

    @admin.display(description=gettext_lazy("Received"))
    def received(self, load: PartyList) -> str:
        return cells.moment(load.received_at)

    def about(self, request: HttpRequest, row: PartyList) -> dict[str, Any]:
        return {"load": row, "in_use": in_use(request), "trail": [_to_the_parties()]}

    def new(self, request: MemberRequest) -> HttpResponseBase:
        form = LoadForm(request.POST, request.FILES) if request.method == "POST" else LoadForm()
        if form.is_valid():
            with acting.problems_on(form):
                load = receive_list(**form.cleaned_data, by=request.membership, at=timezone.now())
                return redirect(cells.address_of(load))
        return site.page(
            request,
            "staff/parties/new.html",
            title=_("Load a list"),
            trail=[_to_the_parties()],
            form=form,
            in_use=in_use(request),
            most_rows=settings.PARTY_LIST_ROWS,
        )

    def template(self, request: HttpRequest) -> FileResponse:
        file = io.BytesIO()
        write_template(file)
        file.seek(0)
        return FileResponse(file, as_attachment=True, filename="interested-parties.xlsx")

    def file_as_sent(self, request: HttpRequest, pk: int) -> FileResponse:
        load = self.row(request, pk)
        return stored_file(load.path, load.name)
