from django.urls import URLPattern, path
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from cwrportal.staff.acting import CONFIGURE, guarded
from cwrportal.staff.edits import added, modes, settings
from cwrportal.staff.site import View, site

_form = require_http_methods(["GET", "HEAD", "POST"])


def _route(address: str, view: View, name: str) -> URLPattern:
    return path(address, site.admin_view(view), name=name)


routes: list[URLPattern] = [
    _route("edits/", require_safe(modes.page), "edits"),
    _route("edits/modes/", require_POST(guarded(modes.change, CONFIGURE)), "edits_modes"),
    _route("edits/add/", _form(guarded(added.write, CONFIGURE)), "edits_add"),
    _route("edits/<slug:edit_id>/", _form(guarded(added.write, CONFIGURE)), "edits_change"),
    _route("settings/", require_safe(settings.page), "settings"),
    _route(
        "settings/<slug:slug>/", require_POST(guarded(settings.save, CONFIGURE)), "settings_save"
    ),
]
