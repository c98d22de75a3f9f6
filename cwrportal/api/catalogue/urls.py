from django.urls import URLPattern, path

from cwrportal.api.catalogue import agreements, parties, reading, writing

routes: list[URLPattern] = [
    path("catalogue/", writing.Works.as_view(), name="catalogue"),
    path("catalogue/bulk/", writing.Bulk.as_view(), name="catalogue_bulk"),
    path("catalogue/check/", writing.Check.as_view(), name="catalogue_check"),
    path("catalogue/<int:id>/", writing.Work.as_view(), name="catalogue_work"),
    path("catalogue/<int:id>/history/", reading.History.as_view(), name="catalogue_history"),
    path("catalogue/recordings/", reading.Recordings.as_view(), name="catalogue_recordings"),
    path("catalogue/table/", reading.Table.as_view(), name="catalogue_table"),
    path("catalogue/parties/", parties.Parties.as_view(), name="catalogue_parties"),
    path("catalogue/parties/<int:id>/", parties.Party.as_view(), name="catalogue_party"),
    path("catalogue/terms/", parties.Terms.as_view(), name="catalogue_terms"),
    path("catalogue/agreements/", agreements.Agreements.as_view(), name="own_agreements"),
    path("catalogue/agreements/<int:id>/", agreements.Agreement.as_view(), name="own_agreement"),
]
