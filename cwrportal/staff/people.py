"""The pages about people and notifications that the portal has too, in the admin's frame."""

from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.template.response import TemplateResponse

from cwrportal.staff.site import View, site
from cwrportal.web.notifications.routes import notification_routes
from cwrportal.web.people.routes import people_routes


def _framed(view: View) -> View:
    @wraps(view)
    def framed(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        response = view(request, **arguments)
        if isinstance(response, TemplateResponse):
            response.context_data = site.each_context(request) | (response.context_data or {})
        return response

    return site.admin_view(framed)


routes = [*people_routes("", site.name, _framed), *notification_routes("", site.name, _framed)]
