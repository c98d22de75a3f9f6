from django.core import signing
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.jobs.models import Job
from tests.access.rules import (
    DECIDERS,
    EVERYONE,
    MEMBERS,
    NOBODY,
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
from works.people.invitations import write_invitation
from works.people.models import Invitation
from works.tenants.models import ApiToken
from works.tenants.tokens import digest_of

_ADMINS = frozenset({Role.PUBLISHER_ADMIN, Role.SOCIETY_ADMIN}) | OUTSIDERS
_STRANGERS_ONLY = dict.fromkeys(MEMBERS, 302) | {Role.ANONYMOUS: 200}


@scopes_disabled()
def furnish(scene):
    scene.people, now = {}, timezone.now()
    for area, role in (("portal", Role.EDITOR), ("admin", Role.REVIEWER)):
        member = scene.world.member(role)
        letter = write_invitation(
            tenant=member.tenant,
            email=f"{MARKER}@example.com",
            role="viewer",
            by=member.user,
            at=now,
        )
        token = ApiToken.objects.create(membership=member, name=MARKER, digest=area)
        archive = Job.objects.create(
            tenant=member.tenant,
            kind="archive",
            state="done",
            finished_at=now,
            result={"tables": {}},
        )
        scene.people[area] = {
            "member": member,
            "invitation": letter.invitation,
            "token": token,
            "archive": archive,
        }
    letter = write_invitation(
        tenant=member.tenant, email="new@example.com", role="viewer", by=member.user, at=now
    )
    scene.invitation_key = "a-link-that-was-mailed"
    Invitation.objects.filter(letters=letter).update(digest=digest_of(scene.invitation_key))
    letter.delete()  # Sending it would make a new link.


def _form(admits, not_found=NOBODY, arguments=lambda scene: [], status=200):
    rule = Rule(admits, not_found, status)
    return Route(arguments, get=rule, post=rule)


def _shared(area, ours, admin, owner, others):
    def the(name):
        return lambda scene: [scene.people[area][name].pk]

    admin, owner = frozenset({admin}), frozenset({owner})
    return {
        f"{area}:members": Route(get=Rule(ours | others), post=Rule(admin | others)),
        f"{area}:member": Route(
            the("member"), get=Rule(admin | owner, others), post=Rule(admin, others)
        ),
        f"{area}:remove_member": Route(the("member"), post=Rule(admin | owner, others, 302)),
        f"{area}:require_totp": Route(post=Rule(admin | others, status=302)),
        f"{area}:withdraw_invitation": Route(the("invitation"), post=Rule(admin, others, 302)),
        f"{area}:tokens": _form(ours | others),
        f"{area}:revoke_token": Route(the("token"), post=Rule(admin | owner, ours | others, 302)),
        f"{area}:archives": Route(get=Rule(admin | others), post=Rule(admin | others, status=302)),
        f"{area}:archive_file": Route(the("archive"), get=Rule(admin, others)),
    }


_PUBLISHER_ADMINS = frozenset({Role.PUBLISHER_ADMIN}) | OTHER_PUBLISHER
_ARCHIVE = Route(
    lambda scene: [scene.people["portal"]["archive"].pk],
    get=Rule(frozenset({Role.PUBLISHER_ADMIN}), _ADMINS),
)
_NO_PROVIDER = Rule(EVERYONE, status=404)

ROUTES = {
    **_shared("portal", PUBLISHER, Role.PUBLISHER_ADMIN, Role.EDITOR, OTHER_PUBLISHER),
    **_shared("admin", SOCIETY, Role.SOCIETY_ADMIN, Role.REVIEWER, OTHER_SOCIETY),
    "portal:settings": Route(get=Rule(PUBLISHER | OTHER_PUBLISHER), post=Rule(_PUBLISHER_ADMINS)),
    "portal:publisher_details": _form(_PUBLISHER_ADMINS),
    "portal:audit_log": Route(get=Rule(PUBLISHER | OTHER_PUBLISHER)),
    **{
        f"admin:works_account_{name}": _form(
            DECIDERS, OTHER_SOCIETY, lambda scene: [scene.account.pk]
        )
        for name in ("approve", "terms", "refuse", "suspend")
    },
    "api:audit_log": Route(get=Rule(MEMBERS)),
    "api:archives": Route(get=Rule(_ADMINS), post=Rule(_ADMINS, status=202)),
    "api:archive": _ARCHIVE,
    "api:archive_file": _ARCHIVE,
    # No role here is an operator: test_access.py tries one apart.
    "operator:societies": _form(NOBODY),
    "operator:society": _form(NOBODY, arguments=lambda scene: [scene.account.society_id]),
    "operator:lost_phone": _form(NOBODY),
    "account_signup": _form(EVERYONE, status=_STRANGERS_ONLY),
    "finish_signup": _form(
        EVERYONE, arguments=lambda scene: [signing.dumps("new@example.com", salt="sign-up")]
    ),
    "invitation": _form(EVERYONE, arguments=lambda scene: [scene.invitation_key]),
    "new_publisher": _form(MEMBERS),
    "account_reset_password": _form(EVERYONE),
    "account_reset_password_done": Route(get=Rule(EVERYONE)),
    "account_reset_password_from_key": _form(EVERYONE, arguments=lambda scene: ["1", "wrong"]),
    "account_reauthenticate": _form(MEMBERS),
    "mfa_index": Route(get=Rule(MEMBERS)),
    "mfa_authenticate": _form(EVERYONE, status=302),
    "mfa_reauthenticate": _form(MEMBERS, status=302),
    "mfa_activate_totp": _form(MEMBERS, status=302),
    "mfa_deactivate_totp": _form(NOBODY, MEMBERS),
    "mfa_view_recovery_codes": Route(get=Rule(NOBODY, MEMBERS)),
    "mfa_generate_recovery_codes": _form(MEMBERS, status=302),
    "openid_connect_login": Route(lambda scene: ["sso"], post=_NO_PROVIDER),
    "openid_connect_callback": Route(lambda scene: ["sso"], get=_NO_PROVIDER),
}
