from django.urls import URLPattern, path

from cwrportal.api.answers import files, standings

routes: list[URLPattern] = [
    path("catalogue/standings/", standings.Standings.as_view(), name="standings"),
    path("catalogue/standings/<int:id>/", standings.OneStanding.as_view(), name="standing"),
    path("catalogue/attention/", standings.Attention.as_view(), name="attention"),
    path("catalogue/iswc-offers/", standings.Offers.as_view(), name="iswc_offers"),
    path(
        "catalogue/iswc-offers/<int:id>/decision/",
        standings.Decision.as_view(),
        name="decide_iswc_offer",
    ),
    path("catalogue/answers/", files.Answers.as_view(), name="answer_files"),
    path("catalogue/files/", files.Files.as_view(), name="file_imports"),
    path("catalogue/files/<int:id>/", files.OneFile.as_view(), name="file_import"),
    path("catalogue/files/<int:id>/items/", files.Items.as_view(), name="file_import_items"),
]
