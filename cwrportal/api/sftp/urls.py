from django.urls import URLPattern, path

from cwrportal.api.sftp import keys, servers

_SERVER = "catalogue/recipients/<slug:code>/server/"
routes: list[URLPattern] = [
    path("sftp/", keys.Sftp.as_view(), name="sftp"),
    path("sftp/keys/", keys.Keys.as_view(), name="ssh_keys"),
    path("sftp/keys/<int:id>/", keys.OneKey.as_view(), name="ssh_key"),
    path(_SERVER, servers.Server.as_view(), name="server"),
    path(f"{_SERVER}host-key/", servers.HostKey.as_view(), name="confirm_host_key"),
    path(f"{_SERVER}connect/", servers.Visit.as_view(), name="visit_server"),
    path(f"{_SERVER}log/", servers.Log.as_view(), name="server_log"),
    path(
        "catalogue/exports/<int:id>/delivery/", servers.Delivery.as_view(), name="export_delivery"
    ),
]
