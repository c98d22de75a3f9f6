from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from ingest.formats.sheet.catalogue.fields import Place, place_named
from ingest.formats.sheet.rows import Row
from ingest.jobs.models import Job
from works.catalogue.models import CatalogueWork
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text
from works.tenants.models import User
from works.tenants.scoping import TenantManager


class SheetImport(PublishersOwn):
    """A spreadsheet on its way into the catalogue."""

    class State(models.TextChoices):
        CHECKING = "checking", _("Checking")
        COLUMNS = "needs_columns", _("Needs its columns named")
        QUESTIONS = "needs_answers", _("Has questions")
        PREVIEW = "preview", _("Ready to import")
        IMPORTING = "importing", _("Importing")
        IMPORTED = "imported", _("Imported")
        UNDOING = "undoing", _("Undoing")
        UNDONE = "undone", _("Undone")
        STOPPED = (
            "stopped",
            _("Stopped"),
        )  # Never stored: it is how one whose job has stopped is shown.

    name = models.CharField()
    path = models.CharField()
    size = models.BigIntegerField(default=0)
    by = models.ForeignKey(User, models.PROTECT, db_index=False, related_name="+")
    received_at = models.DateTimeField()
    step = models.CharField(choices=State, default=State.CHECKING)
    job = models.ForeignKey(Job, models.PROTECT, null=True, db_index=False, related_name="+")

    top = models.JSONField(null=True)  # The Row of headings.
    examples = models.JSONField(default=list)  # For each column, a few of its cells.
    columns = models.JSONField(default=list)  # For each, a Place as text. Blank: it is not read.
    columns_are_settled = models.BooleanField(default=False)
    answers = models.JSONField(default=dict)  # Those that a person gave.
    questions = models.JSONField(default=list)
    other_sheets = models.JSONField(default=list)  # Those of a workbook that were not read.
    newest_work = models.BigIntegerField(default=0)  # The last id when the preview was begun.
    counts = models.JSONField(default=dict)  # By outcome, and "noted".
    marked_path = optional_text()

    class Meta:
        verbose_name = "import"
        indexes = [models.Index(fields=["publisher", "id"], name="import_by_age")]

    def __str__(self) -> str:
        return self.name

    @property
    def state(self) -> str:
        return self.State.STOPPED if self.job and self.job.problem else self.step

    @property
    def state_label(self) -> str:
        return str(self.State(self.state).label)

    @property
    def batch(self) -> str:
        return f"sheet {self.pk}"

    @property
    def top_row(self) -> Row:
        return Row(*self.top)

    @property
    def headings(self) -> list[str]:
        return list(self.top_row.cells) if self.top else []

    @property
    def mapping(self) -> list[Place | None]:
        return [place_named(each) for each in self.columns]


class SheetEntry(models.Model):
    """One work in a sheet, and what becomes of it."""

    class Outcome(models.TextChoices):
        UNCHECKED = "unchecked", _("Unchecked")
        NEW = "new", _("New")
        CHANGED = "changed", _("Changed")
        UNCHANGED = "unchanged", _("Unchanged")
        ERROR = "error", _("Has errors")
        SKIPPED = "skipped", _("Edited since the preview")
        UNDONE = "undone", _("Undone")
        LEFT = "left", _("Edited since the import")

    sheet = models.ForeignKey(SheetImport, models.CASCADE, db_index=False, related_name="entries")
    on_sheet = optional_text()  # Of a workbook.
    row = models.IntegerField()  # Its first.
    rows = models.JSONField(null=True)  # Until it is checked.
    outcome = models.CharField(choices=Outcome)
    is_noted = models.BooleanField(default=False)
    number = optional_text()
    title = optional_text()
    credits = optional_text()
    faults = models.JSONField(default=list)
    changes = models.JSONField(default=list)
    work = models.ForeignKey(
        CatalogueWork, models.PROTECT, null=True, db_index=False, related_name="+"
    )
    revision = models.IntegerField(default=0)  # Of `work`: as previewed, and then as imported.
    typed = models.JSONField(null=True)  # The work to store, in plain form, until it is stored.
    states_chains = models.BooleanField(default=False)

    tenant_paths = {"publisher": "sheet__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["sheet", "id"], name="entry_in_order"),
            models.Index(fields=["sheet", "outcome", "id"], name="entry_by_outcome"),
            models.Index(fields=["sheet", "work"], name="entry_by_work"),
            models.Index(
                fields=["sheet", "id"], condition=models.Q(is_noted=True), name="entry_noted"
            ),
        ]

    def __str__(self) -> str:
        return f"Row {self.row}"


class RememberedColumns(PublishersOwn):
    """What a publisher last said of a sheet with these headings, in whatever order."""

    signature = models.CharField()
    columns = models.JSONField()  # By heading.

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["publisher", "signature"], name="one_mapping_per_shape")
        ]

    def __str__(self) -> str:
        return self.signature


class SheetExport(PublishersOwn):
    """Works written out as a spreadsheet. Its file is kept for a few days."""

    name = models.CharField()
    format = models.CharField()
    path = optional_text()  # Blank until it is written.
    work_count = models.IntegerField(default=0)
    job = models.ForeignKey(Job, models.PROTECT, null=True, db_index=False, related_name="+")
    asked_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.name
