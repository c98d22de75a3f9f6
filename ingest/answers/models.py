from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from ingest.jobs.models import Job
from ingest.uploads.models import Upload
from works.catalogue.models import CatalogueWork
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text
from works.domain.societies import society_name
from works.tenants.models import User
from works.tenants.scoping import TenantManager


class Filling(PublishersOwn):
    """The last file that stated a work or an agreement of the catalogue."""

    is_agreement = models.BooleanField()
    number = models.CharField()
    revision = models.IntegerField()  # That it left. A later one is somebody's own change.
    made_at = models.DateTimeField()
    received_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["publisher", "is_agreement", "number"], name="one_filling_per_number"
            )
        ]

    def __str__(self) -> str:
        return self.number


class FileImport(PublishersOwn):
    """A file that is read into the catalogue, and that no society here sees."""

    class Kind(models.TextChoices):
        ANSWERS = "answers", _("A society's answers")
        WORKS = "works", _("Works")

    kind = models.CharField(choices=Kind)
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="imports")
    name = models.CharField()
    society_code = optional_text()  # Whose answers they are.
    replaces = models.BooleanField(default=False)  # Its works win over whatever is here.
    job = models.ForeignKey(Job, models.PROTECT, null=True, db_index=False, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    received_at = models.DateTimeField()

    format = optional_text()  # "CWR 2.1", "JSON".
    made_at = models.DateTimeField(null=True)  # As in its header.
    counts = models.JSONField(default=dict)  # Items, by status if they have one, or by record type.
    fates = models.JSONField(default=dict)  # Items, by fate.
    warnings = models.JSONField(default=list)  # Each a line, an edit's id, a message and a count.

    class Meta:
        verbose_name = "import"
        indexes = [models.Index(fields=["publisher", "kind", "id"], name="file_import_by_age")]

    def __str__(self) -> str:
        return self.name

    @property
    def society(self) -> str:
        return society_name(self.society_code)

    @property
    def is_v30(self) -> bool:
        return self.format.endswith("3.0")

    @property
    def to_look_at(self) -> int:
        return sum(self.fates.get(fate, 0) for fate in TO_LOOK_AT)


class Fate(models.TextChoices):
    """What became of one item of a file."""

    WAITING = "waiting", _("Not looked at yet")
    NEW = "new", _("New")
    CHANGED = "changed", _("Updated")
    UNCHANGED = "unchanged", _("Nothing new")
    OUTDATED = "outdated", _("Older than what is here")
    INCOMPLETE = "incomplete", _("Imported, needs mending")
    CHANGED_HERE = "changed_here", _("Kept as it is here")
    ISWC_NOT_SET = "iswc_not_set", _("ISWC not set")
    UNKNOWN = "unknown", _("Not in the catalogue")
    TO_READ = "to_read", _("For you to read")
    LEFT_OUT = "left_out", _("Left out")


TO_LOOK_AT = (
    Fate.INCOMPLETE,
    Fate.CHANGED_HERE,
    Fate.ISWC_NOT_SET,
    Fate.UNKNOWN,
    Fate.TO_READ,
    Fate.LEFT_OUT,
)


class ImportItem(models.Model):
    """One answer, work or agreement of an imported file."""

    file = models.ForeignKey(FileImport, models.PROTECT, db_index=False, related_name="items")
    line = models.BigIntegerField()
    record_type = models.CharField()
    number = optional_text()  # The submitter's.
    title = optional_text()
    status = optional_text()
    iswc = optional_text()
    answer = models.JSONField(null=True)  # The rest of an `Answer`.
    work = models.ForeignKey(
        CatalogueWork, models.PROTECT, null=True, db_index=False, related_name="+"
    )
    fate = models.CharField(choices=Fate)
    notes = models.JSONField(default=list)  # Ours, in words.

    OF_AN_ANSWER = ("line", "record_type", "number", "title", "status", "iswc")

    tenant_paths = {"publisher": "file__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["file", "id"], name="import_item_in_order"),
            models.Index(fields=["file", "fate", "id"], name="import_item_by_fate"),
            models.Index(fields=["file", "iswc"], name="import_item_by_iswc"),
            models.Index(fields=["file", "number"], name="import_item_by_number"),
        ]

    def __str__(self) -> str:
        return self.title or self.number

    @property
    def messages(self) -> list[list[str]]:
        """The society's, each an edit's id and a text."""
        return list((self.answer or {}).get("messages", ()))

    @property
    def society_number(self) -> str:
        return str((self.answer or {}).get("society_number", ""))
