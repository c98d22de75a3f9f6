from django.urls import URLPattern, path
from django.views.decorators.http import require_http_methods

from cwrportal.staff.acting import guarded
from cwrportal.staff.duplicates import regrouping
from cwrportal.staff.duplicates.screen import Duplicates
from cwrportal.staff.site import View, site
from works.registry.models import Duplicate

site.register(Duplicate, Duplicates)


def _of_a_work(address: str, view: View, name: str) -> URLPattern:
    as_form = require_http_methods(["GET", "HEAD", "POST"])(guarded(view))
    return path(f"works/<int:pk>/{address}/", site.admin_view(as_form), name=f"works_work_{name}")


routes = [
    _of_a_work("merge", regrouping.merge, "merge"),
    _of_a_work("split", regrouping.split, "split"),
    _of_a_work("undo-<int:regrouping>", regrouping.undo, "undo"),
]
