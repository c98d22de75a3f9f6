from django.urls import URLPattern, path

from cwrportal.portal.answers import board, importing, leading, offers

routes: list[URLPattern] = [
    path("board/", board.board, name="board"),
    path("board/<int:pk>/", board.standing_page, name="standing"),
    path("board/changed/", leading.changed, name="changed_since_sent"),
    path("board/iswcs/", offers.offer_list, name="iswc_offers"),
    path("board/iswcs/<int:pk>/", offers.decide, name="decide_iswc_offer"),
    path("board/import/", importing.import_file, {"kind": "answers"}, name="import_answer"),
    path("catalogue/files/", importing.import_file, {"kind": "works"}, name="import_cwr"),
    path("catalogue/files/<int:pk>/", importing.import_page, name="file_import"),
]
