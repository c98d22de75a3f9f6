from django.urls import URLPattern, path

from cwrportal.api.royalties import figures, statements

routes: list[URLPattern] = [
    path("statements/", statements.Statements.as_view(), name="statements"),
    path("statements/<int:id>/", statements.Statement.as_view(), name="statement"),
    path("statements/<int:id>/sharing/", statements.Sharing.as_view(), name="statement_sharing"),
    path("royalties/totals/", figures.Totals.as_view(), name="royalty_totals"),
    path("royalties/lines/", figures.Lines.as_view(), name="royalty_lines"),
    path("royalties/to-do/", figures.Tasks.as_view(), name="reconciliation"),
    path(
        "royalties/paid-works/<int:id>/match/", statements.Match.as_view(), name="paid_work_match"
    ),
    path("royalties/sheets/", figures.Sheets.as_view(), name="royalty_sheets"),
    path("royalties/sheets/<int:id>/file/", figures.SheetFile.as_view(), name="royalty_sheet"),
]
