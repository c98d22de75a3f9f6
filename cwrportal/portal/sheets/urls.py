from django.urls import URLPattern, path

from cwrportal.portal.sheets import columns, exporting, importing, sending

routes: list[URLPattern] = [
    path("catalogue/imports/", sending.import_list, name="imports"),
    path("catalogue/imports/new/", sending.upload, name="upload_sheet"),
    path("catalogue/imports/template/", sending.template, name="sheet_template"),
    path("catalogue/imports/<int:pk>/", importing.import_page, name="import"),
    path("catalogue/imports/<int:pk>/columns/", columns.columns_page, name="import_columns"),
    path("catalogue/imports/<int:pk>/answers/", importing.answer, name="import_answers"),
    path("catalogue/imports/<int:pk>/act/", importing.act, name="import_action"),
    path("catalogue/imports/<int:pk>/marked/", importing.marked, name="import_marked"),
    path("catalogue/sheets/", exporting.export_page, name="export_sheet"),
    path("catalogue/sheets/<int:pk>/", exporting.sheet_page, name="sheet"),
    path("catalogue/sheets/<int:pk>/file/", exporting.sheet_file, name="sheet_file"),
]
