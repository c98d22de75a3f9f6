"""Whether a membership may act now. Sessions, API tokens and SFTP all ask here."""

from allauth.mfa.models import Authenticator
from django.db.models import Expression, QuerySet
from django_scopes import scopes_disabled

from works.db.prepared import Prepared
from works.tenants.models import Membership


def totp_secrets() -> QuerySet[Authenticator]:
    found: QuerySet[Authenticator] = Authenticator.objects.filter(type=Authenticator.Type.TOTP)
    return found


def has_totp(user_id: int) -> bool:
    return totp_secrets().filter(user=user_id).exists()


def may_act(membership: Membership) -> bool:
    """For one that has just been read. Whatever holds one for longer asks `acting_membership`."""
    return membership.user.is_active and (
        not membership.tenant.requires_totp or has_totp(membership.user_id)
    )


@Prepared
def _membership(pk: Expression) -> QuerySet[Membership]:
    with scopes_disabled():  # The membership is what says which tenant is asking.
        return Membership.objects.select_related("tenant", "user").filter(pk=pk)


def acting_membership(pk: int) -> Membership | None:
    """Read afresh, with today's role. None if it has been removed, or may not act."""
    membership = _membership.first(pk)
    return membership if membership and may_act(membership) else None
