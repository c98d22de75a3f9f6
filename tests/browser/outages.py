"""The site's routes, and two that meet what a test cannot cheaply bring about."""

from django.shortcuts import render
from django.urls import path

from cwrportal import urls
from ingest.uploads.outages import StorageDown


def without_storage(request):
    raise StorageDown


handler500 = urls.handler500
urlpatterns = [
    path("without-storage/", without_storage),
    path("too-often/", lambda request: render(request, "429.html", status=429)),
    *urls.urlpatterns,
]
