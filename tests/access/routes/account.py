from tests.access.rules import EVERYONE, MEMBERS, Route, Rule
from tests.world import PASSWORD, Role
from works.people.readdressing import key_to_change_email

_EDITOR = frozenset({Role.EDITOR})
_FOR_STRANGERS = dict.fromkeys(MEMBERS, 302) | {Role.ANONYMOUS: 200}
_FOR_MEMBERS = dict.fromkeys(MEMBERS, 200) | {Role.ANONYMOUS: 302}
_NEW = "a-new-one-for-these-tests"

ROUTES = {
    "switch_membership": Route(
        lambda scene: [scene.membership.pk],
        post=Rule(_EDITOR, not_found=MEMBERS - _EDITOR, status=302),
    ),
    "preferences": Route(
        get=Rule(MEMBERS), post=Rule(MEMBERS, status=302, data=lambda scene: {"time_zone": "UTC"})
    ),
    "change_email": Route(get=Rule(MEMBERS), post=Rule(MEMBERS)),
    "confirm_email": Route(
        lambda scene: [key_to_change_email(scene.membership.user, "new@example.com")],
        get=Rule(_EDITOR, not_found=MEMBERS - _EDITOR),
        post=Rule(_EDITOR, not_found=MEMBERS - _EDITOR, status=302),
    ),
    "account_inactive": Route(get=Rule(EVERYONE)),
    "account_login": Route(
        get=Rule(EVERYONE, status=_FOR_STRANGERS), post=Rule(EVERYONE, status=_FOR_STRANGERS)
    ),
    "account_logout": Route(
        get=Rule(EVERYONE, status=_FOR_MEMBERS), post=Rule(EVERYONE, status=302)
    ),
    "account_change_password": Route(
        get=Rule(MEMBERS),
        post=Rule(
            MEMBERS,
            status=302,
            data=lambda scene: {"oldpassword": PASSWORD, "password1": _NEW, "password2": _NEW},
        ),
    ),
}
