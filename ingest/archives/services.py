from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_scopes import scopes_disabled

from ingest.archives.writing import folder_of
from ingest.jobs.models import UNFINISHED, Job
from ingest.jobs.running import start_job
from ingest.uploads.storage import delete_folder
from works.audit.services import log_change
from works.people.members import as_it_stands, require_admin
from works.tenants.models import Membership

KIND = "archive"
KEPT = timedelta(days=7)
MOST_KEPT = 3
_TO = _("export all its data")


def archives(member: Membership, at: datetime) -> QuerySet[Job]:
    """Those being written, and those that are still kept."""
    require_admin(member, _TO)
    is_kept = Q(finished_at=None) | Q(finished_at__gt=at - KEPT)
    return Job.objects.filter(is_kept, kind=KIND).select_related("tenant", "by")


@transaction.atomic
def start_archive(*, by: Membership) -> Job:
    """While one is being written, asking again gives that one."""
    require_admin(as_it_stands(by), _TO)
    earlier = Job.objects.filter(kind=KIND)
    if running := earlier.filter(state__in=UNFINISHED).first():
        return running
    surplus = list(earlier.order_by("-pk").values_list("pk", flat=True)[MOST_KEPT - 1 :])
    earlier.filter(pk__in=surplus).update(kind=f"{KIND} to remove")
    archive = start_job(KIND, label="Exporting all data", by=by)
    log_change(archive, action="export asked for", tenant=by.tenant, by=by.user)
    return archive


def note_download(*, archive: Job, by: Membership) -> None:
    log_change(archive, action="export downloaded", tenant=by.tenant, by=by.user)


@scopes_disabled()
def remove_old_archives(at: datetime) -> None:
    old = Q(kind=KIND, finished_at__lte=at - KEPT) | Q(kind=f"{KIND} to remove")
    for archive in list(Job.objects.filter(old)):
        delete_folder(folder_of(archive))
        archive.delete()
