from datetime import datetime, timedelta
from typing import Any, ClassVar, Self
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingest.jobs.models import Job
from ingest.uploads.models import SMALL_SIZE, Submission
from works.tenants.models import Publisher, User
from works.tenants.scoping import TenantManager


def next_expiry() -> datetime:
    return timezone.now() + timedelta(days=settings.DOCUMENT_DAYS)


class Document(models.Model):
    """A file in the viewer. It goes, with all that is in its folder, once it has expired."""

    class Origin(models.TextChoices):
        DROPPED = "dropped", _("Dropped in here")
        SENT = "sent", _("Sent or checked")
        REPLY = "reply", _("A society's reply")
        IMPORTED = "imported", _("Imported")
        CONVERTED = "converted", _("Converted")

    publisher = models.ForeignKey(Publisher, models.PROTECT, db_index=False, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    name = models.CharField()
    origin = models.CharField(choices=Origin)
    key = models.UUIDField(default=uuid4)
    kept_at = models.CharField(blank=True)  # For a file that is another's to keep: its path.
    submission = models.ForeignKey(
        Submission, models.PROTECT, null=True, db_index=False, related_name="+"
    )  # That it is, or answers.
    size = models.BigIntegerField(null=True)  # None until a conversion has written it.
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(default=next_expiry, db_index=True)
    job = models.ForeignKey(
        Job, models.PROTECT, null=True, db_index=False, related_name="+"
    )  # That indexes it. None until somebody wants to read it.

    tenant_paths = {"publisher": "publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["publisher", "id"], name="document_by_age"),
            models.Index(fields=["publisher", "kept_at"], name="document_by_path"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_small(self) -> bool:
        return self.size is not None and self.size <= SMALL_SIZE

    @property
    def folder(self) -> str:
        return f"documents/{self.publisher_id}/{self.key}"

    @property
    def path(self) -> str:
        return self.kept_at or f"{self.folder}/file"

    @property
    def summary(self) -> dict[str, Any]:
        """What indexing has found so far."""
        return self.job.result if self.job else {}


class Passage(models.Model):
    """Finds one transaction of a document, or one line that belongs to none, in its block."""

    class Grade(models.IntegerChoices):
        CLEAN = 0, _("No findings")
        NOTED = 1, _("With findings")
        REJECTED = 2, _("Rejected")

    document = models.ForeignKey(Document, models.CASCADE, db_index=False, related_name="passages")
    line = models.IntegerField()  # Its first. In JSON, several may start on one.
    position = models.IntegerField()  # From 1.
    block = models.IntegerField()
    record_type = models.CharField()
    number = models.CharField()
    title = models.CharField()
    about = models.CharField()  # Its writers, or an ACK's status.
    words = models.CharField()
    grade = models.SmallIntegerField(choices=Grade)

    tenant_paths = {"publisher": "document__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["document", "position"], name="one_passage_per_place")
        ]
        indexes = [
            models.Index(fields=["document", "line"], name="passage_by_line"),
            models.Index(fields=["document", "grade", "position"], name="passage_by_grade"),
        ]

    def __str__(self) -> str:
        return self.title or self.number or self.record_type


class Conversion(models.Model):
    """It lasts as long as its result. Its report is its job's result."""

    source = models.ForeignKey(Document, models.SET_NULL, null=True, related_name="conversions")
    source_name = models.CharField()
    result = models.OneToOneField(Document, models.CASCADE, related_name="conversion")
    target = models.CharField()
    recipient = models.CharField(blank=True)
    revisions = models.BooleanField(default=False)
    job = models.ForeignKey(Job, models.PROTECT, null=True, db_index=False, related_name="+")

    tenant_paths = {"publisher": "result__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"{self.source_name} as {self.target_label}"

    @property
    def target_label(self) -> str:
        return "JSON" if self.target == "json" else f"CWR {self.target}"

    @property
    def notes_path(self) -> str:
        return f"{self.result.folder}/notes.csv"

    @property
    def report(self) -> dict[str, Any] | None:
        return self.job.result if self.job and self.job.state == Job.State.DONE else None
