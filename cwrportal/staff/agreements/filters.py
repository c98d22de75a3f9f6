from typing import Any

import django_filters
from django import forms
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from cwrportal.staff import filters
from cwrportal.staff.filters import Rows
from works.agreements.models import Agreement
from works.agreements.selectors import WARNING_DAYS, Standing, matching, standing_is
from works.domain.codes import code_table
from works.registry import search as claim_search
from works.registry.under_agreement import claims_past_their_agreement, claims_under

_STANDINGS = dict(Standing.choices) | {
    Standing.ENDS_SOON.value: format_lazy(_("Ends soon ({days} days)"), days=WARNING_DAYS)
}


class AgreementFilters(filters.Filters):
    hint = _("Party, IPI or agreement number")
    standing = filters.choice(_("Standing"), list(_STANDINGS.items()), method="with_standing")
    type = filters.choice(
        _("Type"), list(code_table("agreement_type").items()), field_name="agreement_type"
    )
    publisher = filters.publisher(field_name="account")
    age = filters.Age("updated_at")

    def search(self, rows: Rows, words: str) -> Rows:
        return matching(rows, words)

    def with_standing(self, rows: Rows, name: str, key: str) -> Rows:
        return rows.filter(standing_is(Standing(key), timezone.localdate()))


class ClaimFilters(filters.Filters):
    """With no agreement named, the claims whose agreement has ended."""

    hint = _("Title, writer, ISWC, IPI or work number")
    agreement = django_filters.ModelChoiceFilter(
        label=_("Agreement"),
        method="under",
        queryset=lambda request: Agreement.objects.select_related("account"),
        widget=forms.HiddenInput,
        error_messages={"invalid_choice": _("There is no such one. Choose it under Agreements.")},
    )
    publisher = filters.publisher(field_name="account")

    def search(self, rows: Rows, words: str) -> Rows:
        return claim_search.matching(rows, words)

    def under(self, rows: Rows, name: str, agreement: Agreement) -> Rows:
        return rows & claims_under(agreement)

    def filter_queryset(self, queryset: Rows) -> Any:
        if not self.form.cleaned_data.get("agreement"):
            queryset &= claims_past_their_agreement(timezone.localdate())
        return super().filter_queryset(queryset)
