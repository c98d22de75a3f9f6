from django.urls import URLPattern, path

from cwrportal.portal.access import for_publishers
from cwrportal.portal.settings import audit, societies
from cwrportal.web.notifications.routes import notification_routes
from cwrportal.web.people.routes import people_routes

routes: list[URLPattern] = [
    path("settings/", societies.account_list, name="settings"),
    path("settings/details/", societies.details, name="publisher_details"),
    path("settings/audit-log/", audit.audit_log, name="audit_log"),
    *notification_routes("settings/", "portal", for_publishers),
    *people_routes("settings/", "portal", for_publishers),
]
