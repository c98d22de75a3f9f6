"""An invitation's link goes only to its address, so following it proves the address.

Whoever invites never sees the link, and is told the same whether or not the address has a user.
"""

import secrets
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from works.audit.services import log_change
from works.people.letters import send_letter, write_letter
from works.people.members import as_it_stands, lock_tenant, require_admin, vet_role
from works.people.models import Invitation, Letter
from works.people.typed import email_from
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Membership, Tenant, User
from works.tenants.tokens import digest_of

DAYS = 7


def invite(*, email: str, role: str, by: Membership, at: datetime) -> bool:
    """Whether the mail has gone yet. Inviting an address again replaces its earlier link."""
    with transaction.atomic():
        require_admin(as_it_stands(by), _("invite members"))
        if Membership.objects.filter(user__email=email_from(email)).exists():
            raise Invalid(email=_("This address is a member's already. Change their role instead."))
        letter = write_invitation(tenant=by.tenant, email=email, role=role, by=by.user, at=at)
    return send_letter(letter)


def write_invitation(*, tenant: Tenant, email: str, role: str, by: User, at: datetime) -> Letter:
    """With the letter that is to carry its link. The tenant must be locked."""
    vet_role(role, tenant)
    terms = {
        "role": role,
        "by": by,
        "digest": secrets.token_hex(),  # No link has it.
        "expires_at": at + timedelta(DAYS),
    }
    with scopes_disabled():  # An operator is in no tenant's scope.
        invitation, _is_new = Invitation.objects.update_or_create(
            tenant=tenant, email=email_from(email), defaults=terms
        )
    log_change(invitation, action="sent", tenant=tenant, by=by, after={"role": role})
    return write_letter("invitation", invitation.email, about=tenant.pk, invitation=invitation)


@transaction.atomic
def withdraw_invitation(*, invitation: Invitation, by: Membership) -> None:
    require_admin(as_it_stands(by), _("withdraw invitations"))
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise AlreadyDecided(_("The invitation has been accepted or withdrawn meanwhile."))
    log_change(invitation, action="withdrawn", tenant=by.tenant, by=by.user)


def open_invitations(at: datetime) -> QuerySet[Invitation]:
    with scopes_disabled():  # Whoever follows one is not yet a member.
        return Invitation.objects.filter(expires_at__gt=at).select_related("tenant", "by")


def find_invitation(secret: str, at: datetime) -> Invitation | None:
    return open_invitations(at).filter(digest=digest_of(secret)).first()


@transaction.atomic
@scopes_disabled()
def accept_invitation(*, invitation: Invitation, user: User, at: datetime) -> Membership:
    if user.email != invitation.email:
        raise NotAllowed(_("This invitation is for another address."))
    lock_tenant(invitation.tenant_id)
    unchanged = open_invitations(at).filter(pk=invitation.pk, digest=invitation.digest)
    if not unchanged.delete()[0]:
        raise AlreadyDecided(_("This invitation has been used or withdrawn. Ask for a new one."))
    member, is_new = Membership.objects.get_or_create(
        user=user, tenant=invitation.tenant, defaults={"role": invitation.role}
    )
    if is_new:
        log_change(member, action="joined", tenant=invitation.tenant, by=user)
    return member
