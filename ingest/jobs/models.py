from typing import ClassVar, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingest.uploads.models import Leased
from works.tenants.models import Membership, Tenant, User
from works.tenants.scoping import TenantManager


class Job(Leased):
    """Work that is too long for a request. The row is the truth; the broker only wakes a worker."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        REFUSED = "refused", _("Refused")  # For a reason that the user can mend.
        FAILED = "failed", _("Failed")  # A fault of ours.

    tenant = models.ForeignKey(Tenant, models.PROTECT, db_index=False, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    role = models.CharField(blank=True)  # When it began: a job outlives a change of membership.
    kind = models.CharField()
    label = models.CharField()  # What it is doing, for its user: "Importing works.xlsx".
    is_small = models.BooleanField(default=False)  # It goes by the quick queue.
    arguments = models.JSONField(default=dict)
    result = models.JSONField(default=dict)  # Also what a job remembers from one turn to the next.

    state = models.CharField(choices=State, default=State.QUEUED)
    done = models.BigIntegerField(default=0)
    total = models.BigIntegerField(default=0)
    problem = models.TextField(blank=True)  # For its user.
    fault = models.TextField(blank=True)  # For the operator.
    created_at = models.DateTimeField(default=timezone.now)
    woken_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    tenant_paths = {"society": "tenant", "publisher": "tenant"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["state", "free_at"], name="job_by_state"),
            models.Index(fields=["tenant", "kind", "state"], name="job_by_tenant"),
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def member(self) -> Membership:
        """Who it acts for, as services take it. Not for a job that nobody asked for."""
        return Membership(user=self.by, tenant=self.tenant, role=self.role)

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        if self.state == self.State.DONE:
            return 1.0
        return round(min(self.done / self.total, 0.99), 3) if self.total else 0.0


UNFINISHED = (Job.State.QUEUED, Job.State.RUNNING)
