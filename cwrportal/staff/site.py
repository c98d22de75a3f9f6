"""The admin site. Who may enter comes from the request's membership, never from Django's flags."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.template.response import TemplateResponse
from django.urls import include, path
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from unfold.sites import UnfoldAdminSite

from cwrportal.web.tenancy import membership_of
from works.local.readers import reader

View = Callable[..., HttpResponseBase]


class SocietySite(UnfoldAdminSite):
    def has_permission(self, request: HttpRequest) -> bool:
        membership = membership_of(request)
        return bool(membership and membership.tenant.is_society)

    def admin_view(self, view: View, cacheable: bool = False) -> View:
        @wraps(view)
        def for_staff(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not self.has_permission(request):
                raise PermissionDenied(_("These pages are for a society's staff."))
            request.current_app = self.name
            response = view(request, *args, **kwargs)
            return response.render() if isinstance(response, TemplateResponse) else response

        return never_cache(login_required(for_staff))

    def get_urls(self) -> list[Any]:
        """Each screen's own, and none of Django's: signing in and out is shared with the portal."""
        return [path(f"{each.slug}/", include(each.urls)) for each in self._registry.values()]

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        return []  # The sidebar is `navigation.SIDEBAR`.

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        context: dict[str, Any] = super().each_context(request)
        if membership := membership_of(request):
            context["site_header"] = context["site_title"] = membership.tenant.name
        # Unfold would write its colours in a style element with no nonce.
        context["theme_colours"], context["colors"] = context["colors"], None
        context["locale"] = str(reader().locale).replace("_", "-")  # For the charts' numbers.
        return context | {"templates": {"navigation": "staff/sidebar.html"}}

    def page(self, request: HttpRequest, template: str, **context: Any) -> TemplateResponse:
        """Give it a `title`, and a `trail` of (name, address) for the pages above it."""
        return TemplateResponse(request, template, self.each_context(request) | context)


site = SocietySite(name="admin")
