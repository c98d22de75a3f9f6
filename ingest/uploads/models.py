from typing import ClassVar, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingest.edits import findings
from ingest.edits.catalogue import Edit, edits_of
from ingest.edits.findings import Severity
from works.agreements.models import AgreementVersion
from works.db.rows import optional_text
from works.domain.statuses import Status
from works.registry.models import Claim, ClaimEvent
from works.tenants.models import Account, Publisher, User
from works.tenants.scoping import TenantManager

SMALL_SIZE, SMALL_COUNT = 1 << 16, 200  # The most bytes, and transactions, of small work.


def is_small(transactions: int, records: int) -> bool:
    return transactions <= SMALL_COUNT and records <= SMALL_COUNT * 30


class Leased(models.Model):
    """A unit of work. A worker that takes it has until `free_at`; then another may."""

    free_at = models.DateTimeField(default=timezone.now)
    is_taken = models.BooleanField(default=False)
    attempts = models.SmallIntegerField(default=0)  # At the current step.

    class Meta:
        abstract = True


class Upload(models.Model):
    """The bytes as received. A society reaches them through a submission."""

    publisher = models.ForeignKey(Publisher, models.PROTECT, db_index=False, related_name="+")
    sha256 = models.CharField()
    size = models.BigIntegerField()
    received_at = models.DateTimeField(default=timezone.now)
    is_export = models.BooleanField(default=False)  # Made from the catalogue, not brought to it.

    tenant_paths = {"publisher": "publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["publisher", "sha256"], name="one_upload_per_content")
        ]

    def __str__(self) -> str:
        return self.sha256

    @property
    def path(self) -> str:
        return f"uploads/{self.publisher_id}/{self.sha256}"


def submission_paths(prefix: str) -> dict[str, str]:
    """A society sees what was sent to it; a file that was only checked was not."""
    return {"society": f"{prefix}sent_to", "publisher": f"{prefix}account__publisher"}


class Submission(Leased):
    """An upload addressed to one society."""

    class State(models.TextChoices):
        QUEUED = "queued", gettext_lazy("Queued")
        RUNNING = "running", gettext_lazy("Running")
        DONE = "done", gettext_lazy("Done")
        FAILED = "failed", gettext_lazy("Failed")  # A fault of ours. A rejected file is done.

    class Stage(models.TextChoices):
        SCAN = "scan", gettext_lazy("Reading the file")
        CHUNKS = "chunks", gettext_lazy("Checking and registering")
        REPLY = "reply", gettext_lazy("Writing the acknowledgement")

    upload = models.ForeignKey(Upload, models.PROTECT, related_name="submissions")
    account = models.ForeignKey(Account, models.PROTECT, related_name="submissions")
    # The account's society, or None for a file that is only checked.
    sent_to = models.ForeignKey(
        "works.Society", models.PROTECT, null=True, related_name="submissions"
    )
    is_test = models.BooleanField(default=False)  # Sent in test mode: a check that gets an ACK.
    name = models.CharField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    received_at = models.DateTimeField(default=timezone.now)  # An account's files go in this order.

    state = models.CharField(choices=State, default=State.QUEUED)
    stage = models.CharField(choices=Stage, default=Stage.SCAN)
    run = models.SmallIntegerField(default=1)  # A file refused for its sender may run again.
    stirred_at = models.DateTimeField(default=timezone.now)  # Last progress, or last woken.
    finished_at = models.DateTimeField(null=True)
    fault = models.TextField(blank=True)  # For the operator.
    is_untold = models.BooleanField(default=True)  # That it failed, if it has.

    bytes_scanned = models.BigIntegerField(default=0)
    chunk_count = models.IntegerField(default=0)
    chunks_checked = models.IntegerField(default=0)
    chunks_registered = models.IntegerField(default=0)

    version = optional_text()
    character_set = optional_text()  # The one that the reply needs.
    name_in_header = optional_text()  # Only CWR 3.0 has one.
    creation_date = optional_text()  # As in HDR.
    creation_time = optional_text()
    iswc_form = optional_text()  # The Format of an ISWC request file, which is not CWR.
    iswc_header = models.JSONField(default=dict)
    transaction_count = models.IntegerField(default=0)
    record_count = models.IntegerField(default=0)
    is_rejected = models.BooleanField(default=False)  # As a whole.
    rejected_groups = models.JSONField(default=dict)  # Edit ids, by the group's place in the file.
    not_checked = models.JSONField(default=list)  # Edit ids.
    counts = models.JSONField(default=dict)  # Transactions, by status.
    edit_counts = models.JSONField(default=dict)  # Transactions that failed each edit, by its key.

    tenant_paths = submission_paths("")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["upload", "sent_to"], name="one_submission_per_society")
        ]
        indexes = [models.Index(fields=["state", "received_at"], name="submission_by_state")]

    def __str__(self) -> str:
        return self.name

    @property
    def check_only(self) -> bool:
        return self.sent_to_id is None

    @property
    def is_answered(self) -> bool:
        """An ISWC file sent in test mode is not: its answer would have to give ISWCs."""
        return (self.is_test and not self.iswc_form) or not self.check_only

    @property
    def format_label(self) -> str:
        """Blank until it is known."""
        if self.iswc_form:
            return _("ISWC JSON file") if self.iswc_form.endswith("json") else _("ISWC flat file")
        return f"CWR {self.version}" if self.version else ""

    @property
    def is_small(self) -> bool:
        """Its steps go by the quick queue."""
        if self.stage == self.Stage.SCAN:
            return self.upload.size <= 4 * SMALL_SIZE  # A scan is quicker than a job.
        return is_small(self.transaction_count, self.record_count)

    @property
    def is_finished(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)

    @property
    def stands_rejected(self) -> bool:
        """Not once it has been sent again, though `is_rejected` stays until the new scan ends."""
        return self.is_rejected and self.stage != self.Stage.SCAN

    @property
    def progress(self) -> float:
        """From 0 to 1, weighted by how long the stages take."""
        if self.state == self.State.DONE:
            return 1.0
        if self.stage == self.Stage.SCAN:
            return round(0.1 * min(self.bytes_scanned / max(self.upload.size, 1), 1), 3)
        done = 0.05 * self.chunks_checked + 0.75 * self.chunks_registered
        return round(0.1 + (done / self.chunk_count if self.chunk_count else 0.8), 3)

    @property
    def edits_not_checked(self) -> list[Edit]:
        edits = edits_of(self.version)
        return [edits[each] for each in self.not_checked if each in edits]

    @property
    def status_counts(self) -> list[tuple[Status, int]]:
        """Good news first."""
        return [
            (status, self.counts[status]) for status in reversed(Status) if self.counts.get(status)
        ]


