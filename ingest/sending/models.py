from typing import ClassVar, Self

from django.db import models

from ingest.formats.cwr.versions import Version
from ingest.jobs.models import Job
from ingest.uploads.models import Submission
from works.catalogue.models import CatalogueWork
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text
from works.tenants.models import User
from works.tenants.scoping import TenantManager

_VERSIONS = [(version.value, f"CWR {version}") for version in Version]


class Recipient(PublishersOwn):
    """Whom a publisher sends files to. A society is hosted if the publisher has an account there."""

    class Kind(models.TextChoices):
        SOCIETY = "society"
        LICENSEE = "licensee"

    kind = models.CharField(choices=Kind, default=Kind.SOCIETY)
    code = models.CharField()  # As in file names. A licensee's has a letter, so it is no society's.
    name = models.CharField()
    version = models.CharField(choices=_VERSIONS)
    sender_code = models.CharField()  # What it calls the publisher in file names.
    character_set = optional_text()  # Blank: UTF-8 if the file needs more than the default.
    takes_agreements = models.BooleanField(default=True)
    is_removed = models.BooleanField(default=False)  # Its files and numbers are kept.
    # The count starts again each year.
    sequence_year = models.SmallIntegerField(default=0)
    next_sequence = models.SmallIntegerField(default=1)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["publisher", "code"], name="one_recipient")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_licensee(self) -> bool:
        return self.kind == self.Kind.LICENSEE


class Dispatch(PublishersOwn):
    """One choice of works, checked for several recipients and then sent to them."""

    choice = models.JSONField()  # A Choice's fields.
    only_changed = models.BooleanField()  # Each recipient gets what is new to it, or changed.
    retraction_reason = optional_text()  # Given if the works are withdrawn.
    job = models.ForeignKey(Job, models.PROTECT, null=True, db_index=False, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    created_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["publisher", "id"], name="dispatch_by_age")]

    def __str__(self) -> str:
        return f"Dispatch {self.pk}"


class Export(PublishersOwn):
    """One file for one recipient. It has a name once it is to be sent."""

    class State(models.TextChoices):
        CHECKING = "checking"
        READY = "ready"
        WRITING = "writing"
        SENT = "sent"  # An outside recipient's is kept for the publisher to deliver.

    dispatch = models.ForeignKey(Dispatch, models.CASCADE, related_name="exports")
    recipient = models.ForeignKey(Recipient, models.PROTECT, db_index=False, related_name="exports")
    state = models.CharField(choices=State, default=State.CHECKING, db_index=True)

    # The recipient as it was when the works were checked.
    is_hosted = models.BooleanField()
    version = models.CharField(choices=_VERSIONS)
    character_set = optional_text()

    counts = models.JSONField(default=dict)  # Transactions in the file, by record type.
    outcomes = models.JSONField(default=dict)  # Items, by outcome.
    edit_counts = models.JSONField(default=dict)  # Items that failed each edit.
    not_checked = models.JSONField(default=list)  # Edit ids.

    name = optional_text()
    year = models.SmallIntegerField(null=True)
    sequence = models.SmallIntegerField(null=True)
    # As in HDR, by which an ACK cites the file: no two of a recipient's are the same.
    created_at = models.DateTimeField(null=True)
    creation_date = optional_text()
    creation_time = optional_text()
    sha256 = optional_text()
    size = models.BigIntegerField(default=0)
    job = models.ForeignKey(Job, models.PROTECT, null=True, db_index=False, related_name="+")
    sent_by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="exports")

    GROUP_ORDER = ("AGR", "NWR", "REV", "WRK", "DRW", "LIC")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["recipient", "year", "sequence"], name="one_export_per_number"
            ),
            models.UniqueConstraint(
                fields=["recipient", "created_at"], name="one_export_per_second"
            ),
        ]
        indexes = [models.Index(fields=["publisher", "id"], name="export_by_age")]

    def __str__(self) -> str:
        return self.name or f"Export {self.pk}"

    @property
    def groups(self) -> list[str]:
        """The record type of each group in the file. Group ids count from 1."""
        return [kind for kind in self.GROUP_ORDER if self.counts.get(kind)]

    @property
    def path(self) -> str:
        """Where an upload of the same bytes would be, so a hosted society's file is kept once."""
        return f"uploads/{self.publisher_id}/{self.sha256}"


class ExportItem(models.Model):
    """A work or an agreement as it was checked for one recipient."""

    class Outcome(models.TextChoices):
        CLEAN = "clean", "No findings"
        NOTED = "noted", "Passes, with findings"
        LEFT_OUT = "left_out", "Left out"

    export = models.ForeignKey(Export, models.CASCADE, db_index=False, related_name="items")
    work = models.ForeignKey(
        CatalogueWork, models.PROTECT, null=True, db_index=False, related_name="exported"
    )  # None for an agreement.
    number = models.CharField()  # The submitter's work or agreement number, as in the catalogue.
    title = models.CharField()
    digest = models.CharField()  # Of the work, or of the agreement's terms.
    record_type = models.CharField()
    sequence = models.IntegerField(null=True)  # In its group. None if it is left out.
    outcome = models.CharField(choices=Outcome)
    findings = models.JSONField(null=True)
    status = optional_text()  # An outside society's answer to an agreement.

    tenant_paths = {"publisher": "export__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["export", "outcome", "id"], name="item_by_outcome"),
            models.Index(fields=["export", "record_type", "sequence"], name="item_by_place"),
            models.Index(fields=["work", "number", "export"], name="item_by_work"),
        ]

    def __str__(self) -> str:
        return self.title
