"""The parties that a request for an ISWC treats in a way of their own."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cwrportal.staff import cells, filters
from cwrportal.staff.acting import CONFIGURE, BulkAction, Form, problems_on
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.staff.site import site
from cwrportal.web.refusals import posted
from cwrportal.web.tenancy import MemberRequest
from works.iswc import configuring
from works.iswc.models import SpecialParty
from works.local import writing

MOST_AT_ONCE = 500


class PartiesForm(Form):
    treatment = forms.ChoiceField(
        label=gettext_lazy("In a request for an ISWC"),
        choices=SpecialParty.Treatment.choices,
        widget=forms.RadioSelect,
    )
    parties = forms.CharField(
        label=gettext_lazy("Parties"),
        widget=forms.Textarea(attrs={"rows": 6}),
        max_length=MOST_AT_ONCE * 100,
        help_text=gettext_lazy(
            "One on each line: an IPI name number, and after it a name if you like."
        ),
    )

    def clean_parties(self) -> list[tuple[str, str]]:
        lines = [
            line.replace(",", " ", 1).split() for line in self.cleaned_data["parties"].splitlines()
        ]
        parties = [(number, " ".join(name)) for number, *name in filter(None, lines)]
        if len(parties) > MOST_AT_ONCE:
            raise forms.ValidationError(
                _("Add at most %(most_at_once)s at a time.") % {"most_at_once": MOST_AT_ONCE}
            )
        return parties


class PartyFilters(filters.Filters):
    hint = gettext_lazy("Name or IPI name number")
    treatment = filters.choice(gettext_lazy("Treatment"), SpecialParty.Treatment.choices)

    def search(self, rows: Rows, words: str) -> Rows:
        return rows.filter(Q(name__icontains=words) | Q(ipi_name_number__contains=words))


class SpecialParties(Screen):
    slug, title = "special-parties", gettext_lazy("Special parties")
    when_empty = gettext_lazy(
        "An admin adds the parties to reject, to ignore in matching, or to treat as public domain."
    )
    filters = PartyFilters
    order = ("ipi_name_number",)
    list_display = ("number", "known_as", "treated")
    change_list_template = "staff/iswc/parties.html"
    bulk_actions = (
        BulkAction(gettext_lazy("Remove"), "admin:works_specialparty_remove", CONFIGURE),
    )

    def get_queryset(self, request: HttpRequest) -> Rows:
        return SpecialParty.objects.all()

    @admin.display(description=gettext_lazy("IPI name number"))
    def number(self, party: Any) -> str:
        return cells.identifier(party.ipi_name_number)

    @admin.display(description=gettext_lazy("Name"))
    def known_as(self, party: SpecialParty) -> str:
        return party.name

    @admin.display(description=gettext_lazy("Treatment"))
    def treated(self, party: SpecialParty) -> str:
        return party.get_treatment_display()

    def get_urls(self) -> list[URLPattern]:
        return [
            *super().get_urls(),
            self.form_route("add/", self.add, "add", may=CONFIGURE),
            self.post_route("remove/", self.remove, "remove", may=CONFIGURE),
        ]

    def add(self, request: MemberRequest) -> HttpResponseBase:
        form = PartiesForm(posted(request))
        if form.is_valid():
            with problems_on(form):
                listed = configuring.list_parties(by=request.membership, **form.cleaned_data)
                messages.success(
                    request,
                    ngettext("%(count)s party listed.", "%(count)s parties listed.", len(listed))
                    % {"count": writing.number(len(listed))},
                )
                return redirect(self.list_url)
        return site.page(
            request, "staff/iswc/add.html", title=_("Add parties"), trail=self.trail, form=form
        )

    def remove(self, request: MemberRequest) -> HttpResponseBase:
        chosen = self.selection(request)
        parties = list(chosen.rows)
        for party in parties:
            configuring.unlist_party(party=party, by=request.membership)
        messages.success(
            request,
            ngettext("%(count)s party removed.", "%(count)s parties removed.", len(parties))
            % {"count": writing.number(len(parties))},
        )
        return redirect(chosen.list_url)
