"""A case's page, with its responses and evidence."""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.conflicts.forms import EvidenceForm, MessageForm, show_refusal
from cwrportal.portal.conflicts.shares import Standing, standing_in, standing_of
from cwrportal.web import downloads
from cwrportal.web.display.own_cases import LastWord, last_word_on, own_cases
from cwrportal.web.tenancy import MemberRequest
from cwrportal.web.uploads import UploadTooLarge
from works.catalogue.selectors import catalogue_works
from works.conflicts import casework, selectors
from works.conflicts.models import Conflict, Entry
from works.registry.models import Claim
from works.registry.selectors import claims
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed

_ANSWERS = (Entry.Kind.MESSAGE, Entry.Kind.EVIDENCE)


class OwnClaim(NamedTuple):
    claim: Claim
    is_disputed: bool  # In this case, now.
    standing: list[Standing]
    last_word: LastWord | None


def _own_claims(case: Conflict, picture: selectors.Picture) -> list[OwnClaim]:
    sides = {side.claim: side for side in picture.sides if side.is_own}
    return [
        OwnClaim(claim, True, standing_in(picture.regions, claim.pk), None)
        if case.is_open and not sides[claim.pk].has_left
        else OwnClaim(claim, False, standing_of(claim), last_word_on(claim))
        for claim in claims().filter(pk__in=sides).order_by("pk")
    ]


def _page(request: MemberRequest, case: Conflict, status: int = 200, **given: Any) -> HttpResponse:
    member = request.membership
    picture, items = selectors.picture(case, member), selectors.timeline(case, member)
    own = _own_claims(case, picture)
    is_pending = any(each.is_disputed for each in own)
    others = [side for side in picture.sides if not side.is_own]
    said = [each for each in reversed(items) if each.kind in _ANSWERS]
    context = {
        "section": "conflicts",
        "case": case,
        "picture": picture,
        "items": items,
        "own": own,
        "own_work": catalogue_works()
        .filter(number__in=[each.claim.submitter_work_number for each in own if each.is_disputed])
        .first(),
        "rivals": list(dict.fromkeys(side.publisher for side in others if not side.has_left)),
        "is_pending": is_pending,
        "may_act": is_pending and member.may_send,
        "days_left": (timezone.localdate(case.deadline) - timezone.localdate()).days,
        # Only the publisher's own entries come with a person.
        "answered": next((each for each in said if each.person), None),
        "unanswered": said[0] if said and not said[0].person else None,
        "message_form": MessageForm(),
        "evidence_form": EvidenceForm(),
    }
    return render(request, "portal/conflicts/case.html", context | given, status=status)


@for_publishers
@require_safe
def case_page(request: MemberRequest, pk: int) -> HttpResponse:
    return _page(request, get_object_or_404(own_cases(), pk=pk))


def _add(
    request: MemberRequest, case: Conflict, form: forms.Form, service: Callable[..., object]
) -> int:
    """The status of the page: 302 once the service has taken it."""
    if not form.is_valid():
        return 422
    try:
        service(conflict=case, **form.cleaned_data, by=request.membership, at=timezone.now())
    except (Invalid, AlreadyDecided) as error:
        return show_refusal(form, error)
    except NotAllowed:  # An editor is refused only when the case has gone on without its claim.
        return show_refusal(form, AlreadyDecided(_("Your claim is no longer in this case.")))
    return 302


@for_publishers
@require_POST
def respond(request: MemberRequest, pk: int) -> HttpResponse:
    case = get_object_or_404(own_cases(), pk=pk)
    require_sender(request)
    form = MessageForm(request.POST)
    if (status := _add(request, case, form, casework.post_message)) != 302:
        return _page(request, case, status, message_form=form, refused=form)
    messages.success(
        request,
        _("Your response has gone to %(society)s and every side.") % {"society": case.society},
    )
    return redirect("portal:case", pk)


@csrf_exempt  # The middleware would read the body, and meet UploadTooLarge, before we could.
@for_publishers
@require_POST
def attach(request: MemberRequest, pk: int) -> HttpResponseBase:
    case = get_object_or_404(own_cases(), pk=pk)
    require_sender(request)
    try:
        return cast("HttpResponseBase", csrf_protect(_take_evidence)(request, case))
    except UploadTooLarge:
        return _page(request, case, 413, problem=EvidenceForm().too_large)


def _take_evidence(request: MemberRequest, case: Conflict) -> HttpResponse:
    form = EvidenceForm(request.POST, request.FILES)
    if (status := _add(request, case, form, casework.attach_evidence)) != 302:
        return _page(request, case, status, evidence_form=form, refused=form)
    messages.success(
        request,
        _("Your evidence is attached, for %(society)s and every side.") % {"society": case.society},
    )
    return redirect("portal:case", case.pk)


@for_publishers
@require_safe
def evidence_file(request: MemberRequest, pk: int) -> FileResponse:
    evidence = get_object_or_404(selectors.evidence(), pk=pk)
    return downloads.stored_file(evidence.path, evidence.name)
