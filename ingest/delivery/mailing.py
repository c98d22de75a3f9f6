"""Mails a member all that is due to it, as one message. What is not taken stays due."""

import logging
from datetime import datetime, timedelta
from email.utils import parseaddr
from hashlib import sha256
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.mail import EmailMessage
from django.db.models import Count, Max, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingest.delivery.kinds import KINDS, Mailing, mailings_for
from ingest.delivery.models import Mailbox, Notice, Notification
from ingest.delivery.notifying import notify, one_line
from ingest.delivery.sources.forms import NOTIFIED, REPEATED, stamp
from works.db.bulk import batches
from works.local import writing
from works.local.readers import Reader, read_by
from works.people.mail import wait_after
from works.tenants.acting import may_act
from works.tenants.models import Membership

log = logging.getLogger(__name__)
IN_FULL = 20  # A digest counts the rest.
LEASE = timedelta(minutes=5)
ADMINS_HEAR_AFTER = 5  # Attempts.


def mailboxes_due(at: datetime) -> QuerySet[Mailbox]:
    owed = Notice.objects.filter(mail_at__lte=at).values("membership")
    return Mailbox.objects.filter(membership__in=owed, free_at__lte=at).order_by("free_at")


def send_to_mailbox(pk: int, at: datetime) -> None:
    row = Mailbox.objects.filter(pk=pk)
    if not row.filter(free_at__lte=at).update(free_at=at + LEASE):
        return
    if not (box := row.select_related("membership__tenant", "membership__user").first()):
        return
    member = box.membership
    due = Notice.objects.filter(membership=member, mail_at__lte=at)
    ids = list(due.values_list("pk", flat=True))
    mailings = mailings_for(member, box.chosen) if may_act(member) else {}
    wanted = [kind for kind, mailing in mailings.items() if mailing != Mailing.NEVER]
    try:
        owed = due.filter(notification__kind__in=wanted, pk__lte=max(ids, default=0))
        with read_by(Reader().preferring(member.user)):
            message = _message(box, owed, at)
        if message:
            message.send()
    except Exception as error:
        log.warning("Mail to member %d was not sent, and stays due: %r", member.pk, error)
        row.update(free_at=at + wait_after(box.attempts), attempts=box.attempts + 1)
        if box.attempts + 1 == ADMINS_HEAR_AFTER:
            _tell_admins(member, at)
        return
    for batch in batches(ids):
        Notice.objects.filter(pk__in=batch).update(mail_at=None)
    row.update(free_at=at + timedelta(seconds=settings.MAIL_PAUSE_SECONDS), attempts=0)


def _site_of(member: Membership) -> str:
    return "admin" if member.tenant.is_society else "portal"


def _tell_admins(member: Membership, at: datetime) -> None:
    notify(
        member.tenant_id,
        "delivery.failed",
        key=f"mail {at.date()}",
        title=_("Mail to %(email)s is not getting through") % {"email": member.user.email},
        text=_(
            "The mail server is down or refuses it. It will be tried again, at least hourly. "
            "If the address is right, tell whoever runs this site."
        ),
        link=reverse(f"{_site_of(member)}:notifications"),
        data={"channel": "mail"},
        at=at,
    )


def _message(box: Mailbox, owed: QuerySet[Notice], at: datetime) -> EmailMessage | None:
    member = box.membership
    notices = owed.select_related("notification__reply").order_by("notification_id")
    if not (first := [each.notification for each in notices[:IN_FULL]]):
        return None
    by_kind = owed.values_list("notification__kind").annotate(Count("pk"), Max("pk"))
    totals = list(by_kind.order_by("notification__kind"))
    total = sum(count for __, count, __ in totals)
    # The same news to the same member has the same id, however often it is sent.
    identity = sha256(f"{first[0].uid} {member.pk} {totals}".encode()).hexdigest()[:32]
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2] or "localhost"
    digest = ngettext(
        "%(count)s notification for %(tenant)s", "%(count)s notifications for %(tenant)s", total
    ) % {"count": writing.number(total), "tenant": member.tenant}
    subject = first[0].title if total == 1 else digest
    message = EmailMessage(
        # Mail programs would decode an "encoded word" that a user typed.
        subject=one_line(subject).replace("=?", "= ?"),
        to=[member.user.email],
        headers={"Message-ID": f"<{identity}@{domain}>", "Auto-Submitted": "auto-generated"},
    )
    late = {NOTIFIED: stamp(at), REPEATED: "YES" if box.attempts else "NO"}
    room = settings.MAIL_ATTACHMENT_SIZE
    items: list[dict[str, Any]] = []
    for each in first:
        size = _attach(message, each, room)
        room -= size
        forms = [
            (heading, [(label, late.get(label, value)) for label, value in fields])
            for heading, fields in each.forms
        ]
        lines = [one_line(line, len(line)) for line in each.text.splitlines()]
        items.append({"told": each, "lines": lines, "forms": forms, "is_attached": bool(size)})
    context = {
        "member": member,
        "items": items,
        "total": total,
        "more": total - len(first),
        "totals": [(KINDS[kind].label, count) for kind, count, __ in totals],
        "site": settings.SITE_URL,
        "area": _site_of(member),
    }
    message.body = render_to_string("mail/notifications/news.txt", context).strip() + "\n"
    return message


def _attach(message: EmailMessage, told: Notification, room: int) -> int:
    """Returns the bytes used. As text, its line ends and encoding could be changed on the way."""
    if not (reply := told.reply) or not 0 < (reply.size or 0) <= room:
        return 0
    try:
        with default_storage.open(reply.path) as file:
            content = file.read()
    except FileNotFoundError:
        return 0
    message.attach(one_line(reply.name), content, "application/octet-stream")
    return len(content)
