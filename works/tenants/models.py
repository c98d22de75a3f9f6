from typing import ClassVar, Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone

from works.tenants.scoping import TenantManager, through


class User(AbstractBaseUser):
    """What a user may do comes from memberships, never from Django's permissions."""

    email = models.EmailField(unique=True)  # In lower case.
    name = models.CharField(blank=True)
    is_active = models.BooleanField(default=True)
    is_operator = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    USERNAME_FIELD = EMAIL_FIELD = "email"
    objects: ClassVar[BaseUserManager[Self]] = BaseUserManager()

    def __str__(self) -> str:
        return self.name or self.email


class Tenant(models.Model):
    class Kind(models.TextChoices):
        SOCIETY = "society"
        PUBLISHER = "publisher"

    kind = models.CharField(choices=Kind)
    code = models.CharField()  # As in file names: a society's code, or a publisher's sender code.
    name = models.CharField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "code"], name="one_tenant_per_code")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_society(self) -> bool:
        return self.kind == self.Kind.SOCIETY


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
    ipi_name_number = models.CharField()


class Account(models.Model):
    """Joins a publisher to a society."""

    class Standing(models.TextChoices):
        PENDING = "pending", "Awaiting approval"
        APPROVED = "approved"
        SUSPENDED = "suspended"

    society = models.ForeignKey(Society, models.PROTECT, related_name="accounts")
    publisher = models.ForeignKey(Publisher, models.PROTECT, related_name="accounts")
    standing = models.CharField(choices=Standing, default=Standing.PENDING)
    may_request_iswcs = models.BooleanField(default=False)
    last_turn_at = models.DateTimeField(default=timezone.now)  # Accounts take turns to register.
    created_at = models.DateTimeField(default=timezone.now)

    tenant_paths = {"society": "society", "publisher": "publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name = "publisher"  # To a society's staff, that is what an account is.
        constraints = [models.UniqueConstraint(fields=["society", "publisher"], name="one_account")]

    def __str__(self) -> str:
        return self.publisher.name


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
    class Role(models.TextChoices):
        ADMIN = "admin"
        REVIEWER = "reviewer"
        EDITOR = "editor"
        VIEWER = "viewer"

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
    def may_configure_society(self) -> bool:
        return self.tenant.is_society and self.role == self.Role.ADMIN


class ApiToken(models.Model):
    """Acts as one membership. Only its SHA-256 is kept."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="tokens")
    digest = models.CharField(unique=True)
    created_at = models.DateTimeField(default=timezone.now)

    tenant_paths = {"society": "membership__tenant", "publisher": "membership__tenant"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"Token {self.pk}"
