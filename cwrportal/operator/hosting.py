from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.operator.access import OperatorRequest, for_operators
from cwrportal.web.people.forms import AddressForm, Form, an_address
from cwrportal.web.refusals import MAIL_WAITS, posted, problems_on
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY, SOCIETIES
from works.people import hosting
from works.people.typed import LONGEST_NAME

_LISTED = [each for code, each in SOCIETIES.items() if code not in (ALL_SOCIETIES, NO_SOCIETY)]


def _stem(label: StrOrPromise, help_text: StrOrPromise = "") -> forms.IntegerField:
    return forms.IntegerField(
        label=label, required=False, min_value=0, max_value=10**9 - 1, help_text=help_text
    )


class BlockForm(Form):
    first_iswc = _stem(
        gettext_lazy("First ISWC"),
        gettext_lazy("Its nine digits, without the T and the check digit."),
    )
    last_iswc = _stem(
        gettext_lazy("Last ISWC"), gettext_lazy("Leave both blank if it gives out no ISWCs.")
    )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        ends = given.pop("first_iswc", None), given.pop("last_iswc", None)
        if ends.count(None) == 1 and not self.errors:
            raise forms.ValidationError(_("Give both ends of the ISWC block, or neither."))
        return given | {"block": None if None in ends else ends}


class HostingForm(BlockForm):
    society = forms.CharField(
        label=gettext_lazy("Society"),
        max_length=LONGEST_NAME,
        widget=forms.TextInput({"list": "listed-societies"}),
        help_text=gettext_lazy("Its CISAC code or name, such as 052 or PRS."),
    )
    name = forms.CharField(
        label=gettext_lazy("Name to show"),
        required=False,
        max_length=LONGEST_NAME,
        help_text=gettext_lazy("If not CISAC's."),
    )
    email = an_address(
        gettext_lazy("First admin's address"), help_text=gettext_lazy("They invite everyone else.")
    )
    field_order = ["society", "name", "email"]


def _say_invited(request: OperatorRequest, email: str, has_gone: bool) -> HttpResponse:
    if has_gone:
        messages.success(request, _("An invitation went to %(email)s.") % {"email": email})
    else:
        messages.warning(request, f"{MAIL_WAITS} " + _("The server's log has the cause."))
    return redirect("operator:societies")


@for_operators
def society_list(request: OperatorRequest) -> HttpResponse:
    form, now = HostingForm(posted(request)), timezone.now()
    if form.is_valid():
        with problems_on(form):
            _society, has_gone = hosting.host_society(**form.cleaned_data, by=request.user, at=now)
            return _say_invited(request, form.cleaned_data["email"], has_gone)
    context = {"societies": hosting.hosted_societies(now), "form": form, "listed": _LISTED}
    return render(request, "operator/societies.html", context | {"section": "home"})


@for_operators
def society_page(request: OperatorRequest, pk: int) -> HttpResponse:
    now, is_inviting = timezone.now(), "email" in request.POST
    society = get_object_or_404(hosting.hosted_societies(now), pk=pk)
    invitation = AddressForm(request.POST if is_inviting else None)
    ends = {"first_iswc": society.first_iswc, "last_iswc": society.last_iswc}
    block = BlockForm(None if is_inviting else posted(request), initial=ends)
    if invitation.is_valid():
        with problems_on(invitation):
            email = invitation.cleaned_data["email"]
            went = hosting.invite_first_admin(society=society, email=email, by=request.user, at=now)
            return _say_invited(request, email, went)
    if block.is_valid():
        with problems_on(block):
            hosting.set_iswc_block(society=society, **block.cleaned_data, by=request.user)
            messages.success(
                request, _("The ISWC block of %(society)s is saved.") % {"society": society}
            )
            return redirect("operator:societies")
    context = {"society": society, "invitation": invitation, "block_form": block}
    return render(request, "operator/society.html", context | {"section": "home"})


@for_operators
def lost_phone(request: OperatorRequest) -> HttpResponse:
    form = AddressForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            hosting.reset_second_step(**form.cleaned_data, by=request.user)
            messages.success(request, _("If that address had two-step sign-in, it no longer has."))
            return redirect("operator:lost_phone")
    return render(request, "operator/lost_phone.html", {"form": form, "section": "people"})
