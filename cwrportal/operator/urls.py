from django.urls import path

from cwrportal.operator import hosting

app_name = "operator"
urlpatterns = [
    path("", hosting.society_list, name="societies"),
    path("societies/<int:pk>/", hosting.society_page, name="society"),
    path("lost-phone/", hosting.lost_phone, name="lost_phone"),
]
