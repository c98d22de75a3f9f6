from django.urls import URLPattern, path

from cwrportal.api.agency import answers, reports, settings

routes: list[URLPattern] = [
    path("iswc-schema.json", answers.schema, name="iswc_schema"),
    path("agency/requests/", answers.Requests.as_view(), name="iswc_requests"),
    path("agency/iswcs/", answers.Iswcs.as_view(), name="iswcs"),
    path("works/<int:id>/preferred-iswc/", answers.Preference.as_view(), name="preferred_iswc"),
    path("agency/cases/", answers.Cases.as_view(), name="iswc_cases"),
    path("agency/cases/<int:id>/", answers.Case.as_view(), name="iswc_case"),
    path("agency/cases/<int:id>/decision/", answers.Decision.as_view(), name="iswc_decision"),
    path("agency/settings/", settings.Settings.as_view(), name="agency_settings"),
    path("agency/publishers/", settings.Publishers.as_view(), name="agency_publishers"),
    path("agency/publishers/<int:id>/", settings.Publisher.as_view(), name="agency_publisher"),
    path("agency/special-parties/", settings.SpecialParties.as_view(), name="special_parties"),
    path(
        "agency/special-parties/<int:id>/", settings.OneSpecialParty.as_view(), name="special_party"
    ),
    path("agency/report/", reports.Report.as_view(), name="agency_report"),
    path("agency/sheets/", reports.Sheets.as_view(), name="agency_sheets"),
    path("agency/sheets/<int:id>/file/", reports.SheetFile.as_view(), name="agency_sheet"),
]
