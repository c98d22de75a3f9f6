"""What a screen needs in order to change something: guarded routes, forms and selections.

    class Things(Screen):
        bulk_actions = [BulkAction("Approve", "admin:app_thing_approve")]  # Checkboxes and a bar.

        def get_urls(self):
            return [
                *super().get_urls(),
                self.post_route("<int:pk>/close/", self.close, "close"),  # POST only.
                self.post_route("approve/", self.approve, "approve"),
                self.form_route("load/", self.load, "load", may=CONFIGURE),  # GET and POST.
            ]

        def close(self, request, pk):
            form = CloseForm(request.POST)  # An `acting.Form`.
            if form.is_valid():
                with problems_on(form):  # Invalid becomes the fields' errors.
                    services.close(thing=self.row(request, pk), by=request.membership)
                    messages.success(request, _("Closed."))
                    return redirect(...)
            return site.page(request, "staff/close.html", title=_("Close"), form=form)

        def approve(self, request):
            chosen = self.selection(request)  # .rows, .list_url, and .hidden to confirm with.

A route turns NotAllowed into 403. It turns AlreadyDecided, and an Invalid that no form took, into a
message on the page the user came from. Outside a Screen: `site.admin_view(guarded(view, DECIDE))`.

In a template: `{% include "staff/form.html" %}` for a whole `form` with its CSRF token, or
"staff/field.html" for one `field`, inside `<form method="post" class="staff-form">`. Buttons are
`staff-button`, with `staff-primary` or `staff-danger`. Show them `{% if request.membership.may_decide %}`.
`data-when="kind=a b"` shows an element only while the form's `kind` is a or b.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.staff.filters import Rows
from cwrportal.staff.site import View
from cwrportal.web.paging import LARGEST_ID
from cwrportal.web.refusals import problems_on as problems_on
from cwrportal.web.tenancy import MemberRequest
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Membership

F = TypeVar("F", bound=forms.Field)


class Permission(NamedTuple):
    is_held_by: Callable[[Membership], bool]
    refusal: StrOrPromise


DECIDE = Permission(
    lambda m: m.may_decide, gettext_lazy("Only a society's admin or reviewer can do this.")
)
CONFIGURE = Permission(
    lambda m: m.may_configure_society, gettext_lazy("Only a society's admin can do this.")
)


def guarded(view: View, may: Permission = DECIDE) -> View:
    @wraps(view)
    def act(request: MemberRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not may.is_held_by(request.membership):
            raise PermissionDenied(str(may.refusal))
        try:
            return view(request, *args, **kwargs)
        except NotAllowed as refusal:
            raise PermissionDenied(str(refusal)) from refusal
        except (AlreadyDecided, Invalid) as refusal:
            messages.error(request, str(refusal))
        came_from = request.headers.get("Referer", "")
        is_ours = url_has_allowed_host_and_scheme(came_from, {request.get_host()})
        is_this = came_from.partition("?")[0].endswith(request.path)  # It may take only POST.
        return redirect(
            came_from if is_ours and not is_this else request.path.rsplit("/", 2)[0] + "/"
        )

    return act


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("label_suffix", "")
        super().__init__(*args, **kwargs)


def only_when(condition: str, field: F) -> F:
    """A form shows the field only while the condition, such as "kind=a b", holds."""
    field.when = condition  # type: ignore[attr-defined]
    return field


def explained(name: StrOrPromise, effect: StrOrPromise) -> str:
    """The label of a radio button, in a form of the class `staff-choices`."""
    label = '<span><b class="cwr-strong">{}</b> <span class="cwr-note">{}</span></span>'
    return format_html(label, name, effect)


class BulkAction(NamedTuple):
    """A button in the bar above a list. It posts the selection to `route`."""

    label: StrOrPromise
    route: str
    may: Permission = DECIDE
    value: str = ""  # Posted as `do`, for buttons that share a route.


class Selection(NamedTuple):
    rows: Rows
    is_whole_filter: bool
    hidden: list[tuple[str, Any]]  # Post these to the same address to select the same rows again.
    list_url: str


def select(request: MemberRequest, everything: Rows, filters: Any, list_url: str) -> Selection:
    """The ticked rows, or all that the address's filters matched when the list was drawn."""
    number = forms.IntegerField(min_value=0, max_value=LARGEST_ID)
    if query := request.GET.urlencode():
        list_url += f"?{query}"
    try:
        if not request.POST.get("whole_filter"):
            ids = [number.clean(each) for each in request.POST.getlist("row")]
            if not ids:
                raise Invalid(rows=_("Nothing is selected. Tick some rows first."))
            return Selection(
                everything.filter(pk__in=ids), False, [("row", i) for i in ids], list_url
            )
        newest = number.clean(request.POST.get("newest"))
    except forms.ValidationError as error:
        raise Invalid(rows=_("The selection could not be read. Select the rows again.")) from error
    matching = filters(request.GET, everything, request=request)
    if not matching.is_valid() or request.GET.keys() - matching.form.fields.keys():
        raise Invalid(rows=_("The list's filters could not be read. Set them again."))
    hidden = [("whole_filter", 1), ("newest", newest)]
    return Selection(matching.qs.filter(pk__lte=newest), True, hidden, list_url)
