"""What every list and its pages have in common."""

from collections.abc import Sequence
from typing import Any, cast

from django.contrib import admin
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_stubs_ext import StrOrPromise
from unfold.admin import ModelAdmin

from cwrportal.staff.acting import DECIDE, BulkAction, Permission, Selection, guarded, select
from cwrportal.staff.filters import Filters
from cwrportal.staff.listing import Listing
from cwrportal.staff.site import View, site
from cwrportal.staff.stepping import Place
from cwrportal.web.tenancy import MemberRequest


class Screen(ModelAdmin):
    """A list, and a page for each row if there is a `page_template`. Nothing is edited by a form
    made from a model: a change is a route of its own that calls a service."""

    slug: str  # In the address.
    title: StrOrPromise
    when_empty: StrOrPromise  # What to do next.
    filters: type[Filters]
    order: Sequence[str] = ("-pk",)  # Together unique, never null, and served by an index.
    page_template = ""
    is_queue = False  # Once it is cleared, its list leads to the next.
    bulk_actions: Sequence[BulkAction] = ()

    actions: Any = None
    change_list_template = "staff/list.html"
    empty_value_display = "–"  # noqa: RUF001
    list_display_links = None
    list_per_page = 50
    sortable_by = ()

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(self.admin_site.has_permission(request))

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_add_permission = has_delete_permission = has_change_permission

    def to_field_allowed(self, request: HttpRequest, to_field: str) -> bool:
        return True  # The list then refuses it in words, as it does any name that is no filter.

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[Listing]:
        return Listing

    def order_for(self, chosen: dict[str, Any]) -> Sequence[str]:
        """Given the filters' values."""
        return self.order

    def complete(self, rows: Sequence[Any]) -> None:
        """Fetch whatever else a page of the list shows."""

    def route(self, address: str, view: View, name: str) -> URLPattern:
        """One that only reads, named as Django would: admin:<app>_<model>_<name>."""
        return self._route(address, require_safe(view), name)

    def post_route(
        self, address: str, view: View, name: str, may: Permission = DECIDE
    ) -> URLPattern:
        """One that acts. See `acting`."""
        return self._route(address, require_POST(guarded(view, may)), name)

    def form_route(
        self, address: str, view: View, name: str, may: Permission = DECIDE
    ) -> URLPattern:
        """One that shows a form and takes it."""
        methods = require_http_methods(["GET", "HEAD", "POST"])
        return self._route(address, methods(guarded(view, may)), name)

    def _route(self, address: str, view: View, name: str) -> URLPattern:
        for_staff: View = self.admin_site.admin_view(view)
        return path(address, for_staff, name=f"{self.opts.app_label}_{self.opts.model_name}_{name}")

    @property
    def list_url(self) -> str:
        return reverse(f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")

    @property
    def trail(self) -> list[tuple[StrOrPromise, str]]:
        """For a page below the list."""
        return [(self.title, self.list_url)]

    def bulk_actions_for(self, request: HttpRequest) -> list[BulkAction]:
        membership = cast("MemberRequest", request).membership
        return [each for each in self.bulk_actions if each.may.is_held_by(membership)]

    def get_list_display(self, request: HttpRequest) -> Any:
        return ["tick"] * bool(self.bulk_actions_for(request)) + list(self.list_display)

    def is_selectable(self, row: Any) -> bool:
        return True

    @admin.display(description=gettext_lazy("Select"))
    def tick(self, row: Any) -> str:
        box = '<input type="checkbox" name="row" value="{}" aria-label="{}">'
        label = _("Select %(row)s") % {"row": row}
        return format_html(box, row.pk, label) if self.is_selectable(row) else ""

    def selection(self, request: MemberRequest) -> Selection:
        return select(request, self.get_queryset(request), self.filters, self.list_url)

    def get_urls(self) -> list[URLPattern]:
        page = [self.route("<int:pk>/", self.page_view, "change")] if self.page_template else []
        return [self.route("", self.changelist_view, "changelist"), *page]

    def row(self, request: HttpRequest, pk: int) -> Any:
        return get_object_or_404(self.get_queryset(request), pk=pk)

    def place_of(self, request: HttpRequest, row: Any) -> Place:
        """In the list, as the address filters it."""
        chosen = self.filters(request.GET, self.get_queryset(request), request=request)
        return Place(row, chosen.qs, self.order, self.filters.kept_from(request))

    def page_view(self, request: HttpRequest, pk: int, **refused: Any) -> HttpResponseBase:
        """`refused` is a form to show again."""
        row = self.row(request, pk)
        context = {"title": str(row), "trail": self.trail} | self.about(request, row) | refused
        return site.page(request, self.page_template, **context)

    def about(self, request: HttpRequest, row: Any) -> dict[str, Any]:
        """What `page_template` shows."""
        raise NotImplementedError
