from django.urls import URLPattern, path

from cwrportal.api.parties import views

routes: list[URLPattern] = [
    path("party-lists/", views.PartyLists.as_view(), name="party_lists"),
    path("party-lists/<int:id>/", views.OnePartyList.as_view(), name="party_list"),
    path("parties/", views.Parties.as_view(), name="parties"),
]
