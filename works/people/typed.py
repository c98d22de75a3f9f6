"""What people type about themselves, made regular or refused."""

import re

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from works.domain.identifiers import is_ipi_name_number
from works.tenants.errors import Invalid

LONGEST_EMAIL = 254
LONGEST_NAME = 100
LONGEST_MESSAGE = 2000


def email_from(typed: str) -> str:
    email = typed.strip().lower()
    is_disguised = email.isascii() and not typed.strip().isascii()  # The kelvin sign becomes a k.
    is_plain = len(email) <= LONGEST_EMAIL and email.isprintable() and not is_disguised
    try:
        validate_email(email if is_plain else "")
    except ValidationError:
        raise Invalid(
            email=_("This is not an email address. Write it as name@example.org.")
        ) from None
    return email


def name_from(typed: str, field: str = "name") -> str:
    name = " ".join(typed.split())
    if not name or len(name) > LONGEST_NAME or not name.isprintable():
        raise Invalid(
            **{
                field: _("Give a name of 1 to %(most)s characters, in plain text.")
                % {"most": LONGEST_NAME}
            }
        )
    return name


def ipi_name_number_from(typed: str, field: str = "ipi_name_number") -> str:
    number = re.sub(r"[\s.-]", "", typed).zfill(11)
    if not number.isascii() or not number.strip("0") or not is_ipi_name_number(number):
        problem = _(
            '"%(typed)s" is not an IPI name number: it has up to 11 digits, and the last two '
            "check the rest. Look it up again."
        ) % {"typed": typed[:20]}
        raise Invalid(**{field: problem})
    return number


def sender_code_from(typed: str) -> str:
    if not re.fullmatch("[A-Za-z0-9]{2,4}", typed.strip()):
        raise Invalid(sender_code=_("A sender code is two to four letters or digits, such as ALD."))
    return typed.strip().upper()
