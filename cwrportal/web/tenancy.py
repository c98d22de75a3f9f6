"""A signed-in user acts as one membership at a time, and sees only that tenant's rows."""

from collections.abc import Callable
from typing import cast

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.csrf import rotate_token
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect
from django_scopes import scope
from structlog.contextvars import bind_contextvars

from works.tenants.acting import may_act
from works.tenants.models import Membership
from works.tenants.selectors import memberships_of

Handler = Callable[[HttpRequest], HttpResponseBase]
_CHOSEN = "membership"
_OPEN = ("/account/", "/api/", "/operator/")  # Nothing there acts as the session's membership.


class MemberRequest(HttpRequest):
    """What a view gets once it has turned away those with no membership."""

    membership: Membership
    memberships: list[Membership]
    held_back: Membership  # In place of `membership`, while that may not act.


def membership_of(request: HttpRequest) -> Membership | None:
    return getattr(request, "membership", None)


def enter_tenant(get_response: Handler) -> Handler:
    """Memberships are read on every request, so a change of role takes effect at once."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        member = cast("MemberRequest", request)
        member.memberships = memberships_of(request.user) if request.user.is_authenticated else []
        if not member.memberships:
            return get_response(request)
        chosen = (each for each in member.memberships if each.pk == request.session.get(_CHOSEN))
        membership = next(chosen, member.memberships[0])
        if not may_act(membership):
            member.held_back = membership
            return get_response(request) if request.path.startswith(_OPEN) else _hold_back(request)
        member.membership = membership
        bind_contextvars(tenant=membership.tenant.handle, user=membership.user_id)
        with scope(tenant=member.membership.tenant):
            return get_response(request)

    return middleware


def _hold_back(request: HttpRequest) -> HttpResponse:
    """Its tenant requires two-step sign-in, which the user has yet to set up."""
    page = reverse("mfa_index")
    return HttpResponseClientRedirect(page) if "HX-Request" in request.headers else redirect(page)


def act_as(request: HttpRequest, membership: Membership) -> None:
    """A form that another tab opened for the former tenant expires, or it would act on this one."""
    if membership != (membership_of(request) or getattr(request, "held_back", None)):
        rotate_token(request)
    request.session[_CHOSEN] = membership.pk


@login_required
@require_POST
def switch(request: HttpRequest, pk: int) -> HttpResponse:
    own = {each.pk: each for each in cast("MemberRequest", request).memberships}
    if pk not in own:
        raise Http404
    act_as(request, own[pk])
    return redirect("/")
