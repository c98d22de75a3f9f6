"""Conceding one case, or every case with one publisher. Each is shown before it is confirmed."""

import hashlib
from collections.abc import Callable

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods
from django_scopes import scopes_disabled

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.conflicts.forms import ReasonForm, show_refusal
from cwrportal.portal.conflicts.shares import standing_in
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.web.display.own_cases import own_cases, rows_of
from cwrportal.web.tenancy import MemberRequest
from works.conflicts.casework import sides_of
from works.conflicts.models import Conflict, Ruling
from works.conflicts.selectors import cases_between
from works.local.writing import number
from works.registration.rulings import concede, concede_together, preview_ruling
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Account

_CHANGED = _("Nothing was conceded, since this has changed while you were reading. Check it again.")


def _other_sides(request: MemberRequest, case: Conflict, *, still_in: bool) -> list[Account]:
    """Show only their publishers' names."""
    with scopes_disabled():
        sides = case.sides.exclude(claim__account__publisher=request.membership.tenant_id)
        ids = (sides.filter(has_left=False) if still_in else sides).values("claim__account")
        return list(Account.objects.filter(pk__in=ids).select_related("publisher").order_by("pk"))


def _digest(shown: object) -> str:
    return hashlib.sha256(repr(shown).encode()).hexdigest()


def _confirm(
    request: MemberRequest, seen: str, act: Callable[[str], None]
) -> tuple[ReasonForm, int]:
    """Acts only on what the user was shown. The status is 302 once it has."""
    if request.method != "POST":
        return ReasonForm(), 200
    form = ReasonForm(request.POST)
    if not form.is_valid():
        return form, 422
    try:
        if request.POST.get("seen", seen) != seen:
            raise AlreadyDecided(str(_CHANGED))
        act(form.cleaned_data["reason"])
    except (Invalid, AlreadyDecided) as error:
        return form, show_refusal(form, error)
    except NotAllowed:
        return form, show_refusal(form, AlreadyDecided(str(_CHANGED)))
    return form, 302


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def concede_case(request: MemberRequest, pk: int) -> HttpResponse:
    case, member = get_object_or_404(own_cases(), pk=pk), request.membership
    require_sender(request)
    others = _other_sides(request, case, still_in=True)
    try:
        own = [side.claim for side in sides_of(member, case)]
        if not others:
            raise Invalid(
                case=gettext("Every claim in this case is yours. Revise or withdraw one of them.")
            )
        preview = preview_ruling(conflict=case, decision=Ruling.Decision.CONCEDE, by=member)
    except (NotAllowed, Invalid, AlreadyDecided) as error:
        why = (
            gettext("Your claim is no longer in this case.")
            if isinstance(error, NotAllowed)
            else error
        )
        messages.warning(request, gettext("Nothing was conceded. %(why)s") % {"why": why})
        return redirect("portal:case", pk)

    def act(reason: str) -> None:
        concede(conflict=case, reason=reason, by=member, at=timezone.now())
        messages.success(request, gettext("You have conceded."))

    after = [(c, standing_in(preview.regions, c.pk), preview.statuses[c.pk]) for c in own]
    form, status = _confirm(request, seen := _digest(after), act)
    if status == 302:
        return redirect("portal:case", pk)
    context = {
        "section": "conflicts",
        "case": case,
        "after": after,
        "others": [(each, cases_between(own[0].account, each).count()) for each in others],
        "form": form,
        "seen": seen,
    }
    return render(request, "portal/conflicts/concede.html", context, status=status)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def concede_all(request: MemberRequest, pk: int, account: int) -> HttpResponse:
    """The other publisher is reached through a case, so no other account can be named."""
    case, member = get_object_or_404(own_cases(), pk=pk), request.membership
    require_sender(request)
    other = next((a for a in _other_sides(request, case, still_in=False) if a.pk == account), None)
    if other is None:
        raise Http404
    own, filters = Account.objects.get(society=case.society_id), ListForm(request.GET).read()
    cases = cases_between(own, other)
    ids = list(cases.values_list("pk", flat=True))

    def act(reason: str) -> None:
        at = timezone.now()
        result = concede_together(account=own, other=other, reason=reason, by=member, at=at)
        done, left = len(result.decided), len(result.left_open)
        if done:
            text = ngettext(
                "You have conceded %(number)s case to %(other)s.",
                "You have conceded %(number)s cases to %(other)s.",
                done,
            )
            messages.success(request, text % {"number": number(done), "other": other.publisher})
        if left:
            text = ngettext(
                "%(number)s case stays open: other claims are involved. Answer it on its page.",
                "%(number)s cases stay open: other claims are involved. Answer each on its page.",
                left,
            )
            messages.warning(request, text % {"number": number(left)})

    form, status = _confirm(request, seen := _digest(ids), act)
    if status == 302:
        return redirect("portal:cases")
    page = page_of(request, cases, filters, "pk")
    context = {
        "section": "conflicts",
        "case": case,
        "other": other.publisher.name,
        "total": len(ids),
        "page": page,
        "rows": rows_of(page.rows, member.tenant),
        "form": form,
        "seen": seen,
    }
    return render(request, "portal/conflicts/concede_all.html", context, status=status)
