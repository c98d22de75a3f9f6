from typing import ClassVar, Self
from urllib.parse import urlsplit
from uuid import uuid4

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ingest.delivery.kinds import KINDS, Kind
from ingest.replies.models import Reply
from works.tenants.models import Membership, Tenant, User
from works.tenants.scoping import TenantManager

_TEST = Kind(_("Test"), "quiet", None, None)


def _owned_by(path: str) -> dict[str, str]:
    return {"society": path, "publisher": path}


class Notification(models.Model):
    """What one tenant is told of one event, or of many alike. It holds only what that tenant may see."""

    tenant = models.ForeignKey(Tenant, models.PROTECT, db_index=False, related_name="+")
    kind = models.CharField()
    key = models.CharField()  # Names the event, so that it is told once.
    uid = models.UUIDField(default=uuid4)  # The id that mails and webhooks carry.
    title = models.CharField()
    text = models.TextField(blank=True)
    link = models.CharField()
    data = models.JSONField(default=dict)  # For programs.
    forms = models.JSONField(default=list)  # For mail: headings, each with labels and values.
    reply = models.ForeignKey(Reply, models.PROTECT, null=True, db_index=False, related_name="+")
    created_at = models.DateTimeField(db_index=True)

    tenant_paths = _owned_by("tenant")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tenant", "kind", "key"], name="told_once")]

    def __str__(self) -> str:
        return self.title

    @property
    def about(self) -> Kind:
        return KINDS.get(self.kind, _TEST)


class Notice(models.Model):
    """One member's copy: a row of its list, and perhaps a mail that is owed."""

    membership = models.ForeignKey(Membership, models.CASCADE, db_index=False, related_name="+")
    notification = models.ForeignKey(Notification, models.CASCADE, related_name="notices")
    is_read = models.BooleanField(default=False)
    mail_at = models.DateTimeField(null=True)  # None once it is mailed, or if it never will be.

    tenant_paths = _owned_by("membership__tenant")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["membership", "notification"], name="one_notice")
        ]
        indexes = [
            models.Index(
                fields=["membership", "notification"],
                condition=Q(is_read=False),
                name="notice_unread",
            ),
            models.Index(
                fields=["mail_at", "membership"],
                condition=Q(mail_at__isnull=False),
                name="notice_due",
            ),
        ]

    def __str__(self) -> str:
        return str(self.notification)


class Mailbox(models.Model):
    """A member's choices, and how mail to it is going."""

    membership = models.OneToOneField(Membership, models.CASCADE, related_name="mailbox")
    chosen = models.JSONField(default=dict)  # By kind. The rest have their defaults.
    free_at = models.DateTimeField()  # Until then it is being sent to, or left in peace.
    attempts = models.IntegerField(default=0)  # That have failed since the last mail went.

    tenant_paths = _owned_by("membership__tenant")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name = verbose_name_plural = "mail choices"

    def __str__(self) -> str:
        return f"Mail to {self.membership.user.email}"


class Webhook(models.Model):
    tenant = models.ForeignKey(Tenant, models.PROTECT, related_name="+")
    url = models.CharField()
    kinds = models.JSONField(default=list)  # None listed: all, those added later too.
    is_active = models.BooleanField(default=True)  # While it is not, its deliveries wait.
    sealed_secret = models.TextField()
    sealed_old_secret = models.TextField(blank=True)
    old_secret_ends_at = models.DateTimeField(null=True)
    by = models.ForeignKey(User, models.PROTECT, db_index=False, related_name="+")
    created_at = models.DateTimeField()
    free_at = models.DateTimeField(default=timezone.now)  # It gets one request at a time.
    problem = models.CharField(blank=True)  # With the last attempt.

    tenant_paths = _owned_by("tenant")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        """Every member reads the audit log, and the rest of an address may be a secret."""
        return urlsplit(self.url).netloc


class Delivery(models.Model):
    """One notification for one webhook."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        DELIVERED = "delivered", _("Delivered")
        FAILED = "failed", _("Failed")

    webhook = models.ForeignKey(Webhook, models.CASCADE, db_index=False, related_name="deliveries")
    notification = models.ForeignKey(Notification, models.CASCADE, related_name="deliveries")
    state = models.CharField(choices=State, default=State.WAITING)
    due_at = models.DateTimeField(null=True)
    attempts = models.SmallIntegerField(default=0)  # Since it was made or replayed.
    log = models.JSONField(default=list)  # The latest attempts, oldest first.

    tenant_paths = _owned_by("webhook__tenant")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [
            models.UniqueConstraint(fields=["webhook", "notification"], name="one_delivery")
        ]
        indexes = [
            models.Index(
                fields=["webhook", "due_at"], condition=Q(due_at__isnull=False), name="delivery_due"
            )
        ]

    def __str__(self) -> str:
        return f"Delivery {self.pk} to {self.webhook}"
