from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from cwrportal.operator.access import OperatorRequest, for_operators
from cwrportal.web.people.forms import AddressForm, Form, an_address
from cwrportal.web.refusals import MAIL_WAITS, posted, problems_on
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY, SOCIETIES
from works.people import hosting
from works.people.typed import LONGEST_NAME

_LISTED = [each for code, each in SOCIETIES.items() if code not in (ALL_SOCIETIES, NO_SOCIETY)]


def _stem(label: str, help_text: str = "") -> forms.IntegerField:
    return forms.IntegerField(
        label=label, required=False, min_value=0, max_value=10**9 - 1, help_text=help_text
    )


class BlockForm(Form):
    first_iswc = _stem("First ISWC", "Its nine digits, without the T and the check digit.")
    last_iswc = _stem("Last ISWC", "Leave both blank if it gives out no ISWCs.")

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        ends = given.pop("first_iswc", None), given.pop("last_iswc", None)
        if ends.count(None) == 1 and not self.errors:
            raise forms.ValidationError("Give both ends of the ISWC block, or neither.")
        return given | {"block": None if None in ends else ends}


class HostingForm(BlockForm):
    society = forms.CharField(
        max_length=LONGEST_NAME,
        widget=forms.TextInput({"list": "listed-societies"}),
        help_text="Its CISAC code or name, such as 052 or PRS.",
    )
    name = forms.CharField(
        label="Name to show", required=False, max_length=LONGEST_NAME, help_text="If not CISAC's."
    )
    email = an_address("First admin's address", help_text="They invite everyone else.")
    field_order = ["society", "name", "email"]


def _say_invited(request: OperatorRequest, email: str, has_gone: bool) -> HttpResponse:
    if has_gone:
        messages.success(request, f"An invitation went to {email}.")
    else:
        messages.warning(request, f"{MAIL_WAITS} The server's log has the cause.")
    return redirect("operator:societies")


@for_operators
def society_list(request: OperatorRequest) -> HttpResponse:
    form, now = HostingForm(posted(request)), timezone.now()
    if form.is_valid():
        with problems_on(form):
            _, has_gone = hosting.host_society(**form.cleaned_data, by=request.user, at=now)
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
            messages.success(request, f"The ISWC block of {society} is saved.")
            return redirect("operator:societies")
    context = {"society": society, "invitation": invitation, "block_form": block}
    return render(request, "operator/society.html", context | {"section": "home"})


@for_operators
def lost_phone(request: OperatorRequest) -> HttpResponse:
    form = AddressForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            hosting.reset_second_step(**form.cleaned_data, by=request.user)
            messages.success(request, "If that address had two-step sign-in, it no longer has.")
            return redirect("operator:lost_phone")
    return render(request, "operator/lost_phone.html", {"form": form, "section": "people"})
