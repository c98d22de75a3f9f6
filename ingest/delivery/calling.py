"""Sends a webhook what is due to it, one request at a time, and decides when to try again."""

import time
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from ingest.delivery.kinds import TEST
from ingest.delivery.models import Delivery, Webhook
from ingest.delivery.notifying import notify, one_line
from ingest.delivery.posting import Outcome, post
from ingest.delivery.signing import signed
from works.sealing import Unreadable

# After each failure: nine attempts in about 45 hours.
WAITS = [timedelta(seconds=n) for n in (10, 60, 300, 1800, 7200, 21_600, 43_200, 86_400)]
ADMINS_HEAR_AFTER = 4  # Attempts.
TURN_SECONDS, LOGGED = 20, 20
REST = timedelta(seconds=5)  # After a failure, before anything else is tried.


def webhooks_due(at: datetime) -> QuerySet[Webhook]:
    owed = Exists(Delivery.objects.filter(webhook=OuterRef("pk"), due_at__lte=at))
    return Webhook.objects.filter(owed, is_active=True, free_at__lte=at).order_by("free_at")


def send_to_webhook(pk: int, at: datetime) -> None:
    started, row = time.monotonic(), Webhook.objects.filter(pk=pk)
    lease = timedelta(seconds=TURN_SECONDS + settings.WEBHOOK_SECONDS + 60)
    if not row.filter(free_at__lte=at).update(free_at=at + lease):
        return
    # Read afresh each time, so that pausing it or a new secret takes effect at once.
    due = Delivery.objects.filter(webhook=pk, webhook__is_active=True, due_at__lte=at)
    due = due.select_related("webhook__tenant", "notification").order_by("due_at", "pk")
    free_at = at
    while (spent := time.monotonic() - started) < TURN_SECONDS and (delivery := due.first()):
        problem = _attempt(delivery, at + timedelta(seconds=spent))
        if problem != delivery.webhook.problem:
            row.update(problem=problem)
        if problem:
            free_at = at + timedelta(seconds=time.monotonic() - started) + REST
            break
    row.update(free_at=free_at)


def _attempt(delivery: Delivery, at: datetime) -> str:
    webhook, told, started = delivery.webhook, delivery.notification, time.monotonic()
    try:
        outcome = post(webhook.url, *signed(webhook, told, at), seconds=settings.WEBHOOK_SECONDS)
    except Unreadable as error:
        outcome = Outcome(None, str(error))
    problem, attempts = one_line(outcome.problem, 500), delivery.attempts + 1
    state, due_at = Delivery.State.DELIVERED, None
    if problem and (attempts > len(WAITS) or told.kind == TEST):
        state = Delivery.State.FAILED
    elif problem:
        state, due_at = Delivery.State.WAITING, at + WAITS[attempts - 1]
    entry = {
        "at": at.isoformat(timespec="seconds"),
        "status": outcome.status,
        "problem": problem,
        "milliseconds": round((time.monotonic() - started) * 1000),
    }
    log = [*delivery.log, entry][-LOGGED:]
    Delivery.objects.filter(pk=delivery.pk).update(
        state=state, due_at=due_at, attempts=attempts, log=log
    )
    is_news = problem and (attempts == ADMINS_HEAR_AFTER or not due_at)
    if is_news and told.kind not in (TEST, "delivery.failed"):  # Or failures would breed.
        _tell_admins(webhook, problem, gave_up=not due_at, at=at)
    return problem


def _tell_admins(webhook: Webhook, problem: str, *, gave_up: bool, at: datetime) -> None:
    """Once a day at most for each of the two."""
    site = "admin" if webhook.tenant.is_society else "portal"
    title, cure = (
        _("The webhook at %(webhook)s is failing") % {"webhook": webhook},
        _("It will be tried again."),
    )
    if gave_up:
        title = _("A delivery to the webhook at %(webhook)s was given up") % {"webhook": webhook}
        cure = _("Once the receiver works, replay what failed.")
    notify(
        webhook.tenant_id,
        "delivery.failed",
        key=f"webhook {webhook.pk} {gave_up} {at.date()}",
        title=title,
        text=f"{problem} {cure}",
        link=reverse(f"{site}:webhook", args=[webhook.pk]),
        data={"channel": "webhook", "webhook": webhook.pk},
        at=at,
    )
