from django.urls import URLPattern, path

from cwrportal.portal.editor import suggesting, views

routes: list[URLPattern] = [
    path("catalogue/new/", views.edit, name="new_work"),
    path("catalogue/<int:pk>/edit/", views.edit, name="edit_work"),
    path("catalogue/suggestions/", suggesting.suggestions, name="editor_suggestions"),
]
