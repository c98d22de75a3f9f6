"""The address is confirmed first. Until then nothing is stored, so nobody can squat on another's."""

import secrets
from datetime import timedelta

from django.conf import settings
from django.core import signing
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.people.mail import send_mail
from works.people.typed import email_from, ipi_name_number_from, name_from
from works.tenants.errors import AlreadyDecided, NotAllowed
from works.tenants.models import Membership, Publisher, Tenant, User

HOURS = 24
_SALT = "sign-up"


def require_open() -> None:
    if not settings.SIGN_UP_IS_OPEN:
        raise NotAllowed(
            _("Signing up is switched off here. Ask whoever runs this site for access.")
        )


def ask_to_sign_up(*, email: str) -> bool:
    """Whether the mail went. Only that mail says whether the address has a user."""
    require_open()
    email = email_from(email)
    name = "signed_up_before" if User.objects.filter(email=email).exists() else "sign_up"
    return send_mail(name, email, key=signing.dumps(email, salt=_SALT), hours=HOURS)


def confirmed_address(key: str) -> str:
    """Blank if the link is not ours, is too old, or has been used."""
    try:
        email: str = signing.loads(key, salt=_SALT, max_age=timedelta(hours=HOURS))
    except signing.BadSignature:
        return ""
    return "" if User.objects.filter(email=email).exists() else email


def create_user(*, email: str, name: str, password: str | None) -> User:
    """For an address that has been proved. With no password it signs in by other means."""
    user = User(email=email_from(email), name=name and name_from(name))
    user.set_password(password)
    try:
        with transaction.atomic():
            user.save()
    except IntegrityError:
        raise AlreadyDecided(_("This address has just been signed up. Sign in with it.")) from None
    return user


@transaction.atomic
def create_publisher(*, name: str, ipi_name_number: str, by: User) -> Membership:
    """It has no rights until a society gives it some, so any name and number may be typed twice."""
    require_open()
    stated = {
        "name": name_from(name, "publisher"),
        "ipi_name_number": ipi_name_number_from(ipi_name_number),
    }
    publisher = Publisher.objects.create(
        kind=Tenant.Kind.PUBLISHER, code=secrets.token_hex(), **stated
    )
    publisher.code = f"P{publisher.pk:05d}"  # Longer than any that `provision` can name.
    publisher.save(update_fields=["code"])
    log_change(publisher, action="created", tenant=publisher, by=by, after=stated)
    return Membership.objects.create(user=by, tenant=publisher, role=Membership.Role.ADMIN)
