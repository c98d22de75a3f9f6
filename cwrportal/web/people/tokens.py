from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.web.looks import redirect_within
from cwrportal.web.people.forms import Form
from cwrportal.web.people.pages import page
from cwrportal.web.refusals import posted, problems_on
from cwrportal.web.tenancy import MemberRequest
from works.people.tokens import create_token, revoke_token, tokens_seen_by
from works.people.typed import LONGEST_NAME

_LIVES = {
    1: gettext_lazy("In a day"),
    7: gettext_lazy("In a week"),
    30: gettext_lazy("In 30 days"),
    90: gettext_lazy("In 90 days"),
    365: gettext_lazy("In a year"),
}


class TokenForm(Form):
    name = forms.CharField(
        label=gettext_lazy("Name"),
        max_length=LONGEST_NAME,
        help_text=gettext_lazy("Say which program will hold it."),
    )
    access = forms.ChoiceField(
        label=gettext_lazy("Access"),
        choices=[
            ("read", gettext_lazy("Read-only")),
            ("write", gettext_lazy("Read and write, as far as your role allows")),
        ],
    )
    days = forms.TypedChoiceField(
        label=gettext_lazy("Expires"),
        choices=[*_LIVES.items(), (0, gettext_lazy("Never"))],
        coerce=int,
        initial=90,
    )


def token_list(request: MemberRequest) -> HttpResponse:
    """A new token's secret is in this one answer, and is never put in the session."""
    form, secret = TokenForm(posted(request)), ""
    if form.is_valid():
        given = form.cleaned_data
        with problems_on(form):
            secret = create_token(
                name=given["name"],
                is_read_only=given["access"] == "read",
                days=given["days"] or None,
                by=request.membership,
                at=timezone.now(),
            )
            form = TokenForm()
    tokens = tokens_seen_by(request.membership).order_by("-pk")
    context = {"form": form, "secret": secret, "tokens": tokens}
    return page(request, "tokens", tab="tokens", title=_("API tokens"), **context)


def revoke(request: MemberRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(tokens_seen_by(request.membership), pk=pk)
    revoke_token(token=token, by=request.membership)
    messages.success(request, _("The token “%(token)s” is revoked.") % {"token": token})
    return redirect_within(request, "tokens")
