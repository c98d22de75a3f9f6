from django.urls import URLPattern, path

from cwrportal.portal.converting import results, starting

routes: list[URLPattern] = [
    path("convert/", starting.home, name="converting"),
    path("convert/add/", starting.add, name="add_document"),
    path("view/<int:pk>/convert/", starting.convert, name="convert_document"),
    path("convert/<int:pk>/", results.conversion_page, name="conversion"),
    path("convert/<int:pk>/notes/", results.notes, name="conversion_notes"),
]
