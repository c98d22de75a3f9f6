from django.urls import URLPattern, path

from cwrportal.portal.royalties import reading, sheets, statements, to_do

routes: list[URLPattern] = [
    path("royalties/", reading.overview, name="royalties"),
    path("royalties/lines/", reading.line_list, name="royalty_lines"),
    path("royalties/statements/", statements.statement_list, name="statements"),
    path("royalties/statements/<int:pk>/", reading.statement_page, name="statement"),
    path("royalties/statements/<int:pk>/again/", statements.again, name="share_statement"),
    path("royalties/statements/<int:pk>/remove/", statements.remove, name="remove_statement"),
    path("royalties/to-do/", to_do.task_list, name="reconciliation"),
    path("royalties/at-stake/", to_do.stake_list, name="at_stake"),
    path("royalties/paid/<int:pk>/", to_do.paid_work, name="paid_work"),
    path("royalties/sheets/", sheets.make, name="royalty_sheets"),
    path("royalties/sheets/<int:pk>/", sheets.sheet_page, name="royalty_sheet"),
]
