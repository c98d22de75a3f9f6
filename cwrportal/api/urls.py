from django.urls import path, re_path

from cwrportal.api import me, reference
from cwrportal.api.parties import urls as parties
from cwrportal.api.uploads import downloads
from cwrportal.api.uploads import views as uploads
from cwrportal.api.works import views as works

app_name = "api"
urlpatterns = [
    path("me/", me.Me.as_view(), name="me"),
    path("uploads/", uploads.Uploads.as_view(), name="uploads"),
    path("uploads/<int:id>/", uploads.Upload.as_view(), name="upload"),
    path("uploads/<int:id>/transactions/", uploads.Transactions.as_view(), name="transactions"),
    path("uploads/<int:id>/file/", downloads.FileAsSent.as_view(), name="upload_file"),
    path("uploads/<int:id>/findings-sheet/", downloads.Sheet.as_view(), name="findings_sheet"),
    path("replies/<int:id>/file/", downloads.ReplyFile.as_view(), name="reply_file"),
    path("works/", works.Works.as_view(), name="works"),
    path("works/<int:id>/", works.Work.as_view(), name="work"),
    *parties.routes,
    path("openapi.json", reference.openapi, name="openapi"),
    path("reference/", reference.Reference.as_view(), name="reference"),
    re_path("", reference.Unknown.as_view(), name="unknown"),  # Keep it last.
]
