from tests.access.rules import EVERYONE, MEMBERS, Route, Rule
from tests.world import Role

_STRANGER = frozenset({Role.ANONYMOUS})
_EDITOR = frozenset({Role.EDITOR})

ROUTES = {
    "switch_membership": Route(
        lambda scene: [scene.membership.pk],
        post=Rule(_EDITOR, not_found=MEMBERS - _EDITOR, status=302),
    ),
    "account_inactive": Route(get=Rule(EVERYONE)),
}
