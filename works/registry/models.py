from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from works.catalogue.models import WorkVersion
from works.db.rows import optional_text
from works.domain.matching import Likeness, Reason
from works.domain.names import Identity
from works.domain.statuses import Status as Answer
from works.tenants.models import Account, Society, User
from works.tenants.scoping import TenantManager, through

_REASONS = [(each.value, each.label) for each in Reason]


class Party(models.Model):
    """A writer or publisher as one submitter numbers it, and as it last described it."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="parties")
    number = models.CharField()
    controlled = models.BooleanField()  # Now or ever.
    last_name = optional_text()
    first_name = optional_text()
    ipi_name_number = optional_text()
    ipi_base_number = optional_text()

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "parties"
        constraints = [
            models.UniqueConstraint(fields=["account", "number"], name="one_party_per_number")
        ]
        indexes = [models.Index(fields=["ipi_name_number"], name="party_by_ipi_name_number")]

    def __str__(self) -> str:
        return str(Identity(self.last_name, self.first_name))


class Work(models.Model):
    """One composition in one society's registry. A publisher reaches it through its claim."""

    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="works")
    number = models.CharField()
    iswc = models.CharField(null=True)  # noqa: DJ001  Many works have none, and the rest are unique.
    title = models.CharField()
    created_at = models.DateTimeField()
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, db_index=False, related_name="absorbed"
    )

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["society", "number"], name="one_work_per_number"),
            models.UniqueConstraint(fields=["society", "iswc"], name="one_work_per_iswc"),
        ]
        indexes = [
            models.Index(
                fields=["merged_into"],
                condition=models.Q(merged_into__isnull=False),
                name="work_by_survivor",
            ),
            models.Index(
                fields=["society", "created_at"],
                condition=models.Q(iswc__isnull=False),
                name="numbered_work_by_time",
            ),
        ]

    def __str__(self) -> str:
        return self.title


class Claim(models.Model):
    """An account's live version of a Work."""

    class Status(models.TextChoices):
        REGISTERED = "registered", _("Registered")
        IN_CONFLICT = "in_conflict", _("In conflict")
        CUT = "cut", _("Registered in part")
        REJECTED = "rejected", _("Nothing left")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        TRANSFERRED = "transferred", _("Transferred")

    ENDED = (Status.WITHDRAWN, Status.TRANSFERRED)  # Every other claim is live.

    account = models.ForeignKey(Account, models.PROTECT, related_name="claims")
    submitter_work_number = models.CharField()
    work = models.ForeignKey(Work, models.PROTECT, related_name="claims")
    version = models.ForeignKey(WorkVersion, models.PROTECT, related_name="claims")
    status = models.CharField(choices=Status)
    matched_by = models.CharField(choices=_REASONS)
    caps = models.JSONField(null=True)  # Of works.domain.lines.Cap.
    successor = models.ForeignKey(  # The claim that a transfer made of it: another publisher's.
        "self", models.PROTECT, null=True, db_index=False, related_name="+"
    )
    profile = models.JSONField()  # A works.domain.matching.Profile.
    search_text = models.TextField()
    updated_at = models.DateTimeField()

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["account", "submitter_work_number"], name="one_claim_per_number"
            )
        ]
        indexes = [
            models.Index(fields=["account", "status", "id"], name="claim_by_status"),
            models.Index(fields=["account", "updated_at"], name="claim_by_time"),
        ]

    def __str__(self) -> str:
        return self.submitter_work_number


