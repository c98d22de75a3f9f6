from typing import ClassVar, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from works.catalogue.models import WorkVersion
from works.domain import overlap
from works.domain.shares import Right
from works.domain.territories import Countries, describe
from works.registry.models import Claim, Regrouping, Work
from works.tenants.models import Account, Society, User
from works.tenants.scoping import TenantManager, through


def mask_as_bytes(countries: Countries) -> bytes:
    return countries.to_bytes((countries.bit_length() + 7) // 8)


def _rights_in(bits: int) -> tuple[Right, ...]:
    return tuple(right for right in Right if bits >> right & 1)


class Policy(models.Model):
    """How a society runs its cases. One that has no row has the defaults."""

    society = models.OneToOneField(Society, models.PROTECT, related_name="+")
    deadline_days = models.SmallIntegerField(default=60)
    reminder_days = models.SmallIntegerField(default=7)  # Before the deadline.
    right_bits = models.SmallIntegerField(default=0b111)
    country_mask = models.BinaryField(null=True)  # None: all.

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "policies"

    def __str__(self) -> str:
        return "Conflict settings"

    @property
    def scope(self) -> overlap.Scope:
        countries = None if self.country_mask is None else int.from_bytes(self.country_mask)
        return overlap.Scope(_rights_in(self.right_bits), countries)


class Conflict(models.Model):
    """One claim against the earlier claims that it overlaps. Its society and its sides see it."""

    class Kind(models.TextChoices):
        OVERCLAIM = "overclaim", _("Overclaim")
        RIVAL_CLAIM = "rival_claim", _("Rival claim")

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        CLOSED = "closed", _("Closed")

    class Priority(models.IntegerChoices):
        LOW = 0, _("Low")
        NORMAL = 1, _("Normal")
        HIGH = 2, _("High")
        URGENT = 3, _("Urgent")

    class Ending(models.TextChoices):
        REVISION = "revision", _("A revision removed the overlap")
        WITHDRAWAL = "withdrawal", _("A claim was withdrawn")
        CONCESSION = "concession", _("A side conceded")
        RULING = "ruling", _("The society ruled")
        TRANSFER = "transfer", _("A claim changed hands")
        LAPSE = "lapse", _("Another decision removed the overlap")

    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="+")
    work = models.ForeignKey(Work, models.PROTECT, related_name="conflicts")
    title = models.CharField()
    kind = models.CharField(choices=Kind)
    state = models.CharField(choices=State, default=State.OPEN)
    ending = models.CharField(choices=Ending, blank=True)
    right_bits = models.SmallIntegerField()
    country_mask = models.BinaryField()
    size = models.IntegerField()  # The largest excess in any right and country, as a share.
    priority = models.SmallIntegerField(choices=Priority, default=Priority.NORMAL)
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    opened_at = models.DateTimeField()
    deadline = models.DateTimeField()
    remind_at = models.DateTimeField(null=True)  # When it is next due a reminder.
    closed_at = models.DateTimeField(null=True)

    tenant_paths = {"society": "society", "publisher": "participants__account__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["society", "state", "deadline", "id"], name="case_by_deadline"),
            models.Index(fields=["society", "state", "-priority", "id"], name="case_by_priority"),
            models.Index(fields=["society", "state", "-size", "id"], name="case_by_size"),
            models.Index(fields=["society", "id"], name="case_by_society"),
            models.Index(fields=["remind_at"], name="case_by_reminder"),
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.deadline <= timezone.now()

    @property
    def rights(self) -> tuple[Right, ...]:
        return _rights_in(self.right_bits)

    @property
    def countries(self) -> Countries:
        return int.from_bytes(self.country_mask)

    @property
    def where(self) -> str:
        return describe(self.countries, 4)


class Participant(models.Model):
    """An account that has, or had, a side in a case. There is one however many sides it has."""

    conflict = models.ForeignKey(Conflict, models.PROTECT, related_name="participants")
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["account", "conflict"], name="one_participant")
        ]

    def __str__(self) -> str:
        return str(self.account)


