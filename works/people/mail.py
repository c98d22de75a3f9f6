"""Mail about people and accounts. It is sent at once, since someone is waiting for it."""

import logging
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string

log = logging.getLogger(__name__)


def send_mail(name: str, to: Iterable[str], **context: Any) -> bool:
    """One message each. False if the server did not take them. Call it outside any transaction.

    The template's first line is the subject.
    """
    context |= {"site": settings.SITE_URL, "sign_up_is_open": settings.SIGN_UP_IS_OPEN}
    subject, _, body = render_to_string(f"mail/people/{name}.txt", context).strip().partition("\n")
    # Mail programs would decode an "encoded word" that a user typed.
    subject = " ".join(subject.split()).replace("=?", "= ?")
    messages = [EmailMessage(subject, f"{body.strip()}\n", to=[each]) for each in to]
    try:
        get_connection().send_messages(messages)
    except (OSError, ValueError):  # smtplib's errors are among the first.
        log.exception("Could not send the mail %r", name)
        return False
    return True
