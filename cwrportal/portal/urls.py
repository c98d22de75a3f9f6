from django.urls import path

from cwrportal.portal import claims, files, fixing, jobs, sending, transactions
from cwrportal.portal.agreements import entering, reading
from cwrportal.portal.answers import urls as answers
from cwrportal.portal.catalogue import urls as catalogue
from cwrportal.portal.conflicts import case, conceding, listing
from cwrportal.portal.converting import urls as converting
from cwrportal.portal.editor import urls as editor
from cwrportal.portal.exports import urls as exports
from cwrportal.portal.iswc import urls as iswc
from cwrportal.portal.royalties import urls as royalties
from cwrportal.portal.settings import urls as settings
from cwrportal.portal.sftp import urls as sftp
from cwrportal.portal.sheets import urls as sheets
from cwrportal.portal.viewer import urls as viewer

app_name = "portal"
urlpatterns = [
    path("", sending.home, name="home"),
    path("upload/", sending.upload, name="upload"),
    path("files/", files.file_list, name="files"),
    path("files/<int:pk>/", files.file_page, name="file"),
    path("files/<int:pk>/progress/", files.progress, name="progress"),
    path("files/<int:pk>/send/", sending.send, name="send"),
    path("files/<int:pk>/findings/", files.findings_sheet, name="findings_sheet"),
    path("files/<int:pk>/as-sent/", files.as_sent, name="file_as_sent"),
    path(
        "files/<int:pk>/transactions/<int:number>/",
        transactions.transaction_page,
        name="transaction",
    ),
    path("replies/<int:pk>/", files.reply, name="reply"),
    path("works/", claims.work_list, name="works"),
    path("works/<int:pk>/", claims.work_page, name="work"),
    path("works/<int:pk>/withdraw/", claims.withdraw, name="withdraw"),
    path("conflicts/", listing.case_list, name="cases"),
    path("conflicts/<int:pk>/", case.case_page, name="case"),
    path("conflicts/<int:pk>/respond/", case.respond, name="respond"),
    path("conflicts/<int:pk>/attach/", case.attach, name="attach"),
    path("conflicts/<int:pk>/concede/", conceding.concede_case, name="concede"),
    path("conflicts/<int:pk>/concede/<int:account>/", conceding.concede_all, name="concede_all"),
    path("evidence/<int:pk>/", case.evidence_file, name="evidence"),
    path("fix/", fixing.overview, name="fix"),
    path("fix/decided/", fixing.decided, name="fix_decided"),
    path("fix/causes/<int:account>/<slug:edit>/", fixing.cause_page, name="cause"),
    path("fix/<int:pk>/", fixing.failure_page, name="failure"),
    path("agreements/", reading.agreement_list, name="agreements"),
    path("agreements/new/", entering.enter, name="enter_agreement"),
    path("agreements/<int:pk>/", reading.agreement_page, name="agreement"),
    path("agreements/<int:pk>/revise/", entering.revise, name="revise_agreement"),
    path("catalogue/agreements/<int:pk>/revise/", entering.revise_own, name="revise_own_agreement"),
    path("jobs/<int:pk>/", jobs.progress, name="job"),
    *answers.routes,
    *catalogue.routes,
    *converting.routes,
    *editor.routes,
    *exports.routes,
    *iswc.routes,
    *royalties.routes,
    *settings.routes,
    *sftp.routes,
    *sheets.routes,
    *viewer.routes,
]
