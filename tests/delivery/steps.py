from datetime import timedelta
from itertools import count

from django.core import mail
from django.utils import timezone

from ingest.delivery.inbox import notices_of
from ingest.delivery.notifying import notify
from ingest.delivery.tasks import deliver_and_wait

_keys = count()


def after(**time):
    """Runs the round as it would run that long from now."""
    deliver_and_wait(timezone.now() + timedelta(**time))


def tell(world, role, kind="conflict.opened", title="News", **more):
    tenant = world.member(role).tenant_id
    notify(tenant, kind, key=str(next(_keys)), title=title, link="/", at=timezone.now(), **more)


def listed(world, role, starting=""):
    notices = notices_of(world.member(role)).select_related("notification").order_by("pk")
    return [each.notification for each in notices if each.notification.kind.startswith(starting)]


def mail_to(role):
    return [each for each in mail.outbox if each.to == [role.email]]
