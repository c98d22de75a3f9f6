from tests.access.rules import OTHER_PUBLISHER, PUBLISHER, SENDERS, Route, Rule

_ANY_SENDER = SENDERS | OTHER_PUBLISHER


def _check(scene):
    return {"action": "check", "revises": "1"}


ROUTES = {
    "portal:new_work": Route(get=Rule(_ANY_SENDER), post=Rule(_ANY_SENDER, data=_check)),
    "portal:edit_work": Route(
        lambda scene: [scene.own_work.id],
        get=Rule(SENDERS, OTHER_PUBLISHER),
        post=Rule(SENDERS, OTHER_PUBLISHER, data=_check),
    ),
    "portal:editor_suggestions": Route(
        get=Rule(PUBLISHER | OTHER_PUBLISHER, data=lambda scene: {"kind": "writers"})
    ),
}
