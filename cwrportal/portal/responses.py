"""Where a form that was sent leads, or what it says in place of that."""

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRedirect

from cwrportal.portal.access import is_htmx


def go_to(request: HttpRequest, url: str) -> HttpResponse:
    return HttpResponseClientRedirect(url) if is_htmx(request) else redirect(url)


def back_or(request: HttpRequest, route: str, *arguments: object) -> HttpResponse:
    """To the page that ?next= names, if it is one of ours."""
    back = request.GET.get("next", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
    return HttpResponseRedirect(back) if is_ours else redirect(route, *arguments)


def first_error(form: forms.Form) -> str:
    return str(next(iter(form.errors.values()))[0])
