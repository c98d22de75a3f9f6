"""Raising a notification. It only writes rows; mail and webhooks go from those."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.delivery.kinds import Mailing, kinds_for, mailings_for
from ingest.delivery.models import Delivery, Mailbox, Notice, Notification, Webhook
from ingest.replies.models import Reply
from works.tenants.models import Membership

LONGEST_TITLE, LONGEST_TEXT = 200, 2500


class Form(NamedTuple):
    heading: str
    fields: list[tuple[str, str]]


def one_line(text: str, most: int = LONGEST_TITLE) -> str:
    line = " ".join("".join(each if each.isprintable() else " " for each in text).split())
    return line if len(line) <= most else f"{line[: most - 1]}…"


def notify(
    tenant_id: int,
    kind: str,
    *,
    key: str,
    title: str,
    link: str,
    at: datetime,
    text: str = "",
    data: dict[str, Any] | None = None,
    forms: Sequence[Form] = (),
    reply: Reply | None = None,
) -> None:
    """Tell a tenant's members and webhooks. A `key` that it has had for this kind does nothing.

    `kind` is one of `KINDS`, and `link` the path of the page that the tenant should open.
    """
    values = {
        "title": one_line(title),
        "text": text if len(text) <= LONGEST_TEXT else f"{text[: LONGEST_TEXT - 1]}…",
        "link": link,
        "data": data or {},
        "forms": list(forms),
        "reply": reply,
        "created_at": at,
    }
    with scopes_disabled(), transaction.atomic():  # One tenant's doing is news to another.
        notification, is_new = Notification.objects.get_or_create(
            tenant_id=tenant_id, kind=kind, key=key, defaults=values
        )
        if is_new:
            _tell_members(notification, at)
            Delivery.objects.bulk_create(
                Delivery(webhook=each, notification=notification, due_at=at)
                for each in Webhook.objects.filter(tenant=tenant_id)
                if not each.kinds or kind in each.kinds
            )


def _tell_members(notification: Notification, at: datetime) -> None:
    members = Membership.objects.filter(tenant=notification.tenant_id, user__is_active=True)
    notices, unboxed = [], []
    for member in members.select_related("tenant", "mailbox"):
        if notification.kind not in kinds_for(member):
            continue
        if not (box := getattr(member, "mailbox", None)):
            unboxed.append(box := Mailbox(membership=member, free_at=at))
        mail_at = mail_time(mailings_for(member, box.chosen).get(notification.kind), at)
        notices.append(Notice(membership=member, notification=notification, mail_at=mail_at))
    Mailbox.objects.bulk_create(unboxed, ignore_conflicts=True)
    Notice.objects.bulk_create(notices)


def mail_time(mailing: Mailing | None, at: datetime) -> datetime | None:
    if mailing != Mailing.DAILY:
        return at if mailing == Mailing.AT_ONCE else None
    today = timezone.localtime(at).replace(
        hour=settings.DIGEST_HOUR, minute=0, second=0, microsecond=0
    )
    return today if today > at else today + timedelta(days=1)
