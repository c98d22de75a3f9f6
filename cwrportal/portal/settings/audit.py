from django.apps import apps
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.web.display.audit import SUBJECTS, author_of, details_of
from cwrportal.web.tenancy import MemberRequest
from works.audit.models import AuditEntry
from works.audit.selectors import matching

_KINDS: dict[str, object] = {"account": _("Account"), "export": _("File"), "submission": _("File")}
_KINDS |= dict.fromkeys(("dispatch", "job", "tenant"), "")  # Their names say what they are.


def _kind_of(entry: AuditEntry) -> str:
    name = entry.subject_type
    if name in (known := SUBJECTS | _KINDS):
        return str(known[name])
    models = (each._meta for each in apps.get_models() if each._meta.model_name == name)
    return next((str(capfirst(each.verbose_name)) for each in models), "")


@for_publishers
@require_safe
def audit_log(request: MemberRequest) -> HttpResponse:
    filters = ListForm(request.GET).read()
    entries = AuditEntry.objects.select_related("by")
    page = page_of(request, matching(entries, filters["q"]) if filters["q"] else entries, filters)
    rows = [(each, author_of(each), _kind_of(each), list(details_of(each))) for each in page.rows]
    context = {"section": "settings", "tab": "audit", "page": page, "rows": rows}
    return render(request, "portal/settings/audit.html", context)
