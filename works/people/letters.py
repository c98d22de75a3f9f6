"""Mail that nobody would know to ask for again. It is kept until the server has taken it.

A letter is written in the transaction that it tells of, tried at once, and then by the schedule.
"""

import secrets
from datetime import datetime, timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django_scopes import scopes_disabled

from works.people.mail import send_text, text_of_mail, wait_after
from works.people.models import Invitation, Letter
from works.tenants.models import Membership
from works.tenants.tokens import digest_of

LEASE, KEPT = timedelta(minutes=5), timedelta(days=7)


def write_letter(
    name: str,
    to: str,
    *,
    about: object,
    invitation: Invitation | None = None,
    membership: Membership | None = None,
    **context: Any,
) -> Letter:
    """It replaces an unsent one about the same thing, which would otherwise arrive out of date."""
    now, topic = timezone.now(), f"{name} {about}"
    Letter.objects.filter(to=to, topic=topic).delete()
    return Letter.objects.create(
        to=to,
        topic=topic,
        text="" if invitation else text_of_mail(name, to, **context),
        invitation=invitation,
        membership=membership,
        created_at=now,
        due_at=now,
    )


def letters_due(at: datetime) -> QuerySet[Letter]:
    return Letter.objects.filter(due_at__lte=at).order_by("due_at")


def send_letter(letter: Letter, at: datetime | None = None) -> bool:
    """False if it has to wait. Call it outside any transaction."""
    at, row = at or timezone.now(), Letter.objects.filter(pk=letter.pk)
    if not row.filter(due_at__lte=at).update(due_at=at + LEASE):
        return True  # The schedule came first.
    text = at - letter.created_at < KEPT and (letter.text or _invitation_text(letter, at))
    if text and not send_text(text, [letter.to]):
        row.update(due_at=at + wait_after(letter.attempts), attempts=letter.attempts + 1)
        return False
    row.delete()
    return True


@scopes_disabled()
def _invitation_text(letter: Letter, at: datetime) -> str:
    """Each attempt has a new link, so that none is ever stored. Blank if it has lapsed."""
    row = Invitation.objects.filter(letters=letter.pk, expires_at__gt=at)
    secret = secrets.token_urlsafe(24)
    if not row.update(digest=digest_of(secret)) or not (invitation := row.first()):
        return ""
    return text_of_mail("invitation", letter.to, invitation=invitation, key=secret)