class ClaimEvent(models.Model):
    """Append-only: one row for each change of a claim, with the state that it left the claim in."""

    class Kind(models.TextChoices):
        REGISTERED = "registered", _("Registered")
        REVISED = "revised", _("Revised")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        DISPUTED = "disputed", _("Disputed")
        SETTLED = "settled", _("Settled")
        MOVED = "moved", _("Moved to another work")
        TRANSFERRED = "transferred", _("Transferred away")
        ACQUIRED = "acquired", _("Acquired")

    claim = models.ForeignKey(Claim, models.PROTECT, related_name="events")
    kind = models.CharField(choices=Kind)
    version = models.ForeignKey(WorkVersion, models.PROTECT, db_index=False, related_name="+")
    work = models.ForeignKey(Work, models.PROTECT, related_name="+")
    work_number = models.CharField()  # The society's.
    matched_by = models.CharField(choices=_REASONS, blank=True)  # If it was matched or moved.
    status = models.CharField(choices=[(each.value, each.label) for each in Answer])
    is_live = models.BooleanField()
    caps = models.JSONField(null=True)
    # For the EXC. It is another publisher's: show it only through `as_shown_to_a_rival`.
    rival_version = models.ForeignKey(
        WorkVersion, models.PROTECT, null=True, db_index=False, related_name="+"
    )
    reason = models.CharField()
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    at = models.DateTimeField()
    as_of = models.DateField(null=True)  # Set if it took effect before it was recorded.

    tenant_paths = through("claim__account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.reason}"


class Announcement(models.Model):
    """An outbox: the claim's owner has yet to hear of this event. Whoever tells it deletes the row."""

    event = models.OneToOneField(ClaimEvent, models.PROTECT, related_name="announcement")

    tenant_paths = through("event__claim__account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"Announcement of event {self.event_id}"


class MatchKey(models.Model):
    """See works.domain.candidates. A key is a hash, of its society too, and only matching reads it."""

    pk = models.CompositePrimaryKey("key", "claim")
    key = models.BigIntegerField()
    claim = models.ForeignKey(
        Claim, models.DO_NOTHING, db_index=False, db_constraint=False, related_name="+"
    )

    tenant_paths = {"society": "claim__account__society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return str(self.key)


class WriterName(models.Model):
    """A name that an IPI number has gone by in a society's registry, as keys spell it."""

    pk = models.CompositePrimaryKey("society", "ipi_number", "token")
    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="+")
    ipi_number = models.CharField()
    token = models.CharField()

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return self.ipi_number


class Regrouping(models.Model):
    """A merge or a split: claims that staff moved from one Work to another."""

    class Kind(models.TextChoices):
        MERGE = "merge", _("Merge")
        SPLIT = "split", _("Split")

    kind = models.CharField(choices=Kind)
    source = models.ForeignKey(Work, models.PROTECT, related_name="+")
    target = models.ForeignKey(Work, models.PROTECT, related_name="+")
    claims = models.JSONField()  # Each claim's id, why it was on the source, and its ISWC there.
    reason = models.CharField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    at = models.DateTimeField()
    undone_at = models.DateTimeField(null=True)

    tenant_paths = {"society": "source__society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.source.number} to {self.target.number}"


class Duplicate(models.Model):
    """Two Works that may be one. A pair is asked about once."""

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        MERGED = "merged", _("Merged")
        DIFFERENT = "different", _("Different")
        MOOT = "moot", _("No longer arises")

    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="+")
    newer = models.ForeignKey(Work, models.PROTECT, db_index=False, related_name="+")
    older = models.ForeignKey(Work, models.PROTECT, related_name="+")
    likeness = models.CharField(choices=[(each.value, each.label) for each in Likeness], blank=True)
    score = models.SmallIntegerField()
    state = models.CharField(choices=State, default=State.OPEN)
    # The merge that carried this pair over from a Work that it absorbed.
    inherited_in = models.ForeignKey(Regrouping, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField()

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name = "possible duplicate"
        constraints = [
            models.UniqueConstraint(fields=["newer", "older"], name="one_duplicate_per_pair"),
            models.CheckConstraint(
                condition=models.Q(newer__gt=models.F("older")), name="duplicate_in_order"
            ),
        ]
        indexes = [
            models.Index(fields=["society", "state", "-score", "id"], name="duplicate_queue")
        ]

    def __str__(self) -> str:
        return self.newer.title

    @property
    def title(self) -> str:
        return self.newer.title
