from django.urls import URLPattern, path

from cwrportal.api.duplicates import views

routes: list[URLPattern] = [
    path("duplicates/", views.Duplicates.as_view(), name="duplicates"),
    path("duplicates/<int:id>/", views.Duplicate.as_view(), name="duplicate"),
    path("duplicates/<int:id>/merge/", views.Merge.as_view(), name="duplicate_merge"),
    path("duplicates/<int:id>/different/", views.Different.as_view(), name="duplicate_different"),
]
