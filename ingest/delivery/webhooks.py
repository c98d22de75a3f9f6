"""What a tenant's admins do with its webhooks."""

from collections.abc import Collection
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any
from uuid import uuid4

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from ingest.delivery import guard
from ingest.delivery.kinds import TEST, kinds_of
from ingest.delivery.models import Delivery, Notification, Webhook
from ingest.delivery.posting import LONGEST_URL, target_of
from ingest.delivery.signing import new_secret
from works.audit.services import log_change
from works.local import writing
from works.sealing import Unreadable, seal, unseal
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Membership, Tenant

MOST_WEBHOOKS = 10
OVERLAP = timedelta(hours=24)


def webhooks_of(by: Membership) -> QuerySet[Webhook]:
    _as_admin(by)
    return Webhook.objects.filter(tenant=by.tenant_id).select_related("by")


def webhooks_added_by(member: Membership, *, by: Membership) -> list[Webhook]:
    """They are the tenant's, and outlive the member. Only an admin is shown any."""
    return list(webhooks_of(by).filter(by=member.user_id).order_by("pk")) if by.is_admin else []


def _as_admin(by: Membership, webhook: Webhook | None = None) -> None:
    if not by.is_admin or (webhook and webhook.tenant_id != by.tenant_id):
        raise NotAllowed(
            _("Only an admin of %(tenant)s can see or change its webhooks.") % {"tenant": by.tenant}
        )


def _checked_url(url: str) -> str:
    """The guard is asked again at every connection. Here it only gives an early answer."""
    if not (target := target_of(url := url.strip())):
        raise Invalid(
            url=_(
                "Write an address like https://example.org/hook, with no spaces, user name or "
                "password, in %(most)s characters at most."
            )
            % {"most": writing.number(LONGEST_URL)}
        )
    try:
        guard.checked_addresses(target.host, target.port)
    except guard.Unreachable as refusal:
        raise Invalid(url=str(refusal)) from None
    return url


def _checked_kinds(kinds: Collection[str], by: Membership) -> list[str]:
    known = kinds_of(by.tenant)
    if set(kinds) - known.keys():
        raise Invalid(
            kinds=_("A %(kind)s can choose among: %(choices)s.")
            % {"kind": by.tenant.kind, "choices": ", ".join(known)}
        )
    return [each for each in known if each in kinds]


def _described(webhook: Webhook) -> dict[str, Any]:
    return {"host": str(webhook), "kinds": webhook.kinds or "all", "is_active": webhook.is_active}


def _log(webhook: Webhook, action: str, by: Membership, **details: Any) -> None:
    log_change(webhook, action=action, tenant=by.tenant, by=by.user, **details)


def add_webhook(
    *, url: str, kinds: Collection[str] = (), by: Membership, at: datetime
) -> tuple[Webhook, str]:
    """With its secret, which cannot be had again."""
    own, secret = webhooks_of(by), new_secret()
    values = {"kinds": _checked_kinds(kinds, by), "url": _checked_url(url)}  # Before any lock.
    with transaction.atomic():
        Tenant.objects.select_for_update(no_key=True).get(pk=by.tenant_id)
        if own.count() >= MOST_WEBHOOKS:
            raise Invalid(
                url=_("You have %(most)s webhooks, the most allowed. Remove one.")
                % {"most": MOST_WEBHOOKS}
            )
        webhook = Webhook.objects.create(
            tenant_id=by.tenant_id,
            sealed_secret=seal(secret),
            by=by.user,
            created_at=at,
            free_at=at,
            **values,
        )
        _log(webhook, "added", by, after=_described(webhook))
    return webhook, secret


def change_webhook(
    *,
    webhook: Webhook,
    url: str | None = None,
    kinds: Collection[str] | None = None,
    is_active: bool | None = None,
    by: Membership,
) -> None:
    _as_admin(by, webhook)
    given = {
        "kinds": None if kinds is None else _checked_kinds(kinds, by),
        "url": None if url is None or url == webhook.url else _checked_url(url),
        "is_active": is_active,
    }
    before = _described(webhook)
    changes = {n: new for n, new in given.items() if new not in (None, getattr(webhook, n))}
    if not changes:
        return
    with transaction.atomic():
        for name, value in changes.items():
            setattr(webhook, name, value)
        Webhook.objects.filter(pk=webhook.pk).update(**changes)
        action = "address changed" if "url" in changes else "changed"
        _log(webhook, action, by, before=before, after=_described(webhook))


@transaction.atomic
def remove_webhook(*, webhook: Webhook, by: Membership) -> None:
    _as_admin(by, webhook)
    _log(webhook, "removed", by, before=_described(webhook))
    webhook.delete()


@transaction.atomic
def rotate_secret(*, webhook: Webhook, by: Membership, at: datetime) -> str:
    """For a day requests are signed with both, so the receiver can change over when it likes."""
    _as_admin(by, webhook)
    secret = new_secret()
    changes: dict[str, Any] = {"sealed_old_secret": "", "old_secret_ends_at": None}
    with suppress(Unreadable):
        old = seal(unseal(webhook.sealed_secret))
        changes = {"sealed_old_secret": old, "old_secret_ends_at": at + OVERLAP}
    Webhook.objects.filter(pk=webhook.pk).update(sealed_secret=seal(secret), **changes)
    webhook.refresh_from_db()
    _log(webhook, "secret replaced", by)
    return secret


def _require_active(webhook: Webhook, by: Membership) -> None:
    _as_admin(by, webhook)
    if not webhook.is_active:
        raise AlreadyDecided(_("This webhook is paused. Switch it on first."))


@transaction.atomic
def send_test(*, webhook: Webhook, by: Membership, at: datetime) -> Delivery:
    """It is tried once. While one is waiting, asking again gives that one."""
    _require_active(webhook, by)
    if waiting := webhook.deliveries.filter(due_at__isnull=False, notification__kind=TEST).first():
        return waiting
    site = "admin" if by.tenant.is_society else "portal"
    told = Notification.objects.create(
        tenant_id=by.tenant_id,
        kind=TEST,
        key=uuid4().hex,
        title=f"A test from {by.tenant}",
        link=reverse(f"{site}:webhook", args=[webhook.pk]),
        data={"webhook": webhook.pk},
        created_at=at,
    )
    _log(webhook, "tested", by)
    return Delivery.objects.create(webhook=webhook, notification=told, due_at=at)


@transaction.atomic
def replay(
    *, webhook: Webhook, delivery: Delivery | None = None, by: Membership, at: datetime
) -> int:
    """One delivery, or all that failed, with the same id and body. Returns how many."""
    _require_active(webhook, by)
    chosen = webhook.deliveries.filter(state=Delivery.State.FAILED).exclude(notification__kind=TEST)
    if delivery:
        chosen = webhook.deliveries.filter(pk=delivery.pk)
    if total := chosen.update(state=Delivery.State.WAITING, due_at=at, attempts=0):
        _log(webhook, "replayed", by, after={"deliveries": total})
    return total
