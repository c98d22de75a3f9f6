from django.urls import URLPattern, path

from cwrportal.api.sheets import exporting, importing

_ONE = "catalogue/imports/<int:id>/"

routes: list[URLPattern] = [
    path("catalogue/imports/", importing.Imports.as_view(), name="imports"),
    path("catalogue/imports/template/", exporting.Template.as_view(), name="sheet_template"),
    path(_ONE, importing.OneImport.as_view(), name="import"),
    path(f"{_ONE}works/", importing.Entries.as_view(), name="import_works"),
    path(f"{_ONE}columns/", importing.Columns.as_view(), name="import_columns"),
    path(f"{_ONE}answers/", importing.Answers.as_view(), name="import_answers"),
    path(f"{_ONE}confirmation/", importing.Confirmation.as_view(), name="import_confirmation"),
    path(f"{_ONE}undoing/", importing.Undoing.as_view(), name="import_undoing"),
    path(f"{_ONE}marked/", exporting.Marked.as_view(), name="import_marked"),
    path("catalogue/sheets/", exporting.Sheets.as_view(), name="sheets"),
    path("catalogue/sheets/<int:id>/", exporting.OneSheet.as_view(), name="sheet"),
    path("catalogue/sheets/<int:id>/file/", exporting.SheetFile.as_view(), name="sheet_file"),
]
