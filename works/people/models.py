from typing import ClassVar, Self

from django.db import models
from django.utils import timezone

from works.tenants.models import Membership, Tenant, User
from works.tenants.scoping import TenantManager


class Invitation(models.Model):
    """Deleted once it is accepted or withdrawn. Only the SHA-256 of its link's secret is kept."""

    tenant = models.ForeignKey(Tenant, models.PROTECT, db_index=False, related_name="+")
    email = models.EmailField()  # In lower case.
    role = models.CharField(choices=Membership.Role)
    digest = models.CharField(unique=True)
    by = models.ForeignKey(User, models.PROTECT, db_index=False, related_name="+")
    expires_at = models.DateTimeField()

    tenant_paths = {"society": "tenant", "publisher": "tenant"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tenant", "email"], name="one_invitation")]

    def __str__(self) -> str:
        return self.email

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class Letter(models.Model):
    """A mail that is owed. It goes unsent with the invitation or membership that it is for."""

    to = models.EmailField()
    topic = models.CharField()
    text = models.TextField(blank=True)  # An invitation's holds a secret, so is made as it goes.
    invitation = models.ForeignKey(Invitation, models.CASCADE, null=True, related_name="letters")
    membership = models.ForeignKey(Membership, models.CASCADE, null=True, related_name="+")
    created_at = models.DateTimeField()
    due_at = models.DateTimeField(db_index=True)
    attempts = models.IntegerField(default=0)

    def __str__(self) -> str:
        return f"Mail to {self.to}"
