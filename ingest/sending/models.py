from typing import ClassVar, NamedTuple, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from ingest.formats.cwr.versions import Version
from ingest.jobs.models import Job
from ingest.uploads.models import Submission, Upload
from works.catalogue.models import CatalogueWork
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text
from works.tenants.models import Account, User
from works.tenants.scoping import TenantManager

_VERSIONS = [(version.value, f"CWR {version}") for version in Version]


class Found(NamedTuple):
    """A finding for someone who has seen no CWR line."""

    severity: str
    message: str
    edit: str = ""
    field: str = ""


class Remark(NamedTuple):
    """What a version could not hold of some works, or had to derive."""

    kind: str  # As in `ingest.convert.notes`.
    subject: str
    works: int
    example: str


class Recipient(PublishersOwn):
    """Whom a publisher sends files to. A society is hosted if the publisher has an account there."""

    class Kind(models.TextChoices):
        SOCIETY = "society", _("Society")
        LICENSEE = "licensee", _("Licensee")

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

    account: Account | None = None  # A hosted society's, where `recipients` has looked it up.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["publisher", "code"], name="one_recipient")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_licensee(self) -> bool:
        return self.kind == self.Kind.LICENSEE

    @property
    def code_given_by_society(self) -> str:
        return self.account.sender_code if self.account else ""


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
        CHECKING = "checking", _("Checking")
        READY = "ready", _("Ready")
        WRITING = "writing", _("Writing")
        SENT = "sent", _("Sent")  # An outside recipient's is kept for the publisher to deliver.

    dispatch = models.ForeignKey(Dispatch, models.CASCADE, related_name="exports")
    recipient = models.ForeignKey(Recipient, models.PROTECT, db_index=False, related_name="exports")
    state = models.CharField(choices=State, default=State.CHECKING, db_index=True)

    # The recipient as it was when the works were checked.
    is_hosted = models.BooleanField()
    version = models.CharField(choices=_VERSIONS)
    character_set = optional_text()  # The recipient's, or UTF-8 once a work has needed that.

    counts = models.JSONField(default=dict)  # Transactions in the file, by record type.
    outcomes = models.JSONField(default=dict)  # Items, by outcome.
    edit_counts = models.JSONField(default=dict)  # Items that failed each edit.
    notes = models.JSONField(default=list)  # Each a Remark.
    not_checked = models.JSONField(default=list)  # Edit ids.

    name = optional_text()
    year = models.SmallIntegerField(null=True)
    sequence = models.SmallIntegerField(null=True)
    # As in HDR, by which an ACK cites the file: no two of a recipient's are the same.
    created_at = models.DateTimeField(null=True)
    creation_date = optional_text()
    creation_time = optional_text()
    sent_at = models.DateTimeField(null=True)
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
        """A hosted society's file is kept once, as its upload."""
        if self.is_hosted:
            return Upload(publisher_id=self.publisher_id, sha256=self.sha256).path
        return f"exports/{self.publisher_id}/{self.sha256}"

    @property
    def transaction_count(self) -> int:
        return int(sum(self.counts.values()))

    @property
    def left_out(self) -> int:
        return int(self.outcomes.get(ExportItem.Outcome.LEFT_OUT, 0))

    @property
    def remarks(self) -> list[Remark]:
        return [Remark(*each) for each in self.notes]

    @property
    def is_stuck(self) -> bool:
        """Its job ended without sending it. It can be sent again, under the same name."""
        return self.state == self.State.WRITING and bool(self.job and self.job.is_finished)

    @property
    def is_unsent(self) -> bool:
        return not self.name or self.is_stuck

    @property
    def can_be_sent(self) -> bool:
        return (self.state == self.State.READY and bool(self.counts)) or self.is_stuck


class ExportPart(models.Model):
    """A run of transactions as they were checked. Parts are kept until the file is written."""

    export = models.ForeignKey(Export, models.CASCADE, related_name="parts")
    record_type = models.CharField()
    path = models.CharField()

    tenant_paths = {"publisher": "export__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return self.path


class ExportItem(models.Model):
    """A work or an agreement as it was checked for one recipient."""

    class Outcome(models.TextChoices):
        CLEAN = "clean", _("No findings")
        NOTED = "noted", _("Passes, with findings")
        LEFT_OUT = "left_out", _("Left out")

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
    findings = models.JSONField(null=True)  # Each a Found.

    # Of an agreement.
    terms = models.JSONField(null=True)  # As they are sent, in plain form.
    citations = models.IntegerField(default=0)  # Works in the file that cite it.
    status = optional_text()  # An outside society's answer.

    tenant_paths = {"publisher": "export__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["export", "id"], name="item_in_order"),
            models.Index(fields=["export", "outcome", "id"], name="item_by_outcome"),
            models.Index(fields=["export", "record_type", "sequence"], name="item_by_place"),
            models.Index(fields=["work", "number", "export"], name="item_by_work"),
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def found(self) -> list[Found]:
        return [Found(*each) for each in self.findings or ()]
