from django.urls import URLPattern, path

from cwrportal.api.works import claims, views

routes: list[URLPattern] = [
    path("works/", views.Works.as_view(), name="works"),
    path("works/<int:id>/", views.Work.as_view(), name="work"),
    path("works/<int:id>/collection/", views.Collection.as_view(), name="work_collection"),
    path("claims/<int:id>/withdrawal/", claims.Withdrawal.as_view(), name="claim_withdrawal"),
    path("transfers/", claims.Transfers.as_view(), name="transfers"),
]
