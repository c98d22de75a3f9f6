from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.delivery.models import Delivery, Webhook
from ingest.delivery.notifying import notify
from ingest.delivery.signing import new_secret
from tests.access.rules import (
    MEMBERS,
    OTHER_PUBLISHER,
    OTHER_SOCIETY,
    OUTSIDERS,
    PUBLISHER,
    SOCIETY,
    Route,
    Rule,
)
from tests.access.scene import MARKER
from tests.world import Role
from works.sealing import seal

_ADMINS = {"portal": Role.PUBLISHER_ADMIN, "admin": Role.SOCIETY_ADMIN}


@scopes_disabled()
def furnish(scene):
    scene.deliveries, now = {}, timezone.now()
    for site, role in _ADMINS.items():
        admin = scene.world.member(role)
        webhook = Webhook.objects.create(
            tenant=admin.tenant,
            url=f"https://{MARKER}.invalid/",
            sealed_secret=seal(new_secret()),
            by=admin.user,
            created_at=now,
            free_at=now.replace(year=2999, day=1),  # Nothing is ever sent to it.
        )
        notify(admin.tenant_id, "file.failed", key="", title=MARKER, link="/", at=now)
        scene.deliveries[site] = Delivery.objects.get(webhook=webhook)


def _of(site):
    return lambda scene: [scene.deliveries[site].webhook_id]


def _pages(site, members, others):
    admin, anyone = frozenset({_ADMINS[site]}), members | others
    own = Rule(admin, not_found=others)
    acts = Route(_of(site), post=own._replace(status=302))
    routes = {
        "notifications": Route(get=Rule(anyone)),
        "read_notifications": Route(post=Rule(anyone, status=302, data=lambda _: {"up_to": 9})),
        "mail_choices": Route(get=Rule(anyone), post=Rule(anyone, status=302)),
        "webhooks": Route(get=Rule(admin | others), post=Rule(admin | others)),
        "webhook": Route(_of(site), get=own, post=own),
        "rotate_webhook": Route(_of(site), post=own),
        "replay_delivery": acts._replace(
            arguments=lambda scene: [*_of(site)(scene), scene.deliveries[site].pk]
        ),
    } | {f"{each}_webhook": acts for each in ("switch", "test", "replay", "remove")}
    return {f"{site}:{name}": route for name, route in routes.items()}


_ANY_ADMIN = OUTSIDERS | set(_ADMINS.values())
_OWN = Rule(frozenset({Role.PUBLISHER_ADMIN}), OUTSIDERS | {Role.SOCIETY_ADMIN}, as_json=True)
_JSON = Rule(MEMBERS, as_json=True)
ROUTES = {
    **_pages("portal", PUBLISHER, OTHER_PUBLISHER),
    **_pages("admin", SOCIETY, OTHER_SOCIETY),
    "open_notification": Route(
        lambda scene: [scene.deliveries["portal"].notification_id],
        get=Rule(PUBLISHER, not_found=SOCIETY | OUTSIDERS, status=302),
    ),
    "api:notifications": Route(get=Rule(MEMBERS)),
    "api:read_notifications": Route(post=_JSON._replace(data=lambda _: {"up_to": 9})),
    "api:mail_choices": Route(
        get=Rule(MEMBERS), put=_JSON._replace(data=lambda _: {"choices": {}})
    ),
    "api:webhooks": Route(  # An address that is refused before any look-up.
        get=Rule(_ANY_ADMIN),
        post=Rule(_ANY_ADMIN, status=400, data=lambda _: {"url": "nowhere"}, as_json=True),
    ),
    "api:webhook": Route(_of("portal"), get=_OWN, patch=_OWN, delete=_OWN._replace(status=204)),
    "api:rotate_webhook": Route(_of("portal"), post=_OWN),
    "api:test_webhook": Route(_of("portal"), post=_OWN._replace(status=202)),
    "api:replay_webhook": Route(_of("portal"), post=_OWN._replace(status=202)),
    "api:webhook_deliveries": Route(_of("portal"), get=_OWN),
}
