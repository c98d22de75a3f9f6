from django.urls import URLPattern, path

from cwrportal.api.converting import views

routes: list[URLPattern] = [
    path("conversions/", views.Conversions.as_view(), name="conversions"),
    path("conversions/<int:id>/", views.Conversion.as_view(), name="conversion"),
    path("conversions/<int:id>/file/", views.Result.as_view(), name="conversion_file"),
    path("conversions/<int:id>/notes/", views.Notes.as_view(), name="conversion_notes"),
    path("works.schema.json", views.Schema.as_view(), name="works_schema"),
]
