from django.urls import URLPattern, path

from cwrportal.api.regroupings import views

routes: list[URLPattern] = [
    path("works/<int:id>/merge/", views.Merge.as_view(), name="work_merge"),
    path("works/<int:id>/split/", views.Split.as_view(), name="work_split"),
    path("regroupings/", views.Regroupings.as_view(), name="regroupings"),
    path("regroupings/<int:id>/", views.Regrouping.as_view(), name="regrouping"),
    path("regroupings/<int:id>/undo/", views.Undo.as_view(), name="regrouping_undo"),
]
