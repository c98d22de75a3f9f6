"""A member's own list, and what it chooses to have mailed."""

from collections.abc import Collection, Mapping
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingest.delivery.kinds import KINDS, Mailing, mailings_for
from ingest.delivery.models import Mailbox, Notice
from ingest.delivery.notifying import mail_time
from works.audit.services import log_change
from works.tenants.errors import Invalid
from works.tenants.models import Membership
from works.tenants.scoping import unscoped

_FOR_ADMINS = [name for name, kind in KINDS.items() if kind.is_for_admins]


def notices_of(member: Membership) -> QuerySet[Notice]:
    """By today's role, whichever tenant's scope is in force. Order them by `notification_id`."""
    own = unscoped(Notice).filter(membership=member.pk)
    return own if member.is_admin else own.exclude(notification__kind__in=_FOR_ADMINS)


def unread(member: Membership, *, most: int) -> int:
    return len(notices_of(member).filter(is_read=False).values_list("pk")[:most])


def mark_read(member: Membership, *, ids: Collection[int] | None = None, up_to: int = 0) -> int:
    """These notifications, or all up to one: what came after the list was shown stays unread."""
    notices = notices_of(member).filter(is_read=False)
    if ids is None:
        return notices.filter(notification__lte=up_to).update(is_read=True)
    return notices.filter(notification__in=ids).update(is_read=True)


def mail_choices(member: Membership) -> dict[str, Mailing]:
    chosen = Mailbox.objects.filter(membership=member).values_list("chosen", flat=True).first()
    return mailings_for(member, chosen or {})


@transaction.atomic
def choose_mail(*, choices: Mapping[str, str], by: Membership, at: datetime) -> None:
    """Kinds that are left out stay as they are. Mail that is waiting follows the new choice."""
    before = mail_choices(by)
    for kind, mailing in choices.items():
        if kind not in before or mailing not in Mailing.values:
            raise Invalid(
                choices=_("Choose %(mailings)s for any of: %(kinds)s.")
                % {"mailings": ", ".join(Mailing.values), "kinds": ", ".join(before)}
            )
    changed = {kind: mailing for kind, mailing in choices.items() if before[kind] != mailing}
    if not changed:
        return
    box, _is_new = Mailbox.objects.get_or_create(membership=by, defaults={"free_at": at})
    box.chosen |= changed
    box.save(update_fields=["chosen"])
    waiting = notices_of(by).filter(mail_at__isnull=False)
    for kind, mailing in changed.items():
        waiting.filter(notification__kind=kind).update(mail_at=mail_time(Mailing(mailing), at))
    was = {kind: before[kind].value for kind in changed}
    log_change(box, action="changed", tenant=by.tenant, by=by.user, before=was, after=changed)
