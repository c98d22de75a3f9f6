"""Shows why a service refused."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy

from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed

View = Callable[..., HttpResponseBase]
MAIL_FAILED = gettext_lazy(
    "The mail could not be sent. Try again later, or tell whoever runs this site."
)
MAIL_WAITS = gettext_lazy(
    "The mail server has not taken the invitation yet. It will be tried until it does."
)


@contextmanager
def problems_on(form: forms.BaseForm, **field_of: str) -> Iterator[None]:
    """`field_of` names the form's field where the service calls the input something else."""
    try:
        yield
    except Invalid as refusal:
        for name, problems in refusal.problems.items():
            field = field_of.get(name, name)
            for problem in problems:
                form.add_error(field if field in form.fields else None, problem)


def refusing_to(route: str, view: View) -> View:
    """NotAllowed is a 403. A refusal that no form took is a message on the page at `route`."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        try:
            return view(request, **arguments)
        except NotAllowed as refusal:
            raise PermissionDenied(str(refusal)) from refusal
        except (AlreadyDecided, Invalid) as refusal:
            messages.error(request, str(refusal))
            return redirect(route)

    return guarded


def posted(request: HttpRequest) -> Any:
    """What to bind a form to."""
    return request.POST if request.method == "POST" else None
