from django.urls import path, re_path

from cwrportal.api import jobs, me, unknown
from cwrportal.api.agency import urls as agency
from cwrportal.api.agreements import views as agreements
from cwrportal.api.answers import urls as answers
from cwrportal.api.catalogue import urls as catalogue
from cwrportal.api.conflicts import urls as conflicts
from cwrportal.api.converting import urls as converting
from cwrportal.api.duplicates import urls as duplicates
from cwrportal.api.exports import urls as exports
from cwrportal.api.iswc import urls as iswc
from cwrportal.api.notifications import urls as notifications
from cwrportal.api.parties import urls as parties
from cwrportal.api.people import urls as people
from cwrportal.api.reference import views as reference
from cwrportal.api.regroupings import urls as regroupings
from cwrportal.api.review import views as review
from cwrportal.api.royalties import urls as royalties
from cwrportal.api.sftp import urls as sftp
from cwrportal.api.sheets import urls as sheets
from cwrportal.api.uploads import downloads, replies
from cwrportal.api.uploads import views as uploads
from cwrportal.api.works import urls as works

app_name = "api"
urlpatterns = [
    path("me/", me.Me.as_view(), name="me"),
    path("uploads/", uploads.Uploads.as_view(), name="uploads"),
    path("uploads/<int:id>/", uploads.Upload.as_view(), name="upload"),
    path("uploads/<int:id>/transactions/", uploads.Transactions.as_view(), name="transactions"),
    path("replies/", replies.Replies.as_view(), name="replies"),
    path("replies/<int:id>/file/", downloads.ReplyFile.as_view(), name="reply_file"),
    path("uploads/<int:id>/file/", downloads.FileAsSent.as_view(), name="upload_file"),
    path("uploads/<int:id>/findings-sheet/", downloads.Sheet.as_view(), name="findings_sheet"),
    *works.routes,
    *regroupings.routes,
    *duplicates.routes,
    *conflicts.routes,
    path("edit-failures/", review.Failures.as_view(), name="edit_failures"),
    path("edit-failures/<int:id>/", review.Failure.as_view(), name="edit_failure"),
    path("edit-failures/<int:id>/waiver/", review.Waiver.as_view(), name="waiver"),
    path("edit-failures/<int:id>/rejection/", review.Rejection.as_view(), name="rejection"),
    path("edit-failures/<int:id>/question/", review.Question.as_view(), name="question"),
    path("edit-failures/<int:id>/check-again/", review.CheckAgain.as_view(), name="check_again"),
    path("edit-failures/<int:id>/reply/", review.Reply.as_view(), name="failure_reply"),
    path("agreements/", agreements.Agreements.as_view(), name="agreements"),
    path("agreements/<int:id>/", agreements.Agreement.as_view(), name="agreement"),
    path("agreements/<int:id>/versions/", agreements.Versions.as_view(), name="agreement_versions"),
    path("agreements/<int:id>/works/", agreements.Works.as_view(), name="agreement_works"),
    path("agreements/<int:id>/approval/", agreements.Approval.as_view(), name="agreement_approval"),
    path("agreements/<int:id>/refusal/", agreements.Refusal.as_view(), name="agreement_refusal"),
    *notifications.routes,
    *parties.routes,
    *people.routes,
    path("jobs/<int:id>/", jobs.Progress.as_view(), name="job"),
    *answers.routes,
    *catalogue.routes,
    *converting.routes,
    *exports.routes,
    *iswc.routes,
    *royalties.routes,
    *sftp.routes,
    *sheets.routes,
    *agency.routes,
    path("openapi.json", reference.openapi, name="openapi"),
    path("reference/", reference.guide, name="reference"),
    path("reference/<slug:slug>/", reference.topic, name="reference_topic"),
    re_path("", unknown.Unknown.as_view(), name="unknown"),  # Keep it last.
]
