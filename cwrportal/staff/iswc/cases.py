"""The queue of questions about ISWCs, and staff's answer to each."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells, filters
from cwrportal.staff.acting import Form, problems_on
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.templatetags import cwr
from cwrportal.web.tenancy import MemberRequest
from works.domain.identifiers import printed_iswc
from works.iswc.models import IswcCase
from works.iswc.numbered import Numbered, with_metadata, works_in_question
from works.iswc.selectors import iswc_cases
from works.registration.agency.cases import decide_case

_Decision = IswcCase.Decision


class CaseFilters(filters.Filters):
    hint = gettext_lazy("Title or work code")
    state = filters.choice(
        gettext_lazy("State"), [("decided", gettext_lazy("Decided"))], method="as_they_are"
    )
    kind = filters.choice(gettext_lazy("Kind"), IswcCase.Kind.choices)
    publisher = filters.publisher(field_name="account")
    age = filters.Age("opened_at")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.form.fields["state"].widget.choices = [("", _("Open")), ("decided", _("Decided"))]

    def filter_queryset(self, rows: Rows) -> Rows:
        found: Rows = super().filter_queryset(rows)
        return found.filter(closed_at__isnull=not self.form.cleaned_data.get("state"))

    def search(self, rows: Rows, words: str) -> Rows:
        return rows.filter(Q(title__icontains=words) | Q(work_code=words))


class DecisionForm(Form):
    decision = forms.ChoiceField()
    reason = forms.CharField(
        label=gettext_lazy("Reason"), required=False, widget=forms.Textarea(attrs={"rows": 3})
    )

    def __init__(self, case: IswcCase, works: list[Numbered], data: Any = None) -> None:
        super().__init__(data)
        choices: list[tuple[str, str]] = []
        for decision in case.decisions:
            if decision == _Decision.SAME:
                choices += [(f"{decision} {e.work.pk}", _it_is(e)) for e in works]
            else:
                choices.append((decision.value, _in_words(decision, case)))
        self.fields["decision"] = forms.ChoiceField(
            label=_("Your decision"), choices=choices, widget=forms.RadioSelect
        )
        if _Decision.REFUSE in case.decisions:
            self.fields["reason"].help_text = _(
                "A refusal needs one, and the publisher is told it."
            )


def _it_is(each: Numbered) -> str:
    number, iswc = each.work.number, printed_iswc(each.work.iswc or "")
    return (
        _("It is %(number)s, %(iswc)s") % {"number": number, "iswc": iswc}
        if iswc
        else _("It is %(number)s, which has no ISWC yet") % {"number": number}
    )


def _in_words(decision: str, case: IswcCase) -> str:
    return {
        _Decision.NEW.value: _("It is none of these: allocate a new ISWC"),
        _Decision.REFUSE.value: _("Refuse the request"),
        _Decision.KEEP.value: _("Keep the work's ISWC, and ignore the registration's"),
        _Decision.PREFER.value: _("Prefer %(stated_iswc)s; the other will still resolve")
        % {"stated_iswc": printed_iswc(case.stated_iswc)},
    }[decision]


class Cases(Screen):
    slug, title = "iswc-cases", gettext_lazy("ISWC cases")
    when_empty = gettext_lazy(
        "Nothing awaits a decision. A case opens when several works match a request for "
        "an ISWC, or when a registration gives another ISWC than the one you gave its "
        "work."
    )
    filters = CaseFilters
    is_queue = True
    order = ("pk",)
    list_display = ("work_in_question", "question", "standing")
    page_template = "staff/iswc/case.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return iswc_cases()

    @admin.display(description=gettext_lazy("Work"))
    def work_in_question(self, case: IswcCase) -> str:
        return cells.with_note(cells.link_in_queue(case), f"{case.account} · {case.work_code}")

    @admin.display(description=gettext_lazy("Question"))
    def question(self, case: IswcCase) -> str:
        return cells.with_note(case.get_kind_display(), cells.moment(case.opened_at))

    @admin.display(description=gettext_lazy("State"))
    def standing(self, case: IswcCase) -> str:
        badge = cwr.badge(_("Decided"), "good") if case.closed_at else cwr.badge(_("Open"), "warn")
        return cells.with_note(cells.badge(badge), case.get_decision_display())

    def about(self, request: HttpRequest, row: IswcCase) -> dict[str, Any]:
        works = with_metadata(works_in_question(row))
        asked = row.asked.work
        return {
            "case": row,
            "asked": asked,
            "asked_isrcs": [each.isrc for each in asked.recordings],
            "works": works,
            "form": DecisionForm(row, works),
            **self.place_of(request, row).links(),
        }

    def get_urls(self) -> list[URLPattern]:
        return [*super().get_urls(), self.post_route("<int:pk>/decide/", self.decide, "decide")]

    def decide(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        case = self.row(request, pk)
        form = DecisionForm(case, with_metadata(works_in_question(case)), request.POST)
        if form.is_valid():
            decision, work = form.cleaned_data["decision"].partition(" ")[::2]
            with problems_on(form, work_id="decision"):
                decide_case(
                    case=case,
                    decision=decision,
                    work_id=int(work) if work else None,
                    reason=form.cleaned_data["reason"],
                    by=request.membership,
                    at=timezone.now(),
                )
                said = (
                    _("Decided. %(case)s has %(iswc)s.")
                    % {"case": case, "iswc": printed_iswc(case.iswc)}
                    if case.iswc
                    else _("Decided. It is refused.")
                )
                messages.success(request, said)
                return self.place_of(request, case).onwards()
        return self.page_view(request, pk, form=form)
