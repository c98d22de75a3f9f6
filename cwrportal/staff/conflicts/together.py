"""One ruling on every open case between two publishers."""

import hashlib
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cwrportal.staff.acting import Form, problems_on
from cwrportal.staff.conflicts.forms import a_reason
from cwrportal.staff.conflicts.page import to_the_queue
from cwrportal.staff.conflicts.ruling_form import Decision
from cwrportal.staff.filters import accounts_by_name
from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from works.conflicts.selectors import cases_between, with_a_third_side
from works.local import writing
from works.registration.rulings import rule_together
from works.registry.acting import as_staff
from works.tenants.models import Account

_MOST_SHOWN = 10
_DECISIONS = {  # As a choice, and as a sentence.
    Decision.UPHOLD: (
        gettext_lazy("The first publisher wins, even where its claim came later"),
        gettext_lazy("%(favoured)s wins, and %(other)s keeps only what still fits."),
    ),
    Decision.SPLIT: (
        gettext_lazy("Split equally"),
        gettext_lazy("%(favoured)s and %(other)s split what is held equally."),
    ),
    Decision.DIFFERENT_WORKS: (
        gettext_lazy("Different works"),
        gettext_lazy("Each new claim gets a work of its own."),
    ),
}


class TogetherForm(Form):
    favoured: Any = forms.ModelChoiceField(
        None, label=gettext_lazy("First publisher"), empty_label=gettext_lazy("Choose one")
    )
    other: Any = forms.ModelChoiceField(
        None, label=gettext_lazy("Second publisher"), empty_label=gettext_lazy("Choose one")
    )
    decision = forms.ChoiceField(
        label=gettext_lazy("Decision"),
        choices=[(key, said[0]) for key, said in _DECISIONS.items()],
        widget=forms.RadioSelect,
    )
    reason = a_reason(gettext_lazy("Both publishers read it, in every case."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("favoured", "other"):
            field: Any = self.fields[name]
            field.queryset = accounts_by_name()

    def clean(self) -> None:
        if (one := self.cleaned_data.get("favoured")) and one == self.cleaned_data.get("other"):
            self.add_error("other", _("Choose two different publishers."))


def _survey(favoured: Account, other: Account, decision: str, reason: str) -> dict[str, Any]:
    cases = cases_between(favoured, other)
    left = list(with_a_third_side(favoured, other).values_list("pk", flat=True))
    ids = sorted({*cases.values_list("pk", flat=True)} - {*left})
    return {
        "total": len(ids),
        "left": len(left),
        "shown": list(cases.filter(pk__in=ids[:_MOST_SHOWN])),
        "more": max(len(ids) - _MOST_SHOWN, 0),
        "effect": _DECISIONS[Decision(decision)][1] % {"favoured": favoured, "other": other},
        "digest": hashlib.sha256(repr((favoured.pk, other.pk, decision, ids)).encode()).hexdigest(),
    }


def rule_on_all(request: MemberRequest) -> HttpResponseBase:
    form = TogetherForm(request.POST or None, initial=request.GET.dict())
    queue, survey = to_the_queue(request), None
    if form.is_valid():
        if "confirm" in request.POST and _ruled(request, form):
            return redirect(queue[1])
        survey = None if form.errors else _survey(**form.cleaned_data)
    title, template = _("Rule between two publishers"), "staff/conflicts/together.html"
    return site.page(request, template, title=title, trail=[queue], form=form, survey=survey)


def _ruled(request: MemberRequest, form: TogetherForm) -> bool:
    with problems_on(form), as_staff(request.membership):
        if _survey(**form.cleaned_data)["digest"] != request.POST["confirm"]:
            messages.warning(
                request, _("The cases or the ruling changed. Look again, then confirm.")
            )
            return False
        done = rule_together(**form.cleaned_data, by=request.membership, at=timezone.now())
        messages.success(
            request,
            ngettext("Ruled on %(count)s case.", "Ruled on %(count)s cases.", len(done.decided))
            % {"count": writing.number(len(done.decided))},
        )
        if left := len(done.left_open):
            said = ngettext(
                "%(count)s case left open, to be ruled on one at a time.",
                "%(count)s cases left open, to be ruled on one at a time.",
                left,
            ) % {"count": writing.number(left)}
            messages.warning(request, said)
        return True
    return False
