from django.urls import URLPattern, path
from django.views.decorators.http import require_POST, require_safe

from cwrportal.staff.acting import CONFIGURE, DECIDE, Permission, guarded
from cwrportal.staff.iswc import cases, lists, reports, settings, special_parties
from cwrportal.staff.site import View, site
from ingest.iswc.models import IswcRequest
from works.iswc.models import IswcCase, NumberedWork, SpecialParty

site.register(IswcRequest, lists.Requests)
site.register(NumberedWork, lists.Numbered)
site.register(IswcCase, cases.Cases)
site.register(SpecialParty, special_parties.SpecialParties)

_ANY_STAFF = Permission(lambda membership: True, "")


def _get(address: str, view: View, name: str) -> URLPattern:
    return path(address, site.admin_view(require_safe(view)), name=name)


def _post(address: str, view: View, name: str, may: Permission) -> URLPattern:
    return path(address, site.admin_view(require_POST(guarded(view, may))), name=name)


routes = [
    _get("iswc-settings/", settings.settings_page, "iswc_settings"),
    _post("iswc-settings/save/", settings.save_settings, "iswc_settings_save", CONFIGURE),
    _post("publishers/<int:pk>/iswcs/", settings.allow, "works_account_iswcs", CONFIGURE),
    _post("works/<int:pk>/prefer-iswc/", settings.prefer, "works_work_prefer_iswc", DECIDE),
    _get("iswc-reports/", reports.reports_page, "iswc_reports"),
    _post("iswc-reports/sheets/", reports.start_sheet, "iswc_sheets", _ANY_STAFF),
    _get("iswc-reports/sheets/<int:pk>/", reports.sheet_page, "iswc_sheet"),
    _get("iswc-reports/sheets/<int:pk>/file/", reports.sheet_file, "iswc_sheet_file"),
]
