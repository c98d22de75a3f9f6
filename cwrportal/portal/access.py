"""Who may open a portal page."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from cwrportal.web.tenancy import MemberRequest, membership_of

View = Callable[..., HttpResponseBase]


def is_htmx(request: HttpRequest) -> bool:
    return bool(getattr(request, "htmx", False))


def for_publishers(view: View) -> View:
    """Admits a publisher's members. A BadRequest's message is shown to the user."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if not request.user.is_authenticated:
            if is_htmx(request):  # Or the sign-in page would be swapped into part of this one.
                return HttpResponseClientRefresh()
            return redirect_to_login(request.get_full_path())
        membership = membership_of(request)
        if membership is None:
            return render(request, "account/no_membership.html", status=403)
        if membership.tenant.is_society:
            raise PermissionDenied(
                _("This page is for publishers, and you are acting for %(society)s.")
                % {"society": membership.tenant}
            )
        try:
            response = view(request, **arguments)
        except BadRequest as error:
            return render(request, "400.html", {"exception": error}, status=400)
        add_never_cache_headers(response)  # Going back must not show the last user's page.
        return response

    return guarded


def require_sender(request: MemberRequest) -> None:
    if not request.membership.may_send:
        raise PermissionDenied(
            _("A viewer can only read. Ask an admin of %(publisher)s to make you an editor.")
            % {"publisher": request.membership.tenant}
        )
