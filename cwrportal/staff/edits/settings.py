"""The society's settings. To add some, subclass `Section` and list it in `SECTIONS`."""

from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.staff.acting import Form, problems_on
from cwrportal.staff.edits.common import society_of, territory_choices
from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from ingest.edits.policy import home_countries
from ingest.review import configuring
from ingest.review.policies import countries_administered_by
from works.conflicts.policy import policy_of
from works.domain.shares import RIGHTS, Right
from works.domain.territories import Countries, countries_of, describe, territories
from works.registration.policy import set_policy
from works.tenants.models import Membership, Society

_APPROVAL = {
    "automatic": gettext_lazy("Automatically, once they pass the edits"),
    "by-hand": gettext_lazy("By hand: each waits for an admin or reviewer"),
}


class Section(Form):
    """A panel of the page, saved on its own."""

    slug: ClassVar[str]
    title: ClassVar[StrOrPromise]

    def __init__(self, society: Society, data: Any = None) -> None:
        self.society = society
        super().__init__(data, initial=self.current(), auto_id=f"{self.slug}-%s")

    def current(self) -> dict[str, Any]:
        """The fields' values as they stand."""
        raise NotImplementedError

    def in_words(self) -> list[tuple[str, StrOrPromise]]:
        """Labels and values, for those who may only read."""
        raise NotImplementedError

    def save(self, by: Membership) -> None:
        raise NotImplementedError


class Registration(Section):
    slug, title = "registration", gettext_lazy("Agreements and territories")

    approval = forms.ChoiceField(
        label=gettext_lazy("Approve agreements"),
        help_text=gettext_lazy("Agreements that are already waiting still need a decision."),
        choices=list(_APPROVAL.items()),
        widget=forms.RadioSelect,
    )
    home_territories = forms.MultipleChoiceField(
        label=gettext_lazy("Territories that the society administers"),
        required=False,
        widget=forms.CheckboxSelectMultiple(attrs={"data-many": gettext_lazy("Find a territory")}),
        error_messages={
            "invalid_choice": gettext_lazy("There is no such territory. Tick some from the list.")
        },
    )

    def __init__(self, society: Society, data: Any = None) -> None:
        super().__init__(society, data)
        field: Any = self.fields["home_territories"]
        chosen = society.home_territories
        field.choices = sorted(territory_choices(), key=lambda each: each[0] not in chosen)
        field.help_text = _("Edits use them to tell whether a claim concerns the society.")
        if home := home_countries(society.code):
            field.help_text += " " + _("With none ticked, it is %(home)s.") % {
                "home": describe(home)
            }

    def current(self) -> dict[str, Any]:
        approval = "automatic" if self.society.approves_agreements_at_once else "by-hand"
        return {"approval": approval, "home_territories": self.society.home_territories}

    def in_words(self) -> list[tuple[str, StrOrPromise]]:
        return [
            (_("Agreements are approved"), _APPROVAL[self.initial["approval"]]),
            (_("Territories administered"), describe(countries_administered_by(self.society))),
        ]

    def save(self, by: Membership) -> None:
        configuring.change_settings(
            approves_agreements_at_once=self.cleaned_data["approval"] == "automatic",
            home_territories=self.cleaned_data["home_territories"],
            by=by,
        )


def _codes_of(countries: Countries) -> list[str]:
    """Territories that add up to these countries, the largest first."""
    codes = []
    for each in sorted(territories().values(), key=lambda each: -each.countries.bit_count()):
        if each.countries & ~countries == 0:
            codes.append(each.code)
            countries &= ~each.countries
    return codes


class Conflicts(Section):
    slug, title = "conflicts", gettext_lazy("Conflicts")

    deadline_days = forms.IntegerField(
        label=gettext_lazy("Days to a case's deadline"),
        help_text=gettext_lazy("Open cases keep the deadlines they have."),
    )
    reminder_days = forms.IntegerField(
        label=gettext_lazy("Reminder, in days before the deadline"),
        help_text=gettext_lazy("0 for no reminder."),
    )
    rights = forms.TypedMultipleChoiceField(
        label=gettext_lazy("Rights compared"),
        choices=[(right.name, right.label.capitalize()) for right in RIGHTS],
        coerce=Right.__getitem__,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    countries = forms.MultipleChoiceField(
        label=gettext_lazy("Countries compared"),
        help_text=gettext_lazy(
            "With none ticked, all are. A change of rights or countries compares every "
            "shared work again, and may open or close cases. Registration waits until that "
            "is done."
        ),
        required=False,
        widget=forms.CheckboxSelectMultiple(
            attrs={"data-many": gettext_lazy("Find a country or group")}
        ),
        error_messages={
            "invalid_choice": gettext_lazy("There is no such territory. Tick some from the list.")
        },
    )

    def __init__(self, society: Society, data: Any = None) -> None:
        self.policy = policy_of(society.pk)
        super().__init__(society, data)
        field: Any = self.fields["countries"]
        chosen = self.initial["countries"]
        field.choices = sorted(territory_choices(), key=lambda each: each[0] not in chosen)

    def current(self) -> dict[str, Any]:
        return {
            "deadline_days": self.policy.deadline_days,
            "reminder_days": self.policy.reminder_days,
            "rights": [right.name for right in self.policy.scope.rights],
            "countries": _codes_of(self.policy.scope.countries or 0),
        }

    def in_words(self) -> list[tuple[str, StrOrPromise]]:
        rights, countries = self.policy.scope
        return [
            (_("Days to a case's deadline"), str(self.policy.deadline_days)),
            (_("Reminder, in days before it"), str(self.policy.reminder_days or _("None"))),
            (_("Rights compared"), ", ".join(right.label for right in rights).capitalize()),
            (_("Countries compared"), describe(countries) if countries else _("All")),
        ]

    def save(self, by: Membership) -> None:
        countries = 0
        for code in self.cleaned_data["countries"]:
            countries |= countries_of(code)
        chosen: dict[str, Any] = {**self.cleaned_data, "countries": countries or None}
        set_policy(**chosen, by=by, at=timezone.now())


SECTIONS: list[type[Section]] = [Registration, Conflicts]


def page(request: MemberRequest, refused: Section | None = None) -> HttpResponseBase:
    society = society_of(request)
    sections = [refused if isinstance(refused, each) else each(society) for each in SECTIONS]
    return site.page(request, "staff/edits/settings.html", title=_("Settings"), sections=sections)


def save(request: MemberRequest, slug: str) -> HttpResponseBase:
    section = next((each for each in SECTIONS if each.slug == slug), None)
    if not section:
        raise Http404
    form = section(society_of(request), request.POST)
    if form.is_valid():
        with problems_on(form):
            form.save(request.membership)
            messages.success(request, _("Saved: %(title)s.") % {"title": form.title.lower()})
            return redirect("admin:settings")
    return page(request, form)
