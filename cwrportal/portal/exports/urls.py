from django.urls import URLPattern, path

from cwrportal.portal.exports import dispatching, reading, recipients

routes: list[URLPattern] = [
    path("sending/", reading.export_list, name="exports"),
    path("sending/new/", dispatching.choose, name="send_works"),
    path("sending/checks/<int:pk>/", dispatching.dispatch_page, name="dispatch"),
    path("sending/checks/<int:pk>/send/", dispatching.send, name="send_dispatch"),
    path("sending/checks/<int:pk>/again/", dispatching.again, name="check_dispatch_again"),
    path("sending/checks/<int:pk>/discard/", dispatching.discard, name="discard_dispatch"),
    path("sending/exports/<int:pk>/", reading.export_page, name="export"),
    path("sending/exports/<int:pk>/file/", reading.export_file, name="export_file"),
    path("sending/exports/<int:pk>/findings/", reading.findings_sheet, name="export_findings"),
    path("sending/recipients/", recipients.recipient_list, name="recipients"),
    path("sending/recipients/new/<slug:kind>/", recipients.add, name="add_recipient"),
    path("sending/recipients/<slug:code>/", recipients.change, name="recipient"),
    path("sending/recipients/<slug:code>/remove/", recipients.remove, name="remove_recipient"),
]
