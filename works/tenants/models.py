from typing import ClassVar, Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from works.tenants.scoping import TenantManager, through


class User(AbstractBaseUser):
    """What a user may do comes from memberships, never from Django's permissions."""

    email = models.EmailField(unique=True)  # In lower case.
    name = models.CharField(blank=True)
    is_active = models.BooleanField(default=True)
    is_operator = models.BooleanField(default=False)
    times_signed_out = models.IntegerField(default=0)  # Raising it ends every session.
    # Blank leaves each of these three to the browser.
    language = models.CharField(blank=True, default="", db_default="")
    regional_format = models.CharField(blank=True, default="", db_default="")
    time_zone = models.CharField(blank=True, default="", db_default="")
    created_at = models.DateTimeField(default=timezone.now)

    USERNAME_FIELD = EMAIL_FIELD = "email"
    objects: ClassVar[BaseUserManager[Self]] = BaseUserManager()

    def __str__(self) -> str:
        return self.name or self.email

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        proof = f"{self.password} {self.times_signed_out}"
        return salted_hmac("session", proof, secret=secret, algorithm="sha256").hexdigest()


class Tenant(models.Model):
    class Kind(models.TextChoices):
        SOCIETY = "society"
        PUBLISHER = "publisher"

    kind = models.CharField(choices=Kind)
    # A society's CISAC code. A publisher's is its handle here; an account has the sender code.
    code = models.CharField()
    name = models.CharField()
    requires_totp = models.BooleanField(default=False)  # Of its own members.
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "code"], name="one_tenant_per_code")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_society(self) -> bool:
        return self.kind == self.Kind.SOCIETY

    @property
    def handle(self) -> str:
        """For the log: a society and a publisher may have the same code."""
        return f"{self.kind}:{self.code}"


class Society(Tenant):
    """A society that this installation hosts."""

    last_work_number = models.BigIntegerField(default=0)
    last_agreement_number = models.BigIntegerField(default=0)
    first_iswc = models.IntegerField(null=True, blank=True)  # The block's nine-digit stems.
    last_iswc = models.IntegerField(null=True, blank=True)
    approves_agreements_at_once = models.BooleanField(default=True)
    home_territories = models.JSONField(
        default=list, blank=True
    )  # TIS codes; none: its own country.

    class Meta:
        verbose_name_plural = "societies"


class Publisher(Tenant):
    ipi_name_number = models.CharField()  # As it says. Only a Sender gives rights over a number.


class Account(models.Model):
    """Joins a publisher to a society."""

    class Standing(models.TextChoices):
        PENDING = "pending", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        REFUSED = "refused", _("Refused")
        SUSPENDED = "suspended", _("Suspended")

    society = models.ForeignKey(Society, models.PROTECT, related_name="accounts")
    publisher = models.ForeignKey(Publisher, models.PROTECT, related_name="accounts")
    standing = models.CharField(choices=Standing, default=Standing.PENDING)
    sender_code = models.CharField(blank=True)  # As in file names. Set by the society.
    is_test = models.BooleanField(default=False)  # Files are answered, and nothing is registered.
    may_request_iswcs = models.BooleanField(default=False)
    asked_code = models.CharField(blank=True)  # What the publisher typed when it applied.
    application = models.TextField(blank=True)
    applied_at = models.DateTimeField(default=timezone.now)
    answer = models.TextField(blank=True)  # Why it was refused or suspended, for the publisher.
    is_untold = models.BooleanField(default=False)  # From a change until its notification.
    last_turn_at = models.DateTimeField(default=timezone.now)  # Accounts take turns to register.
    created_at = models.DateTimeField(default=timezone.now)

    tenant_paths = {"society": "society", "publisher": "publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name = "publisher"  # To a society's staff, that is what an account is.
        constraints = [
            models.UniqueConstraint(fields=["society", "publisher"], name="one_account"),
            models.UniqueConstraint(
                fields=["society", "sender_code"],
                condition=~models.Q(sender_code=""),
                name="one_account_per_sender_code",
            ),
        ]
        indexes = [
            models.Index(fields=["id"], condition=models.Q(is_untold=True), name="account_untold")
        ]

    def __str__(self) -> str:
        return self.publisher.name

    @property
    def may_register(self) -> bool:
        """Whether what it sends now, by any way in, may change the society's records."""
        return self.standing == self.Standing.APPROVED and not self.is_test

    @property
    def state_in_words(self) -> str:
        is_testing = self.is_test and self.standing == self.Standing.APPROVED
        return str(_("Test mode")) if is_testing else self.get_standing_display()

    @property
    def code_in_file_names(self) -> str:
        return self.sender_code or "XXX"


class Sender(models.Model):
    """An IPI name number that an account may put in a file's header."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="senders")
    ipi_name_number = models.CharField()
    name = models.CharField()

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["account", "ipi_name_number"], name="one_sender")
        ]

    def __str__(self) -> str:
        return f"{self.name} ({self.ipi_name_number})"


class Membership(models.Model):
    """Removal deletes the row, so whatever acts as it must cascade."""

    class Role(models.TextChoices):
        ADMIN = "admin", _("Admin")
        REVIEWER = "reviewer", _("Reviewer")
        EDITOR = "editor", _("Editor")
        VIEWER = "viewer", _("Viewer")

    ROLES = {
        Tenant.Kind.SOCIETY: (Role.ADMIN, Role.REVIEWER, Role.VIEWER),
        Tenant.Kind.PUBLISHER: (Role.ADMIN, Role.EDITOR, Role.VIEWER),
    }

    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    tenant = models.ForeignKey(Tenant, models.PROTECT, related_name="memberships")
    role = models.CharField(choices=Role)

    tenant_paths = {"society": "tenant", "publisher": "tenant"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "tenant"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} of {self.tenant}"

    @property
    def may_send(self) -> bool:
        return not self.tenant.is_society and self.role != self.Role.VIEWER

    @property
    def may_decide(self) -> bool:
        return self.tenant.is_society and self.role != self.Role.VIEWER

    @property
    def is_admin(self) -> bool:
        return self.role == self.Role.ADMIN

    @property
    def may_configure_society(self) -> bool:
        return self.tenant.is_society and self.role == self.Role.ADMIN


class ApiToken(models.Model):
    """Acts as one membership. Only its SHA-256 is kept."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="tokens")
    name = models.CharField()
    digest = models.CharField(unique=True)
    is_read_only = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)  # To the minute.

    tenant_paths = {"society": "membership__tenant", "publisher": "membership__tenant"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()
