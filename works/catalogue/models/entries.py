"""What only its publisher sees. A society is shown a version when it is sent one."""

from typing import ClassVar, Self

from django.db import models
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _

from works.catalogue.models.versions import WorkVersion
from works.db.rows import optional_text
from works.domain.names import Identity
from works.domain.shares import HALF, SOCIETY_FIELDS, WHOLE
from works.tenants.models import Publisher, User
from works.tenants.scoping import TenantManager

HAS_SMALL_LETTERS = ~models.Q(number=Upper("number"))
LACKS_AN_ISWC = ~models.Q(iswc__gt="")  # Put as an equality, SQLite would take `own_work_by_iswc`.
NEEDS_A_REVISION = ~models.Q(outdated_by="") | models.Q(is_changed=True)


class PublishersOwn(models.Model):
    publisher = models.ForeignKey(Publisher, models.PROTECT, db_index=False, related_name="+")

    tenant_paths = {"publisher": "publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        abstract = True


class CatalogueParty(PublishersOwn):
    """A writer or publisher, with its name as typed."""

    class Kind(models.TextChoices):
        WRITER = "writer", _("Writer")
        PUBLISHER = "publisher", _("Publisher")

    kind = models.CharField(choices=Kind)
    number = models.CharField()
    last_name = models.CharField()  # Or a publisher's name.
    first_name = optional_text()
    ipi_name_number = optional_text()
    ipi_base_number = optional_text()
    pr_society = optional_text()
    mr_society = optional_text()
    sr_society = optional_text()
    controlled = models.BooleanField()  # What a new work assumes.
    revision = models.IntegerField(default=1)
    # The fields, between spaces, that were edited and have not yet reached its works and agreements.
    unapplied = optional_text()
    name_key = models.CharField()  # To sort by, and to know it again.
    search_text = models.TextField()

    DESCRIPTION = (*Identity._fields, *SOCIETY_FIELDS)

    class Meta:
        verbose_name = "party"
        verbose_name_plural = "parties"
        constraints = [
            models.UniqueConstraint(fields=["publisher", "number"], name="one_own_party_per_number")
        ]
        indexes = [
            models.Index(fields=["publisher", "kind", "name_key", "id"], name="own_party_by_name"),
            models.Index(fields=["publisher", "ipi_name_number"], name="own_party_by_ipi"),
            models.Index(fields=["publisher", "id"], name="own_party_by_age"),
            models.Index(
                fields=["publisher"], condition=~models.Q(unapplied=""), name="own_party_edited"
            ),
        ]

    def __str__(self) -> str:
        return str(self.identity)

    @property
    def identity(self) -> Identity:
        return Identity(self.last_name, self.first_name, self.ipi_name_number, self.ipi_base_number)


class Catalogue(PublishersOwn):
    """One for each publisher. Its row is locked while anything in the catalogue changes."""

    own_party = models.ForeignKey(CatalogueParty, models.PROTECT, null=True, related_name="+")
    # What the publisher takes of a controlled writer's part when no agreement says.
    pr_share = models.SmallIntegerField(default=HALF)
    mr_share = models.SmallIntegerField(default=WHOLE)
    sr_share = models.SmallIntegerField(default=WHOLE)
    last_work_number = models.BigIntegerField(default=0)
    last_party_number = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["publisher"], name="one_catalogue")]

    def __str__(self) -> str:
        return "The catalogue"


def _those(name: str, condition: models.Q, *order: str) -> models.Index:
    return models.Index(fields=["publisher", *order], condition=condition, name=name)


class CatalogueWork(PublishersOwn):
    """A publisher's work number, pointing at its current version."""

    number = models.CharField()
    version = models.ForeignKey(WorkVersion, models.PROTECT, db_index=False, related_name="+")
    revision = models.IntegerField()  # From 1. An editor saves against the one that it saw.
    digest = models.CharField()  # Of the version's content: equal works have equal digests.
    is_removed = models.BooleanField(default=False)  # Out of sight; its number is never reused.
    outdated_by = optional_text()  # What changed since its chains or parties were worked out.
    is_changed = models.BooleanField(db_default=False)  # Since it was sent; see `mark_changes`.
    created_at = models.DateTimeField()
    updated_at = models.DateTimeField()

    # For lists, from the version.
    title = models.CharField()
    title_key = models.CharField()
    iswc = optional_text()
    credits = optional_text()
    chains_are_derived = models.BooleanField()
    has_recordings = models.BooleanField()
    iswc_obstacle = optional_text()  # A works.domain.iswc.Obstacle, if it lacks an ISWC.
    search_text = models.TextField()

    class Meta:
        verbose_name = "work"
        constraints = [
            models.UniqueConstraint(fields=["publisher", "number"], name="one_own_work_per_number")
        ]
        indexes = [
            models.Index(fields=["publisher", "id", "is_removed"], name="own_work_by_age"),
            models.Index(fields=["publisher", "title_key", "id"], name="own_work_by_title"),
            models.Index(fields=["publisher", "iswc"], name="own_work_by_iswc"),
            models.Index(
                "publisher", Upper("number"), condition=HAS_SMALL_LETTERS, name="own_work_any_case"
            ),
            models.Index(
                fields=["publisher", "id"],
                condition=models.Q(is_removed=True),
                name="own_work_removed",
            ),
            models.Index(
                fields=["publisher", "id"],
                condition=~models.Q(outdated_by=""),
                name="own_work_outdated",
            ),
            models.Index(fields=["publisher", "updated_at"], name="own_work_by_time"),
            _those("own_work_to_revise", NEEDS_A_REVISION, "id"),
            _those("own_work_changed", models.Q(is_changed=True), "id"),
            _those("own_work_stated", models.Q(chains_are_derived=False), "id"),
            _those("own_work_recorded", models.Q(has_recordings=True), "title_key", "id"),
            _those("own_work_recorded_by_age", models.Q(has_recordings=True), "id"),
            _those("own_work_unrecorded", models.Q(has_recordings=False), "id"),
            _those("own_work_by_obstacle", LACKS_AN_ISWC, "iswc_obstacle", "id"),
        ]

    def __str__(self) -> str:
        return self.title


class Revision(models.Model):
    """One step in a work's history."""

    pk = models.CompositePrimaryKey("work", "number")
    work = models.ForeignKey(CatalogueWork, models.PROTECT, db_index=False, related_name="history")
    number = models.IntegerField()
    version = models.ForeignKey(WorkVersion, models.PROTECT, db_index=False, related_name="+")
    is_removal = models.BooleanField()
    source = models.CharField()  # Where it came from, in words.
    batch = optional_text()  # Names the import that made it, which can then be undone.
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    at = models.DateTimeField()

    tenant_paths = {"publisher": "work__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(
                fields=["batch", "work"], condition=~models.Q(batch=""), name="revision_by_batch"
            )
        ]

    def __str__(self) -> str:
        return f"Revision {self.number}"


class Credit(models.Model):
    """A party that a work's current version names."""

    pk = models.CompositePrimaryKey("work", "party")
    work = models.ForeignKey(CatalogueWork, models.PROTECT, db_index=False, related_name="parties")
    party = models.ForeignKey(CatalogueParty, models.PROTECT, db_index=False, related_name="works")

    tenant_paths = {"publisher": "work__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [models.Index(fields=["party", "work"], name="credit_by_party")]

    def __str__(self) -> str:
        return f"Party {self.party_id} in work {self.work_id}"
