from django.urls import URLPattern, path

from cwrportal.api.exports import recipients, views

routes: list[URLPattern] = [
    path("catalogue/recipients/", recipients.Recipients.as_view(), name="recipients"),
    path("catalogue/recipients/<slug:code>/", recipients.OneRecipient.as_view(), name="recipient"),
    path("catalogue/dispatches/", views.Dispatches.as_view(), name="dispatches"),
    path("catalogue/dispatches/<int:id>/", views.OneDispatch.as_view(), name="dispatch"),
    path("catalogue/dispatches/<int:id>/send/", views.Sending.as_view(), name="send_dispatch"),
    path("catalogue/exports/", views.Exports.as_view(), name="exports"),
    path("catalogue/exports/<int:id>/", views.OneExport.as_view(), name="export"),
    path("catalogue/exports/<int:id>/items/", views.Items.as_view(), name="export_items"),
    path("catalogue/exports/<int:id>/file/", views.ExportFile.as_view(), name="export_file"),
]
