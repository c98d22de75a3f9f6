from django.core.files.base import ContentFile
from django.utils import timezone
from django_scopes import scopes_disabled

from tests.access.rules import OTHER_PUBLISHER, PUBLISHER, SENDERS, Route, Rule
from tests.access.scene import MARKER
from tests.conflicts.desk import THIRD, A, C, Desk, claim_of
from tests.world import Role
from works.conflicts.casework import attach_evidence
from works.conflicts.models import Conflict
from works.tenants.models import Account

_OWN = Rule(PUBLISHER, not_found=OTHER_PUBLISHER)
_CONFIRM = Rule(SENDERS, OTHER_PUBLISHER)


def furnish(scene):
    """The rival is a third publisher, so the other publisher has no side."""
    desk, title = Desk(scene.world), f"{MARKER} DUET"
    for who in (A, C):
        desk.send(who, claim_of(who, number="DUET", title=title))
    with scopes_disabled():
        scene.portal_case = Conflict.objects.get(title=title)
        scene.portal_rival = Account.objects.get(publisher__name=THIRD)
    with scene.world.acting_as(Role.EDITOR) as member:
        scene.portal_evidence = attach_evidence(
            conflict=scene.portal_case, file=_file(), by=member, at=timezone.now()
        )


def _file():
    return ContentFile(MARKER.encode(), f"{MARKER}.txt")


def _case(scene):
    return [scene.portal_case.pk]


def _act(data=None):
    return Rule(SENDERS, OTHER_PUBLISHER, status=302, data=data)


ROUTES = {
    "portal:cases": Route(get=Rule(PUBLISHER | OTHER_PUBLISHER)),
    "portal:case": Route(_case, get=_OWN),
    "portal:respond": Route(_case, post=_act(lambda scene: {"text": "It is ours."})),
    "portal:attach": Route(_case, post=_act(lambda scene: {"file": _file()})),
    "portal:evidence": Route(lambda scene: [scene.portal_evidence.pk], get=_OWN),
    "portal:concede": Route(_case, get=_CONFIRM, post=_act()),
    "portal:concede_all": Route(
        lambda scene: [scene.portal_case.pk, scene.portal_rival.pk], get=_CONFIRM, post=_act()
    ),
    "portal:withdraw": Route(lambda scene: [scene.claim.pk], get=_CONFIRM, post=_act()),
}
