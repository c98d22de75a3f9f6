from typing import ClassVar, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from works.db.rows import optional_text
from works.tenants.models import Society, User
from works.tenants.scoping import TenantManager


class PartyList(models.Model):
    """One load of a society's list. It takes the place of the last one whole, or not at all."""

    class State(models.TextChoices):
        LOADING = "loading", _("Loading")
        CURRENT = "current", _("In use")
        REPLACED = "replaced", _("Replaced")
        REFUSED = "refused", _("Refused")
        FAILED = "failed", _("Failed")  # A fault of ours.

    society = models.ForeignKey(Society, models.PROTECT, related_name="party_lists")
    name = models.CharField()
    state = models.CharField(choices=State, default=State.LOADING)
    row_count = models.IntegerField(default=0)
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    received_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)
    size = models.BigIntegerField(default=0)
    sha256 = optional_text()
    ignored_columns = models.JSONField(default=list)
    problems = models.JSONField(default=list)  # The first of `problem_count`.
    problem_count = models.IntegerField(default=0)

    # How far the work has come. The file is read whole before any party is stored.
    progress = models.FloatField(default=0)
    is_read = models.BooleanField(default=False)
    stored_to = models.BigIntegerField(default=0)  # An offset in the file of checked rows.
    due_at = models.DateTimeField(null=True)  # When to wake a worker for it; None if never.
    taken_until = models.DateTimeField(null=True)
    attempts = models.SmallIntegerField(default=0)

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["society"], condition=models.Q(state="current"), name="one_list_in_use"
            )
        ]
        indexes = [
            models.Index(
                fields=["due_at"], condition=models.Q(due_at__isnull=False), name="lists_due"
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> str:
        """Of the file as sent."""
        return f"party-lists/{self.society_id}/{self.sha256}"

    @property
    def checked_path(self) -> str:
        return f"party-lists/{self.society_id}/{self.pk}.checked"

    @property
    def unlisted_problem_count(self) -> int:
        return self.problem_count - len(self.problems)


class ListedParty(models.Model):
    party_list = models.ForeignKey(
        PartyList, models.PROTECT, db_index=False, related_name="parties"
    )
    ipi_name_number = models.CharField()
    ipi_base_number = optional_text()
    last_name = models.CharField()
    first_name = optional_text()
    kind = models.CharField()
    pr_society = optional_text()
    mr_society = optional_text()
    sr_society = optional_text()
    name_key = models.CharField()

    tenant_paths = {"society": "party_list__society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "listed parties"
        indexes = [
            models.Index(fields=["party_list", "ipi_name_number"], name="listed_by_name_number"),
            models.Index(fields=["party_list", "ipi_base_number"], name="listed_by_base_number"),
            models.Index(fields=["party_list", "name_key", "id"], name="listed_by_name"),
        ]

    def __str__(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()
