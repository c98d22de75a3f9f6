from tests.access.rules import OTHER_PUBLISHER, PUBLISHER, SENDERS, Route, Rule
from tests.portal.pages import AN_AGREEMENT

_ANY = Rule(PUBLISHER | OTHER_PUBLISHER)
_OWN = Rule(PUBLISHER, not_found=OTHER_PUBLISHER)
_REPLY = Rule(SENDERS, OTHER_PUBLISHER, status=302, data=lambda scene: {"text": "It is a poem."})


def _agreement(scene):
    return [scene.agreement.pk]


def _a_revision(scene):
    return AN_AGREEMENT | {"revises": scene.agreement.latest_id}


ROUTES = {
    "portal:fix": Route(get=_ANY),
    "portal:fix_decided": Route(get=_ANY),
    "portal:cause": Route(
        lambda scene: [scene.account.pk, scene.failure.edit], get=_OWN, post=_REPLY
    ),
    "portal:failure": Route(lambda scene: [scene.failure.pk], get=_OWN, post=_REPLY),
    "portal:agreements": Route(get=_ANY),
    "portal:agreement": Route(_agreement, get=_OWN),
    "portal:enter_agreement": Route(
        get=Rule(SENDERS | OTHER_PUBLISHER),
        post=Rule(SENDERS | OTHER_PUBLISHER, status=302, data=lambda scene: AN_AGREEMENT),
    ),
    "portal:revise_agreement": Route(
        _agreement,
        get=Rule(SENDERS, OTHER_PUBLISHER),
        post=Rule(SENDERS, OTHER_PUBLISHER, status=302, data=_a_revision),
    ),
}
