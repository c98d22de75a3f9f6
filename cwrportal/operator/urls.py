from django.urls import path

from cwrportal.operator import health, hosting

app_name = "operator"
urlpatterns = [
    path("", hosting.society_list, name="societies"),
    path("societies/<int:pk>/", hosting.society_page, name="society"),
    path("lost-phone/", hosting.lost_phone, name="lost_phone"),
    path("health/", health.health, name="health"),
    path("health/uploads/<int:pk>/retry/", health.retry_upload, name="retry_upload"),
    path("health/jobs/<int:pk>/retry/", health.retry_job, name="retry_job"),
]
