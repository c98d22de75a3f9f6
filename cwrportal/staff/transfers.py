"""A catalogue changes hands: to whom and when, and then a last look."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.core.validators import MinValueValidator
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cwrportal.staff import acting, cells
from cwrportal.staff.acting import Selection, problems_on
from cwrportal.staff.filters import Rows, accounts_by_name
from cwrportal.staff.site import site
from cwrportal.templatetags.local import number
from cwrportal.web.tenancy import MemberRequest
from works.db.counting import counted
from works.local import writing
from works.registration.transfers import transfer_claims
from works.registry.models import Claim
from works.tenants.errors import Invalid
from works.tenants.models import Account

_MOST_SHOWN = 10


class TransferForm(acting.Form):
    target: "forms.ModelChoiceField[Account]" = forms.ModelChoiceField(
        None,
        label=gettext_lazy("To"),
        empty_label=gettext_lazy("Choose a publisher"),
        help_text=gettext_lazy("It needs an approved account with you."),
        error_messages={
            "invalid_choice": gettext_lazy("Choose another publisher, with an approved account.")
        },
    )
    as_of = forms.DateField(
        label=gettext_lazy("As of"),
        help_text=gettext_lazy("Today or earlier. The new owner collects from this day."),
        initial=timezone.localdate,
        validators=[MinValueValidator(date(1900, 1, 1))],
        widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
    )
    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        help_text=gettext_lazy("Both publishers read it."),
        max_length=2000,
        widget=forms.Textarea(attrs={"rows": 3}),
    )

    def __init__(self, source: Account, data: Any) -> None:
        super().__init__(data)
        others = accounts_by_name().exclude(pk=source.pk)
        buyers = others.filter(standing=Account.Standing.APPROVED, is_test=False)
        self.fields["target"].queryset = buyers  # type: ignore[attr-defined]
        self.fields["as_of"].widget.attrs["max"] = timezone.localdate().isoformat()

    def clean_as_of(self) -> date:
        """The service refuses it too, but only after the confirmation."""
        day: date = self.cleaned_data["as_of"]
        if day > timezone.localdate():
            raise forms.ValidationError(
                _("The date is in the future. Make the transfer on that day.")
            )
        return day


def transfer(
    request: MemberRequest, source: Account, claims: Rows, selection: Selection | None = None
) -> HttpResponseBase:
    """`claims` are live ones of the source: all of them, unless there is a `selection`.

    Only the last look counts very many to the end.
    """
    form = TransferForm(source, request.POST if "reason" in request.POST else None)
    total = claims.count() if form.is_valid() else counted(claims)
    if not total:
        if selection:
            said = _(
                "%(publisher)s has no live claim on these works, so there is nothing to transfer."
            )
        else:
            said = _("%(publisher)s has no live claim, so there is nothing to transfer.")
        raise Invalid(claims=said % {"publisher": source})
    newest = claims.order_by("-pk").values_list("pk", flat=True).first()
    seen = f"{total}-{newest}"  # What is confirmed must be what was counted.
    confirmed = request.POST.get("confirmed")
    if form.is_valid() and confirmed == seen:
        with problems_on(form):
            moved = transfer_claims(
                source=source,
                claims=list(claims.only("pk")) if selection else None,
                by=request.membership,
                at=timezone.now(),
                **form.cleaned_data,
            )
            buyer = cells.link(form.cleaned_data["target"])
            said = ngettext(
                "{count} claim transferred to {buyer}.",
                "{count} claims transferred to {buyer}.",
                moved,
            )
            messages.success(request, format_html(said, count=writing.number(moved), buyer=buyer))
            return redirect(cells.address_of(source))
    return site.page(
        request,
        "staff/transfer.html",
        title=ngettext("Transfer %(count)s claim", "Transfer %(count)s claims", total)
        % {"count": number(total)},
        trail=[(_("Publishers"), reverse("admin:works_account_changelist"))],
        source=source,
        form=form,
        selection=selection,
        is_confirming=form.is_valid() and "change" not in request.POST,
        is_stale=confirmed not in (None, seen),
        seen=seen,
        total=total,
        disputed=claims.filter(status=Claim.Status.IN_CONFLICT).count() if form.is_valid() else 0,
        shown=claims.select_related("work").order_by("pk")[:_MOST_SHOWN],
        more=type(total)(max(total - _MOST_SHOWN, 0)),  # With its plus sign, if it has one.
        back=selection.list_url if selection else cells.address_of(source),
    )
