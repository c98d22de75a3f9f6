"""What an operator does. None of it reads or opens the way to a working tenant's data."""

from datetime import datetime

from allauth.mfa.models import Authenticator
from django.db import IntegrityError, transaction
from django.db.models import Exists, OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from works.audit.services import log_change
from works.domain.societies import find_real_society
from works.iswc.block import lock_blocks, society_holding
from works.people.credentials import note_change
from works.people.invitations import open_invitations, write_invitation
from works.people.letters import send_letter
from works.people.members import admins_of, end_sessions, lock_tenant
from works.people.models import Invitation, Letter
from works.people.signing_up import create_user
from works.people.typed import email_from, name_from
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Membership, Society, Tenant, User

Block = tuple[int, int]


@transaction.atomic
def make_operator(*, email: str) -> User:
    """From the shell only."""
    user = User.objects.filter(email=email_from(email)).first()
    user = user or create_user(email=email, name="", password=None)
    user.is_operator = user.is_active = True
    user.save(update_fields=["is_operator", "is_active"])
    return user


def require_operator(by: User) -> None:
    if not by.is_operator:
        raise NotAllowed(_("These pages are for whoever runs this site."))


def hosted_societies(at: datetime) -> QuerySet[Society]:
    """Each with `has_admin`, and the address that an operator has `invited`."""
    with scopes_disabled():
        admins = Membership.objects.filter(role=Membership.Role.ADMIN, user__is_active=True)
    waiting = open_invitations(at).filter(tenant=OuterRef("pk"), by__is_operator=True)
    societies: QuerySet[Society] = Society.objects.annotate(
        has_admin=Exists(admins.filter(tenant=OuterRef("pk"))),
        invited=Subquery(waiting.values("email")[:1]),
    )
    return societies.order_by("name")


def host_society(
    *, society: str, name: str, email: str, block: Block | None, by: User, at: datetime
) -> tuple[Society, bool]:
    """`society` is a CISAC code or name. Also says whether its first admin's mail went."""
    require_operator(by)
    listed = find_real_society(society)
    if not listed:
        raise Invalid(
            society=_("This is no CISAC society's code or name. Choose one from the list.")
        )
    try:
        with transaction.atomic():
            hosted = Society.objects.create(
                kind=Tenant.Kind.SOCIETY, code=listed.code, name=name_from(name or listed.name)
            )
            log_change(hosted, action="created", tenant=hosted, by=by, after={"name": hosted.name})
            set_iswc_block(society=hosted, block=block, by=by)
            letter = _invite(hosted, email, by, at)
    except IntegrityError:
        raise Invalid(
            society=_("%(society)s is hosted here already.") % {"society": listed.name}
        ) from None
    return hosted, send_letter(letter)


def invite_first_admin(*, society: Society, email: str, by: User, at: datetime) -> bool:
    """Whether the mail went. It replaces any earlier invitation."""
    require_operator(by)
    with transaction.atomic():
        letter = _invite(society, email, by, at)
    return send_letter(letter)


def _invite(society: Society, email: str, by: User, at: datetime) -> Letter:
    lock_tenant(society.pk)
    if admins_of(society.pk).exists():
        raise AlreadyDecided(
            _("%(society)s has an admin, who invites its other members.") % {"society": society}
        )
    with scopes_disabled():
        Invitation.objects.filter(tenant=society).delete()
    return write_invitation(tenant=society, email=email, role=Membership.Role.ADMIN, by=by, at=at)


@transaction.atomic
def set_iswc_block(*, society: Society, block: Block | None, by: User) -> None:
    require_operator(by)
    lock_blocks()
    society.refresh_from_db(fields=["first_iswc", "last_iswc"])
    before = {"first_iswc": society.first_iswc, "last_iswc": society.last_iswc}
    after = dict(zip(before, block or (None, None), strict=True))
    if before == after:
        return
    if block:
        if not 0 <= block[0] <= block[1] < 10**9:
            raise Invalid(last_iswc=_("Give the first and last nine-digit numbers, in order."))
        if other := society_holding(*block, besides=society):
            raise Invalid(
                first_iswc=_("This overlaps the block of %(other)s, %(first)s to %(last)s.")
                % {"other": other, "first": other.first_iswc, "last": other.last_iswc}
            )
    Society.objects.filter(pk=society.pk).update(**after)
    log_change(society, action="changed", tenant=society, by=by, before=before, after=after)


@transaction.atomic
def reset_second_step(*, email: str, by: User) -> None:
    """For one who has lost both phone and recovery codes. It says nothing of who has a user."""
    require_operator(by)
    user = User.objects.filter(email=email_from(email)).first()
    if user == by:
        raise Invalid(email=_("Change your own under Your sign-in."))
    if user:
        remove_second_step(user, by=by)


def remove_second_step(user: User, *, by: User | None) -> None:
    if Authenticator.objects.filter(user=user).delete()[0]:
        end_sessions(user)
        note_change(user, "two-step sign-in reset by the operator", by=by)