class Side(models.Model):
    """A claim in a case, as it last stood in dispute. A publisher sees only its own."""

    conflict = models.ForeignKey(Conflict, models.PROTECT, db_index=False, related_name="sides")
    claim = models.ForeignKey(Claim, models.PROTECT, related_name="sides")
    version = models.ForeignKey(WorkVersion, models.PROTECT, db_index=False, related_name="+")
    caps = models.JSONField(null=True)
    is_newcomer = models.BooleanField(default=False)
    has_left = models.BooleanField(default=False)  # While the case went on without it.

    tenant_paths = through("claim__account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["conflict", "claim"], name="one_side")]

    def __str__(self) -> str:
        return f"Claim {self.claim_id} in case {self.conflict_id}"


class Ruling(models.Model):
    """A decision or a concession. Its caps are on the claims that it cut, under its id."""

    class Decision(models.TextChoices):
        UPHOLD = "uphold", _("Uphold the earlier claims")
        ACCEPT = "accept", _("Accept the new claim")
        SPLIT = "split", _("Split the disputed share")
        DIFFERENT_WORKS = "different_works", _("Different works")
        CONCEDE = "concede", _("Concede")

    conflict = models.ForeignKey(Conflict, models.PROTECT, related_name="rulings")
    decision = models.CharField(choices=Decision)
    reason = models.CharField(blank=True)
    caps = models.JSONField(default=dict)  # By claim, as it made them.
    regrouping = models.ForeignKey(Regrouping, models.PROTECT, null=True, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, db_index=False, related_name="+")
    at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    tenant_paths = {
        "society": "conflict__society",
        "publisher": "conflict__participants__account__publisher",
    }
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return self.get_decision_display()


class Entry(models.Model):
    """Append-only: one item of a case's timeline."""

    class Kind(models.TextChoices):
        OPENED = "opened", _("Opened")
        CHANGED = "changed", _("Changed")
        MESSAGE = "message", _("Message")
        NOTE = "note", _("Staff note")
        EVIDENCE = "evidence", _("Evidence")
        HANDLING = "handling", _("Handling")
        DEADLINE = "deadline", _("New deadline")
        REMINDER = "reminder", _("Reminder")
        OVERDUE = "overdue", _("Overdue")
        RULING = "ruling", _("Ruling")
        CONCESSION = "concession", _("Concession")
        CLOSED = "closed", _("Closed")
        REOPENED = "reopened", _("Reopened")

    STAFF_ONLY = (Kind.NOTE, Kind.HANDLING)

    conflict = models.ForeignKey(Conflict, models.PROTECT, related_name="entries")
    # The case again, or None if only staff may read it. Publishers are scoped through this.
    shared_in = models.ForeignKey(Conflict, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(choices=Kind)
    text = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    account = models.ForeignKey(
        Account, models.PROTECT, null=True, related_name="+"
    )  # From a side.
    at = models.DateTimeField()
    is_untold = models.BooleanField(default=True)  # Until its notifications are made.

    tenant_paths = {
        "society": "conflict__society",
        "publisher": "shared_in__participants__account__publisher",
    }
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "entries"
        indexes = [
            models.Index(fields=["id"], condition=models.Q(is_untold=True), name="entry_untold")
        ]

    def __str__(self) -> str:
        return self.text

    @classmethod
    def of(cls, conflict: Conflict, kind: str, text: str, **fields: object) -> Self:
        shared_in = None if kind in cls.STAFF_ONLY else conflict
        return cls(conflict=conflict, shared_in=shared_in, kind=kind, text=text, **fields)


class Evidence(models.Model):
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="evidence")
    name = models.CharField()
    size = models.BigIntegerField()
    sha256 = models.CharField()
    path = models.CharField()  # In the default storage.

    tenant_paths = {kind: f"entry__{path}" for kind, path in Entry.tenant_paths.items()}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "evidence"

    def __str__(self) -> str:
        return self.name
