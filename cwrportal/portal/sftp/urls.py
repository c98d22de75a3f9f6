from django.urls import URLPattern, path
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.sftp import keys, servers
from cwrportal.web.account import forms_only
from cwrportal.web.refusals import View, refusing_to

_SERVER, _EXPORT = "sending/recipients/<slug:code>/server/", "sending/exports/<int:pk>/"
_BY_PAGE: dict[str, list[tuple[str, View, str]]] = {
    "portal:sftp": [
        ("settings/sftp/", forms_only(keys.key_list), "sftp"),
        ("settings/sftp/keys/<int:pk>/remove/", require_POST(keys.remove), "remove_ssh_key"),
    ],
    "portal:recipients": [
        (_SERVER, require_safe(servers.server_page), "server"),
        (f"{_SERVER}settings/", forms_only(servers.server_settings), "server_settings"),
        (f"{_SERVER}confirm/", require_POST(servers.confirm), "confirm_host_key"),
        (f"{_SERVER}connect/", require_POST(servers.visit), "visit_server"),
        (f"{_SERVER}remove/", require_POST(servers.remove), "remove_server"),
        (f"{_EXPORT}deliver/", require_POST(servers.deliver), "deliver_export"),
        (f"{_EXPORT}cancel-delivery/", require_POST(servers.cancel), "cancel_delivery"),
    ],
}
routes: list[URLPattern] = [
    path(address, for_publishers(refusing_to(page, view)), name=name)
    for page, its_routes in _BY_PAGE.items()
    for address, view, name in its_routes
]
