"""Mail about people and accounts. What is sent from here is tried once: see `letters`."""

import logging
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string

from works.local.readers import Reader, read_by, reader
from works.tenants.models import User

log = logging.getLogger(__name__)
_ANYONE = Reader()


def wait_after(attempts: int) -> timedelta:
    """Before mail that the server did not take is tried again."""
    return min(timedelta(seconds=30 << min(attempts, 10)), timedelta(hours=1))


def text_of_mail(name: str, to: str, otherwise: Reader = _ANYONE, **context: Any) -> str:
    """Its first line is the subject. It follows what the user with that address has chosen."""
    user = User.objects.filter(email=to.lower()).first()
    context |= {"site": settings.SITE_URL, "sign_up_is_open": settings.SIGN_UP_IS_OPEN}
    with read_by(otherwise.preferring(user) if user else otherwise):
        return render_to_string(f"mail/people/{name}.txt", context).strip()


def send_mail(name: str, to: str, **context: Any) -> bool:
    """For mail that the reader has just asked for."""
    return send_text(text_of_mail(name, to, reader(), **context), [to])


def send_text(text: str, to: Iterable[str]) -> bool:
    """One message each. False if the server did not take them. Call it outside any transaction."""
    subject, _, body = text.partition("\n")
    # Mail programs would decode an "encoded word" that a user typed.
    subject = " ".join(subject.split()).replace("=?", "= ?")
    messages = [EmailMessage(subject, f"{body.strip()}\n", to=[each]) for each in to]
    try:
        get_connection().send_messages(messages)
    except (OSError, ValueError):  # smtplib's errors are among the first.
        log.exception("Could not send the mail %r", subject)
        return False
    return True
