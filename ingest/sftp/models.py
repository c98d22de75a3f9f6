from datetime import datetime
from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from ingest.jobs.models import Job
from ingest.replies.models import Reply
from ingest.sending.models import Export, Recipient
from ingest.sftp.sshkeys import fingerprint_of
from ingest.uploads.models import Submission
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text
from works.tenants.models import Account, Membership
from works.tenants.scoping import TenantManager


class SshKey(models.Model):
    """Signs in as one membership, to any of its publisher's approved accounts."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="ssh_keys")
    name = models.CharField()
    public_key = models.TextField()
    fingerprint = models.CharField(db_index=True)
    created_at = models.DateTimeField()
    last_used_at = models.DateTimeField(null=True)

    tenant_paths = {"publisher": "membership__tenant"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name = "SSH key"

    def __str__(self) -> str:
        return self.name


class Area(models.TextChoices):
    """The folder that holds an `incoming` and an `outgoing`."""

    CWR = "/"
    ISWC = "/iswc/"


class FolderEntry(models.Model):
    """What lies in an account's folders, other than replies."""

    class Kind(models.TextChoices):
        WAITING = "waiting", _("Waiting")  # In `incoming`, and not yet taken.
        MARKER = "marker", _("Marker")  # In `incoming`.
        NOTE = "note", _("Note")  # In `outgoing`: why a file was not taken.

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    area = models.CharField(choices=Area)
    kind = models.CharField(choices=Kind)
    name = models.CharField()
    size = models.BigIntegerField(default=0)
    stored_as = optional_text()
    text = models.TextField(blank=True)  # A note's, or what a file is waiting for.
    created_at = models.DateTimeField(db_index=True)

    tenant_paths = {"publisher": "account__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "folder entries"
        constraints = [
            models.UniqueConstraint(fields=["account", "area", "name"], name="one_entry_per_name")
        ]

    def __str__(self) -> str:
        return self.name


class Arrival(models.Model):
    """A file that came by SFTP. Its replies go to the same area."""

    submission = models.OneToOneField(Submission, models.CASCADE, related_name="arrival")
    area = models.CharField(choices=Area)

    tenant_paths = {"publisher": "submission__account__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"Submission {self.submission_id}"


class Offer(models.Model):
    """What has become of a reply in `outgoing`. The reply itself is kept whatever happens here."""

    reply = models.OneToOneField(Reply, models.CASCADE, related_name="offer")
    zip_size = models.BigIntegerField(null=True)  # None unless a zip is stored.
    picked_up_at = models.DateTimeField(null=True)
    is_removed = models.BooleanField(default=False)

    tenant_paths = {"publisher": "reply__account__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"Reply {self.reply_id}"

    @property
    def zip_path(self) -> str:
        return f"sftp/zips/{self.reply_id}"


class OutsideServer(PublishersOwn):
    """Where an outside recipient takes files and leaves its answers."""

    recipient = models.OneToOneField(Recipient, models.PROTECT, related_name="server")
    host = models.CharField()
    port = models.IntegerField(default=22)
    username = models.CharField()
    sealed_password = optional_text()
    sealed_key = models.TextField()
    public_key = models.TextField()  # Of that key, for the recipient to install.
    send_folder = models.CharField(default="/incoming")
    collect_folder = models.CharField(default="/outgoing", blank=True)  # Blank: collect nothing.
    collect_minutes = models.IntegerField(default=60)
    removes_collected = models.BooleanField(default=False)
    is_paused = models.BooleanField(default=False)

    host_key = models.TextField(blank=True)  # As confirmed. Without it, nobody signs in.
    offered_key = models.TextField(blank=True)  # Another that the host showed.
    delivers_from = models.DateTimeField(null=True)  # Files sent since then go unasked.
    next_visit_at = models.DateTimeField(null=True, db_index=True)  # None: when a user asks.
    failures = models.IntegerField(default=0)  # Visits in a row.
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    class Meta:
        verbose_name = "SFTP server"

    def __str__(self) -> str:
        return f"{self.username}@{self.host}"

    @property
    def fingerprint(self) -> str:
        return self.host_key and fingerprint_of(self.host_key)

    @property
    def offered_fingerprint(self) -> str:
        return self.offered_key and fingerprint_of(self.offered_key)

    @property
    def has_password(self) -> bool:
        return bool(self.sealed_password)

    @property
    def is_connecting(self) -> bool:
        return bool(self.job and not self.job.is_finished)

    @property
    def state(self) -> str:
        if self.is_paused:
            return "paused"
        if self.offered_key or not self.host_key:
            return "unconfirmed"
        return "failing" if self.failures else "working"

    def note(self, text: str, at: datetime, *, is_problem: bool = False) -> None:
        plain = "".join(filter(str.isprintable, text))[:1000]  # Part of it is the host's.
        ServerEvent.objects.create(server=self, text=plain, is_problem=is_problem, at=at)


class OfAServer(models.Model):
    server = models.ForeignKey(OutsideServer, models.CASCADE, db_index=False, related_name="+")

    tenant_paths = {"publisher": "server__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        abstract = True


class Parcel(OfAServer):
    """An export on its way. They go in order, so that no revision overtakes its work."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        DELIVERED = "delivered", _("Delivered")
        CANCELLED = "cancelled", _("Cancelled")

    export = models.OneToOneField(Export, models.PROTECT, related_name="parcel")
    state = models.CharField(choices=State, default=State.WAITING)
    # Set before the rename. If we die after that, the host may have the file, and may have taken it.
    is_uploaded = models.BooleanField(default=False)
    delivered_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["server", "state"], name="parcel_by_state")]

    def __str__(self) -> str:
        return self.export.name


class CollectedFile(OfAServer):
    """A host's file that has been read. It is read again only if it changes."""

    name = models.CharField()
    size = models.BigIntegerField()
    modified = models.BigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["server", "name"], name="collected_once")]

    def __str__(self) -> str:
        return self.name


class ServerEvent(OfAServer):
    text = models.TextField()
    is_problem = models.BooleanField()
    at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["server", "id"], name="server_event_by_age")]

    def __str__(self) -> str:
        return self.text
