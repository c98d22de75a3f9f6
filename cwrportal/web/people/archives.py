from django.http import HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from cwrportal.web.looks import redirect_within
from cwrportal.web.people.pages import page
from cwrportal.web.tenancy import MemberRequest
from ingest.archives import services
from ingest.archives.zipping import zipped
from ingest.jobs.models import Job
from works.tenants.models import Membership

SHOWN = 10


def archive_list(request: MemberRequest) -> HttpResponse:
    now = timezone.now()
    if request.method == "POST":
        services.start_archive(by=request.membership)
        return redirect_within(request, "archives")
    archives = list(services.archives(request.membership, now).order_by("-pk")[:SHOWN])
    is_running = any(not each.is_finished for each in archives)
    context = {"archives": archives, "is_running": is_running, "days": services.KEPT.days}
    return page(request, "archives", tab="archives", title=_("Export all data"), **context)


def download(request: MemberRequest, pk: int) -> StreamingHttpResponse:
    return archive_file(request.membership, pk)


def archive_file(member: Membership, pk: int) -> StreamingHttpResponse:
    ready = services.archives(member, timezone.now()).filter(state=Job.State.DONE)
    archive = get_object_or_404(ready, pk=pk)
    services.note_download(archive=archive, by=member)
    name = f"cwrportal-{member.tenant.code}-{archive.created_at:%Y%m%d}.zip"
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return StreamingHttpResponse(zipped(archive), content_type="application/zip", headers=headers)
