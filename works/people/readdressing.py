"""A user moves to another email address. Nothing is stored until the new one has been proved."""

from datetime import timedelta

from allauth.account.models import EmailAddress
from django.core import signing
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.people.letters import send_letter, write_letter
from works.people.mail import send_mail
from works.people.members import end_sessions
from works.people.signing_up import HOURS
from works.people.typed import email_from
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import User
from works.tenants.selectors import memberships_of


def _salt(user: User) -> str:
    """So a link is this user's alone, and lapses with their sessions: on use, or a new password."""
    return f"change-email {user.pk} {user.get_session_auth_hash()}"


def key_to_change_email(user: User, email: str) -> str:
    return signing.dumps(email, salt=_salt(user))


def ask_to_change_email(*, user: User, email: str) -> bool:
    """Whether the mail went. Only that mail says whether the address has a user."""
    email = email_from(email)
    if email == user.email:
        raise Invalid(email=_("This is the address that you have now. Give the new one."))
    name = "email_taken" if User.objects.filter(email=email).exists() else "confirm_email"
    if not send_mail(name, email, key=key_to_change_email(user, email), hours=HOURS):
        return False
    send_letter(write_letter("email_change_asked", user.email, about=email, email=email))
    return True


def confirmed_email(user: User, key: str) -> str:
    """Blank if the link is not this user's, is too old, or has been used."""
    try:
        email: str = signing.loads(key, salt=_salt(user), max_age=timedelta(hours=HOURS))
    except signing.BadSignature:
        return ""
    return email


@transaction.atomic
def change_email(*, user: User, email: str) -> None:
    """For an address that has been proved. It ends every session."""
    former = user.email
    # Written first, since a mail follows the preferences of the user who has its address.
    letter = write_letter("email_changed", former, about=email, email=email)
    try:
        User.objects.filter(pk=user.pk).update(email=email)
    except IntegrityError:
        raise AlreadyDecided(
            _("Someone else now signs in with %(email)s. Choose another address.")
            % {"email": email}
        ) from None
    user.email = email
    # allauth copies the address at each reset, and would go on taking it to sign in and to reset.
    EmailAddress.objects.filter(user=user).delete()
    end_sessions(user)
    for member in memberships_of(user):
        log_change(
            user,
            action="email address changed",
            tenant=member.tenant,
            by=user,
            before={"email": former},
            after={"email": email},
        )
    transaction.on_commit(lambda: send_letter(letter))
