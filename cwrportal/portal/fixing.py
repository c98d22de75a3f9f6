"""What to fix: the failures of societies' own edits, staff's notes, and the publisher's replies."""

from collections import Counter
from datetime import timedelta
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.answers.leading import to_correct
from cwrportal.portal.lists import Chip, ListForm, chips, page_of
from cwrportal.portal.royalties.queries import ranked_page
from cwrportal.web.tenancy import MemberRequest
from ingest.review import decisions
from ingest.review.for_publishers import (
    Note,
    files_with_standard_rejections,
    first_of_each_cause,
    notes_by_cause,
    own_failures,
    standing_waivers,
    still_open,
    with_notes,
)
from ingest.review.models import Action, EditFailure
from ingest.review.queue import Cause, by_cause
from ingest.statements.stopped import by_earnings, earned_by_cause
from works.catalogue.selectors import catalogue_works
from works.royalties.selectors import Scope, currencies
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Account

State = EditFailure.State
WORKS_IN_A_CAUSE = 3
NOTES_IN_A_CAUSE = 3
RECENT_DAYS = 30
RECENT_FILES = 5
OUTCOMES = [
    ("", _("All")),
    (State.WAIVED.value, _("Waived")),
    (State.REJECTED.value, _("Rejected")),
    (State.CLEARED.value, _("Passed later")),
    (State.SUPERSEDED.value, _("Superseded")),
]


class DecidedFilters(ListForm):
    outcome = forms.ChoiceField(required=False, choices=OUTCOMES)


class SortedFilters(ListForm):
    earned = forms.RegexField("^[A-Z]{3}$", required=False)  # The currency to sort by.


def _orders(request: MemberRequest, usual: str) -> list[Chip]:
    others = [(code, gettext("By earnings, %(code)s") % {"code": code}) for code in currencies()]
    return chips(request, "earned", [("", usual), *others]) if others else []


class ReplyForm(forms.Form):
    text = forms.CharField(
        label=_("Your reply"),
        error_messages={"required": _("Write your reply.")},
        widget=forms.Textarea({"rows": 3, "maxlength": decisions.LONGEST_TEXT}),
    )

    def clean_text(self) -> str:
        """A browser counts a line break as one character, and sends two."""
        return str(self.cleaned_data["text"]).replace("\r\n", "\n")


class Card(NamedTuple):
    cause: Cause
    failures: list[EditFailure]
    more: int
    notes: list[Note]
    earlier_notes: int
    form: ReplyForm
    earned: int


def questions() -> list[tuple[Cause, Note]]:
    """Each cause that awaits a reply, with staff's last question about it."""
    asked = still_open().filter(state=State.ASKED)
    notes = notes_by_cause(asked)
    return [
        (cause, note)
        for cause in by_cause(asked)
        for note in [
            each
            for each in notes[cause.example.account_id, cause.example.edit]
            if each.kind == Action.Kind.ASK
        ][-1:]
    ]


@for_publishers
@require_safe
def overview(request: MemberRequest) -> HttpResponse:
    notes, first = notes_by_cause(still_open()), first_of_each_cause(still_open(), WORKS_IN_A_CAUSE)
    cards, currency = [], SortedFilters(request.GET).read()["earned"]
    earned = earned_by_cause(still_open(), Scope(currency=currency)) if currency else Counter()
    for cause in sorted(by_cause(still_open()), key=lambda each: not each.asked):
        key = (cause.example.account_id, cause.example.edit)
        shown, said = first[key], notes[key]
        form = ReplyForm(auto_id=f"%s-{cause.example.pk}")
        more, earlier = cause.failures - len(shown), len(said[:-NOTES_IN_A_CAUSE])
        cards.append(Card(cause, shown, more, said[-NOTES_IN_A_CAUSE:], earlier, form, earned[key]))
    since = timezone.now() - timedelta(days=RECENT_DAYS)
    context = {
        "section": "fix",
        "cards": sorted(cards, key=lambda each: -each.earned),
        "orders": _orders(request, gettext("Questions first")),
        "currency": currency,
        "waivers": standing_waivers(timezone.localdate()),
        "files": files_with_standard_rejections(since)[:RECENT_FILES],
        "days": RECENT_DAYS,
        "concerns": to_correct(),
    }
    return render(request, "portal/fix.html", context)


