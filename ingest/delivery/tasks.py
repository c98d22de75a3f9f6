"""The rounds of notification. They serve every tenant."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from django.conf import settings
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.delivery.calling import send_to_webhook, webhooks_due
from ingest.delivery.couriers import Couriers
from ingest.delivery.mailing import mailboxes_due, send_to_mailbox
from ingest.delivery.models import Notification
from ingest.delivery.sources import accounts, cases, decisions, files, iswcs
from ingest.jobs.schedule import ROUNDS, every
from works.people.letters import letters_due, send_letter

log = logging.getLogger(__name__)
_FOR_WEBHOOKS, _FOR_MAIL = Couriers(8), Couriers(1)


def gather(at: datetime, *, waits: bool = True) -> None:
    sources: list[Callable[[datetime], None]] = [
        files.tell_of_replies,
        files.tell_of_failed_files,
        partial(cases.tell_of_cases, waits=waits),
        decisions.tell_of_review,
        decisions.tell_of_agreements,
        accounts.tell_of_accounts,
    ]
    for source in sources:
        try:
            source(at)
        except Exception:  # Its rows stay untold, and the others go on.
            log.exception("%r failed", source)


@every(30, inline=True)
def watch_iswc_blocks() -> None:
    with scopes_disabled():
        iswcs.tell_of_blocks(timezone.now())


def _send_mail() -> None:
    for letter in list(letters_due(timezone.now())):
        send_letter(letter)
    for pk in list(mailboxes_due(timezone.now()).values_list("pk", flat=True)):
        send_to_mailbox(pk, timezone.now())


@every(2)
def deliver() -> None:
    """A tenant has one lane, so its slow receivers delay nobody else's."""
    with scopes_disabled():
        gather(timezone.now(), waits=True)
        at = timezone.now()
        for pk, tenant in webhooks_due(at).values_list("pk", "tenant"):
            _FOR_WEBHOOKS.send(tenant, partial(send_to_webhook, pk, at))
        if mailboxes_due(at).exists() or letters_due(at).exists():
            _FOR_MAIL.send("mail", _send_mail)


def deliver_and_wait(at: datetime | None = None) -> None:
    """The same in this thread, for programs that have no worker."""
    at = at or timezone.now()
    with scopes_disabled():
        gather(at, waits=False)
        for pk in list(webhooks_due(at).values_list("pk", flat=True)):
            send_to_webhook(pk, at)
        for pk in list(mailboxes_due(at).values_list("pk", flat=True)):
            send_to_mailbox(pk, at)
        for letter in list(letters_due(at)):
            send_letter(letter, at)


ROUNDS.append(deliver_and_wait)


@every(600)
def forget_old_notifications() -> None:
    """One that is still owed to a mailbox or to a webhook in use is kept."""
    with scopes_disabled():
        edge = timezone.now() - timedelta(days=settings.NOTIFICATION_DAYS)
        old = Notification.objects.filter(created_at__lt=edge)
        owed = old.filter(deliveries__due_at__isnull=False, deliveries__webhook__is_active=True)
        spent = old.exclude(pk__in=owed).exclude(pk__in=old.filter(notices__mail_at__isnull=False))
        Notification.objects.filter(pk__in=list(spent.values_list("pk", flat=True)[:2000])).delete()
