"""The agency's settings: its block, and which publishers may ask."""

from django import forms
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.staff import cells
from cwrportal.staff.acting import Form, problems_on
from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from works.domain.identifiers import printed_iswc
from works.iswc import configuring
from works.iswc.block import block_state
from works.iswc.models import IswcPolicy
from works.registration.agency.cases import prefer_iswc
from works.registry.models import Work
from works.tenants.models import Account

MOST_SHOWN = 500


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
        allowed=allowed.order_by("publisher__name")[:MOST_SHOWN],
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
