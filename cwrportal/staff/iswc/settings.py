"""The agency's settings: its block, which publishers may ask, and its special parties."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django_stubs_ext import StrOrPromise

from cwrportal.staff import cells, filters
from cwrportal.staff.acting import CONFIGURE, BulkAction, Form, problems_on
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.staff.site import site
from cwrportal.web.refusals import posted
from cwrportal.web.tenancy import MemberRequest
from works.domain.identifiers import printed_iswc
from works.iswc import configuring
from works.iswc.block import block_state
from works.iswc.models import IswcPolicy, SpecialParty
from works.local import writing
from works.registration.agency.cases import prefer_iswc
from works.registry.models import Work
from works.tenants.models import Account

MOST_AT_ONCE = 500


def _stem(label: StrOrPromise, help_text: StrOrPromise) -> forms.IntegerField:
    return forms.IntegerField(
        label=label,
        required=False,
        help_text=help_text,
        min_value=0,
        max_value=configuring.LAST_STEM,
    )


class SettingsForm(Form):
    first_iswc = _stem(
        gettext_lazy("First number of the block"),
        gettext_lazy("Nine digits, without the T and the check digit."),
    )
    last_iswc = _stem(
        gettext_lazy("Last number of the block"),
        gettext_lazy("A number once allocated is never given again."),
    )
    is_block_real = forms.BooleanField(
        label=gettext_lazy("CISAC has given the society this block"),
        required=False,
        help_text=gettext_lazy(
            "If not, its ISWCs are marked as not real, for staff and for publishers."
        ),
    )
    warn_below = forms.IntegerField(label=gettext_lazy("Warn when the ISWCs left fall below"))
    in_registration = forms.ChoiceField(
        label=gettext_lazy("Give an ISWC to an eligible work that is registered without one"),
        choices=IswcPolicy.InRegistration.choices,
        widget=forms.RadioSelect,
        help_text=gettext_lazy("For publishers that may ask, and for what they send from now on."),
    )
    target_minutes = forms.IntegerField(label=gettext_lazy("Target time to answer, in minutes"))


def _page(request: MemberRequest, form: SettingsForm | None = None) -> HttpResponseBase:
    society = request.membership.tenant.society
    values = configuring.settings_of(society)
    allowed = Account.objects.filter(may_request_iswcs=True).select_related("publisher")
    return site.page(
        request,
        "staff/iswc/settings.html",
        title=_("ISWC settings"),
        form=form or SettingsForm(initial=values),
        values=values | {"when": IswcPolicy.InRegistration(values["in_registration"]).label},
        iswc_block=block_state(society),
        allowed=allowed.order_by("publisher__name")[:MOST_AT_ONCE],
    )


def settings_page(request: MemberRequest) -> HttpResponseBase:
    return _page(request)


def save_settings(request: MemberRequest) -> HttpResponseBase:
    form = SettingsForm(request.POST)
    if form.is_valid():
        with problems_on(form):
            configuring.configure(by=request.membership, **form.cleaned_data)
            messages.success(request, _("Saved."))
            return redirect("admin:iswc_settings")
    return _page(request, form)


def allow(request: MemberRequest, pk: int) -> HttpResponseBase:
    account, allowed = get_object_or_404(Account.objects, pk=pk), "allowed" in request.POST
    configuring.allow_requests(account=account, allowed=allowed, by=request.membership)
    said = (
        _("%(publisher)s may now request ISWCs.")
        if allowed
        else _("%(publisher)s may no longer request ISWCs.")
    )
    messages.success(request, said % {"publisher": account})
    return redirect(cells.address_of(account))


def prefer(request: MemberRequest, pk: int) -> HttpResponseBase:
    work, iswc = get_object_or_404(Work.objects, pk=pk), request.POST.get("iswc", "")
    prefer_iswc(work=work, iswc=iswc, by=request.membership, at=timezone.now())
    messages.success(
        request, _("%(iswc)s is now the preferred ISWC.") % {"iswc": printed_iswc(iswc)}
    )
    return redirect(cells.address_of(work))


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
