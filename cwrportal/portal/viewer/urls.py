from django.urls import URLPattern, path

from cwrportal.portal.viewer import documents, opening, passages

routes: list[URLPattern] = [
    path("view/<int:pk>/", documents.document_page, name="document"),
    path("view/<int:pk>/file/", documents.download, name="document_file"),
    path("view/<int:pk>/remove/", documents.remove, name="remove_document"),
    path("view/<int:pk>/open/", opening.open_document, name="open_document"),
    path("view/<int:pk>/<int:position>/", passages.passage_page, name="passage"),
    path("files/<int:pk>/view/", opening.open_submission, name="view_file"),
    path("replies/<int:pk>/view/", opening.open_reply, name="view_reply"),
    path("sending/exports/<int:pk>/view/", opening.open_export, name="view_export"),
    path("view/imports/<int:pk>/", opening.open_import, name="view_import"),
]
