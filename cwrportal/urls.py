from django.urls import include, path

urlpatterns = [
    path("account/", include("cwrportal.web.urls")),
    path("admin/", include("cwrportal.staff.urls")),
    path("api/v1/", include("cwrportal.api.urls")),
    path("operator/", include("cwrportal.operator.urls")),
    path("", include("cwrportal.portal.urls")),
]
handler500 = "cwrportal.web.outages.server_error"
