from typing import ClassVar, Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from ingest.edits import findings
from ingest.edits.policy import Mode
from ingest.uploads.models import Submission, TransactionResult
from works.agreements.models import Agreement
from works.db.rows import optional_text
from works.local import writing
from works.tenants.models import Account, Society, User
from works.tenants.scoping import TenantManager, through

_MODES = [(mode.value, mode.label) for mode in Mode]
IS_OPEN = Q(closed_at__isnull=True)


class EditSetting(models.Model):
    """Without one, an edit has its default."""

    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="+")
    edit = models.CharField()
    mode = models.CharField(choices=_MODES)

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["society", "edit"], name="one_setting_per_edit")
        ]

    def __str__(self) -> str:
        return self.edit


class AddedEdit(models.Model):
    """An edit that a society made without code. It is switched off, never deleted."""

    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="+")
    edit = models.CharField()
    definition = models.JSONField()  # The fields of a CustomEdit.

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["society", "edit"], name="one_edit_per_id")]

    def __str__(self) -> str:
        return self.edit


class StandingWaiver(models.Model):
    """One account need not pass one edit, up to and including a day."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="waivers")
    edit = models.CharField()
    until = models.DateField()
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, db_index=False, related_name="+")
    created_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"{self.edit} for {self.account}"


class EditFailure(models.Model):
    """One society edit that rejects or holds one transaction."""

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        ASKED = "asked", _("Publisher asked")
        ANSWERED = "answered", _("Publisher replied")
        WAIVED = "waived", _("Waived")
        REJECTED = "rejected", _("Rejected")
        CLEARED = "cleared", _("Passed when checked again")
        SUPERSEDED = "superseded", _("Superseded by a later version")

    class Due(models.TextChoices):
        DECISION = "decision", _("Decision")  # The publisher must hear of it, whatever the outcome.
        CHECK = "check", _("Check")  # The publisher hears only of a change.

    result = models.ForeignKey(
        TransactionResult, models.PROTECT, db_index=False, related_name="failures"
    )
    edit = models.CharField()
    rule = models.CharField()  # In plain words, as it stood.
    mode = models.CharField(choices=_MODES)
    finding = models.JSONField()
    agreement = models.ForeignKey(  # The one it was compared with, which may be another account's.
        Agreement, models.PROTECT, null=True, db_index=False, related_name="+"
    )

    # Copied from the transaction, so that the queue needs no join.
    society = models.ForeignKey(Society, models.PROTECT, related_name="+")
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="failures")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="failures")
    record_type = models.CharField()
    number = optional_text()
    title = optional_text()
    is_priority = models.BooleanField()
    created_at = models.DateTimeField()

    state = models.CharField(choices=State)
    closed_at = models.DateTimeField(null=True)
    due = models.CharField(choices=Due, null=True)  # noqa: DJ001  NULL keeps it out of the index.
    assignee = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")

    tenant_paths = {"society": "society", "publisher": "account__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["result", "edit"], name="one_failure_per_edit")
        ]
        indexes = [
            models.Index(
                fields=["society", "-is_priority", "id"], condition=IS_OPEN, name="failure_queue"
            ),
            models.Index(
                fields=["society", "edit", "account", "state", "created_at", "closed_at"],
                condition=IS_OPEN,
                name="failure_counts",
            ),
            models.Index(fields=["account", "number"], name="failure_by_number"),
            models.Index(
                fields=["submission", "result"], condition=Q(due__isnull=False), name="failure_due"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.edit}: {self.title or self.number}"

    @property
    def is_open(self) -> bool:
        return self.closed_at is None

    def as_finding(self) -> findings.Finding:
        return findings.Finding.from_plain(self.finding)


class Action(models.Model):
    """One decision or reply, about any number of failures. Their publishers read its text."""

    class Kind(models.TextChoices):
        WAIVE = "waive", _("Waived")
        REJECT = "reject", _("Rejected")
        ASK = "ask", _("Asked")
        CHECK_AGAIN = "check_again", _("Checked again")
        REPLY = "reply", _("Replied")

    society = models.ForeignKey(Society, models.PROTECT, related_name="+")
    kind = models.CharField(choices=Kind)
    text = models.TextField(blank=True)
    until = models.DateField(null=True)  # Of a standing waiver.
    total = models.IntegerField()
    by = models.ForeignKey(User, models.PROTECT, db_index=False, related_name="+")
    at = models.DateTimeField()
    is_untold = models.BooleanField(default=True)  # Until its notifications are made.

    tenant_paths = {"society": "society"}  # A publisher reaches it through its own failure.
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["id"], condition=models.Q(is_untold=True), name="action_untold")
        ]

    def __str__(self) -> str:
        words = ngettext(
            "%(kind)s: %(count)s edit failure", "%(kind)s: %(count)s edit failures", self.total
        )
        return words % {"kind": self.get_kind_display(), "count": writing.number(self.total)}


class ActionLink(models.Model):
    pk = models.CompositePrimaryKey("failure", "action")
    failure = models.ForeignKey(EditFailure, models.PROTECT, db_index=False, related_name="links")
    action = models.ForeignKey(Action, models.PROTECT, related_name="links")

    tenant_paths = through("failure__account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"Action {self.action_id} on failure {self.failure_id}"
