"""The operator has mended a cause, and starts the work again.

Failed work is not taken up once its tenant has done more of the kind, since the old would then
land on top of the new. Only the tenant can say that it still wants that.
"""

from datetime import datetime

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from ingest.jobs.models import Job
from ingest.jobs.queues import wake_worker
from ingest.jobs.running import TASK
from ingest.pipeline.leases import released
from ingest.pipeline.recovery import steps_due
from ingest.pipeline.steps import wake
from ingest.uploads.models import Chunk, Submission
from works.audit.services import log_change
from works.people.hosting import require_operator
from works.tenants.errors import AlreadyDecided
from works.tenants.models import User

ACTION = "tried again by the operator"


def _is_overtaken(failed: Submission) -> bool:
    if failed.check_only or failed.stage == Submission.Stage.REPLY:  # It registers no more.
        return False
    sent = Submission.objects.filter(account=failed.account_id).exclude(sent_to=None)
    later = sent.filter(received_at__gte=failed.received_at).exclude(pk=failed.pk)
    return later.exclude(state=Submission.State.FAILED, chunks_registered=0).exists()


@scopes_disabled()
@transaction.atomic
def retry_upload(*, pk: int, by: User, at: datetime) -> None:
    """It goes on from where it stopped. A step that a live worker holds is left to that worker."""
    require_operator(by)
    row = Submission.objects.filter(pk=pk)
    submission = row.select_for_update(no_key=True, of=["self"]).get()
    if submission.state == Submission.State.DONE:
        raise AlreadyDecided(_("Upload %(pk)s is done by now.") % {"pk": pk})
    is_free = Q(is_taken=False) | Q(free_at__lte=at)
    if submission.state == Submission.State.FAILED:
        if _is_overtaken(submission):
            raise AlreadyDecided(
                _(
                    "Upload %(pk)s was not started: its publisher has sent later files, which "
                    "this one could undo. Ask the publisher to send it again if it is still wanted."
                )
                % {"pk": pk}
            )
        row.update(state=Submission.State.RUNNING, fault="", finished_at=None, stirred_at=at)
    row.filter(is_free).update(**released())
    chunks = submission.chunks.filter(is_free, attempts__gt=0).exclude(step=Chunk.Step.DONE)
    # A worker locks its chunk and then the submission, so waiting for one here could deadlock.
    idle = list(
        chunks.select_for_update(skip_locked=True, no_key=True).values_list("pk", flat=True)
    )
    Chunk.objects.filter(pk__in=idle).update(**released())
    log_change(submission, action=ACTION, tenant=submission.account.publisher, by=by)
    wake(*steps_due(submission))


@scopes_disabled()
@transaction.atomic
def retry_job(*, pk: int, by: User, at: datetime) -> None:
    """A worker that still has it is overtaken, and stops at its next report."""
    require_operator(by)
    row = Job.objects.filter(pk=pk)
    job = row.select_for_update(no_key=True).get()
    if job.state in (Job.State.DONE, Job.State.REFUSED):
        raise AlreadyDecided(_("Job %(pk)s has ended by now.") % {"pk": pk})
    later = Job.objects.filter(tenant=job.tenant_id, kind=job.kind, pk__gt=pk)
    if job.state == Job.State.FAILED and later.exclude(state=Job.State.FAILED, done=0).exists():
        raise AlreadyDecided(
            _(
                "Job %(pk)s was not started: its tenant has since started another of the kind, "
                "which this one could undo. Ask the tenant to start it again if it is still wanted."
            )
            % {"pk": pk}
        )
    afresh = {"attempts": 0, "problem": "", "fault": "", "finished_at": None}
    row.update(state=Job.State.QUEUED, free_at=at, woken_at=at, **afresh)
    log_change(job, action=ACTION, tenant=job.tenant, by=by)
    wake_worker(TASK, id=pk)
