from functools import wraps
from typing import Any, cast

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.views.decorators.cache import never_cache
from django_scopes import scope

from cwrportal.web.account import forms_only
from cwrportal.web.refusals import View, refusing_to
from works.people.hosting import require_operator
from works.tenants.models import User


class OperatorRequest(HttpRequest):
    user: User


def for_operators(view: View) -> View:
    """It runs in no tenant's scope, even if the operator is a member of one."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        require_operator(cast("User", request.user))
        with scope(tenant=None):
            return forms_only(view)(request, **arguments)

    return never_cache(login_required(refusing_to("operator:societies", guarded)))