UNFINISHED = (Submission.State.QUEUED, Submission.State.RUNNING)


class Chunk(Leased):
    """A run of whole transactions. Its lines are a file of their own, so any worker can take it."""

    class Step(models.IntegerChoices):
        CHECK = 1
        REGISTER = 2
        DONE = 3

    submission = models.ForeignKey(
        Submission, models.PROTECT, db_index=False, related_name="chunks"
    )
    index = models.IntegerField()
    first_position = models.IntegerField()
    first_line = models.BigIntegerField()
    step = models.SmallIntegerField(choices=Step, default=Step.CHECK)
    late_findings = models.JSONField(default=list)  # Known only at the end of the scan.
    verdicts = models.JSONField(default=dict)  # From Check to Register, by place in the chunk.

    tenant_paths = submission_paths("submission__")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["submission", "index"], name="one_chunk_per_index")
        ]
        indexes = [models.Index(fields=["submission", "step", "index"], name="chunk_by_step")]

    def __str__(self) -> str:
        return f"Chunk {self.index} of submission {self.submission_id}"


class TransactionResult(models.Model):
    submission = models.ForeignKey(
        Submission, models.PROTECT, db_index=False, related_name="results"
    )
    position = models.IntegerField()  # In the file, from 0.
    line = models.BigIntegerField()
    record_count = models.IntegerField()
    group = models.IntegerField()  # The group's place in the file.
    group_id = models.IntegerField()  # As sent.
    sequence = models.IntegerField()
    record_type = models.CharField()
    number = optional_text()  # The submitter's work or agreement number.
    title = optional_text()
    status = models.CharField(choices=[(status.value, status.label) for status in Status])
    society_number = optional_text()
    omitted_findings = models.IntegerField()
    supplied = models.JSONField(null=True)  # Line, field and IPI number, for the ACK to fill in.
    agreement_version = models.ForeignKey(
        AgreementVersion, models.PROTECT, null=True, db_index=False, related_name="results"
    )
    claim = models.ForeignKey(Claim, models.PROTECT, null=True, related_name="results")
    event = models.ForeignKey(
        ClaimEvent, models.PROTECT, null=True, db_index=False, related_name="+"
    )

    tenant_paths = submission_paths("submission__")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name = "transaction"
        constraints = [
            models.UniqueConstraint(
                fields=["submission", "position"], name="one_result_per_position"
            )
        ]
        indexes = [
            models.Index(fields=["submission", "status", "position"], name="result_by_status"),
            models.Index(
                fields=["agreement_version"],
                name="result_by_agreement",
                condition=models.Q(agreement_version__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.title or f"{self.record_type} {self.number}".strip()


class AgreementInFile(models.Model):
    """The number of an AGR, noted by the scan, since a work may come before the AGR that it cites."""

    pk = models.CompositePrimaryKey("submission", "number")
    submission = models.ForeignKey(Submission, models.PROTECT, db_index=False, related_name="+")
    number = models.CharField()

    tenant_paths = submission_paths("submission__")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return self.number


class Finding(models.Model):
    """One failed edit. One with no result is about the file or a group."""

    submission = models.ForeignKey(
        Submission, models.PROTECT, db_index=False, related_name="findings"
    )
    # Findings are deleted first when a file runs again; a cascade would load every result.
    result = models.ForeignKey(
        TransactionResult, models.DO_NOTHING, null=True, db_index=False, related_name="findings"
    )
    edit = optional_text()
    severity = models.CharField(choices=[(severity.value, severity.label) for severity in Severity])
    line = models.BigIntegerField()
    problem = models.TextField()
    fix = models.TextField()
    text = models.TextField(blank=True)
    field = optional_text()
    start = models.SmallIntegerField()
    size = models.SmallIntegerField()
    count = models.BigIntegerField()
    version = optional_text()

    VALUES = (
        "edit",
        "severity",
        "line",
        "problem",
        "fix",
        "text",
        "field",
        "start",
        "size",
        "count",
        "version",
    )

    tenant_paths = submission_paths("submission__")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["submission", "edit", "severity"], name="finding_by_edit"),
            models.Index(fields=["result", "submission"], name="finding_by_result"),
        ]

    def __str__(self) -> str:
        return f"{self.edit} on line {self.line}"

    def as_value(self) -> findings.Finding:
        return findings.Finding.from_plain({name: getattr(self, name) for name in self.VALUES})
