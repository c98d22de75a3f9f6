"""Who collects what in a country, and who did on a date: the question, and its table."""

from datetime import date
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import acting
from works.conflicts.collecting import who_collects
from works.domain.lines import Line
from works.domain.shares import RIGHTS, Share
from works.domain.territories import FORMER_COUNTRIES, territories, territory_name
from works.registry.models import Work
from works.tenants.models import Account


def _countries() -> list[tuple[str, str]]:
    found = [
        (code, name)
        for code, name, countries in territories().values()
        if countries == 1 << int(code) and code not in FORMER_COUNTRIES
    ]
    return [("", _("Choose a country")), *sorted(found, key=lambda each: each[1])]


class Question(acting.Form):
    country = forms.ChoiceField(
        label=gettext_lazy("Country"),
        choices=_countries,
        error_messages=dict.fromkeys(
            ("required", "invalid_choice"), gettext_lazy("Choose one from the list.")
        ),
    )
    on = forms.DateField(
        label=gettext_lazy("On (blank for today)"),
        required=False,
        widget=forms.DateInput({"type": "date"}),
    )

    def clean_on(self) -> date | None:
        day: date | None = self.cleaned_data["on"]
        if day and not date(1900, 1, 1) <= day <= timezone.localdate():
            raise forms.ValidationError(_("Choose a date from 1900 to today."))
        return day


class Amount(NamedTuple):
    paid: Share = 0
    held: Share = 0


class Collector(NamedTuple):
    line: Line
    accounts: dict[int, Account]  # Whose claims state it.
    amounts: list[Amount]  # By right.


def collecting(work: Work, query: QueryDict) -> dict[str, Any]:
    """For staff/works/collecting.html."""
    question = Question(query if "country" in query or "on" in query else None)
    if not question.is_valid():
        return {"question": question}
    country, on = question.cleaned_data["country"], question.cleaned_data["on"]
    rows: dict[Line, Collector] = {}
    for right, line, paid, held, claims in who_collects(work, country, on):
        row = rows.setdefault(line, Collector(line, {}, [Amount()] * len(RIGHTS)))
        row.accounts.update({claim.account_id: claim.account for claim in claims})
        # Works that have since been merged may each have had this line.
        row.amounts[right] = Amount(row.amounts[right].paid + paid, row.amounts[right].held + held)
    by_right = [[row.amounts[right] for row in rows.values()] for right in RIGHTS]
    return {
        "question": question,
        "country": territory_name(country),
        "on": on,
        "collectors": list(rows.values()),
        "paid": [sum(each.paid for each in amounts) for amounts in by_right],
    }