def _searched(failures: QuerySet[EditFailure], text: str) -> QuerySet[EditFailure]:
    if not text:
        return failures
    return failures.filter(Q(title__icontains=text) | Q(number__icontains=text))


@for_publishers
@require_safe
def decided(request: MemberRequest) -> HttpResponse:
    filters = DecidedFilters(request.GET).read()
    rows = _searched(own_failures().filter(closed_at__isnull=False), filters["q"])
    if filters["outcome"]:
        rows = rows.filter(state=filters["outcome"])
    page = page_of(request, rows, filters)
    verdicts = (Action.Kind.WAIVE, Action.Kind.REJECT)
    context = {
        "section": "fix",
        "page": page,
        "rows": [
            (failure, [note for note in notes if note.kind in verdicts][-1:])
            for failure, notes in with_notes(page.rows)
        ],
        "outcomes": chips(request, "outcome", OUTCOMES),
        "is_filtered": any(filters.values()),
    }
    return render(request, "portal/fix_decided.html", context)


def _take_reply(request: MemberRequest, failures: QuerySet[EditFailure]) -> tuple[ReplyForm, int]:
    """The form to show, and the status of the page: 302 once a reply has been sent."""
    if request.method != "POST":
        return ReplyForm(), 200
    require_sender(request)
    form = ReplyForm(request.POST)
    if not form.is_valid():
        return form, 422
    try:
        (action,) = decisions.reply(
            failures=failures, **form.cleaned_data, by=request.membership, at=timezone.now()
        )
    except Invalid as error:
        form.add_error("text", str(error))
        return form, 422
    except AlreadyDecided as error:
        form.add_error("text", gettext("Your reply was not sent. %(error)s") % {"error": error})
        return form, 409
    messages.success(
        request, gettext("Your reply has gone to %(society)s.") % {"society": action.society}
    )
    return form, 302


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def cause_page(request: MemberRequest, account: int, edit: str) -> HttpResponse:
    alike = own_failures().filter(account=get_object_or_404(Account, pk=account), edit=edit)
    waiting = alike.filter(closed_at__isnull=True)
    if not (example := waiting.order_by("pk").first() or alike.order_by("pk").last()):
        raise Http404
    filters = SortedFilters(request.GET).read()
    form, status = _take_reply(request, waiting)
    if status == 302:
        return redirect(request.path)
    rows, currency = _searched(waiting, filters["q"]), filters["earned"]
    context: dict[str, Any] = {
        "section": "fix",
        "example": example,
        "total": waiting.count(),
        "notes": notes_by_cause(waiting)[account, edit],
        "page": ranked_page(request, by_earnings(rows, Scope(currency=currency)), filters)
        if currency
        else page_of(request, rows, filters, "pk"),
        "orders": _orders(request, gettext("Oldest first")),
        "currency": currency,
        "form": form,
    }
    return render(request, "portal/fix_cause.html", context, status=status)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def failure_page(request: MemberRequest, pk: int) -> HttpResponse:
    failure = get_object_or_404(own_failures(), pk=pk)
    form, status = _take_reply(request, EditFailure.objects.filter(pk=pk))
    if status == 302:
        return redirect(request.path)
    ((_, notes),) = with_notes([failure])
    context = {
        "section": "fix",
        "failure": failure,
        "own_work": catalogue_works().filter(number=failure.number).first(),
        "notes": notes,
        "form": form,
        "agreement": failure.account.agreements.filter(pk=failure.agreement_id or 0).first(),
    }
    return render(request, "portal/fix_failure.html", context, status=status)
