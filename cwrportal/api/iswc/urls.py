from django.urls import URLPattern, path

from cwrportal.api.iswc import views

routes: list[URLPattern] = [
    path("catalogue/without-iswc/", views.Lacking.as_view(), name="without_iswc"),
    path("catalogue/iswc-requests/", views.Orders.as_view(), name="iswc_orders"),
    path("catalogue/iswc-requests/<int:id>/", views.Order.as_view(), name="iswc_order"),
    path(
        "catalogue/iswc-requests/<int:id>/works/",
        views.OrderedWorks.as_view(),
        name="iswc_order_works",
    ),
    path(
        "catalogue/iswc-requests/<int:id>/file/", views.OrderFile.as_view(), name="iswc_order_file"
    ),
    path("catalogue/iswc-answers/", views.Answers.as_view(), name="import_iswc_answers"),
    path("catalogue/iswc-answers/<int:id>/", views.Import.as_view(), name="iswc_import"),
]
