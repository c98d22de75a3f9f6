from datetime import timedelta

from django.utils import timezone

from ingest.edits.custom import CustomEdit
from ingest.edits.policy import Mode
from ingest.review import configuring, decisions
from ingest.review.models import StandingWaiver
from tests.access.rules import DECIDERS, OTHER_SOCIETY, SOCIETY, Route, Rule
from tests.access.scene import MARKER
from tests.review.steps import NO_COMPOSER, decide
from tests.world import Role

_ADMIN = frozenset({Role.SOCIETY_ADMIN})
_ANY_SOCIETY = Route(get=Rule(SOCIETY | OTHER_SOCIETY))
_AN_EDIT = {"kind": "required", "field": "NWR.iswc", "mode": "warn"}
_ONLY_OURS = dict.fromkeys(DECIDERS, 200) | {Role.OTHER_SOCIETY: 302}  # It selected nothing.


def furnish(scene):
    now = timezone.now()
    scene.check = decide(scene.world, decisions.check_again, text=MARKER)
    with scene.world.acting_as(Role.SOCIETY_ADMIN) as admin:
        edit = CustomEdit("", "required", MARKER, record="NWR", field="iswc")
        scene.added_edit = configuring.save_added_edit(edit=edit, mode=Mode.OFF, by=admin, at=now)
        scene.spared = StandingWaiver.objects.create(
            account=scene.account,
            edit="NWRF021",
            until=now.date() + timedelta(days=9),
            reason=MARKER,
            by=admin.user,
            created_at=now,
        )


ROUTES = {
    "admin:ingest_editfailure_changelist": _ANY_SOCIETY,
    "admin:ingest_editfailure_change": Route(
        lambda scene: [scene.failure.pk], get=Rule(SOCIETY, not_found=OTHER_SOCIETY)
    ),
    "admin:ingest_editfailure_decide": Route(
        lambda scene: [scene.failure.pk],
        post=Rule(DECIDERS, OTHER_SOCIETY, 302, lambda scene: {"kind": "waive", "reason": "Fine."}),
    ),
    "admin:ingest_editfailure_decide_many": Route(
        post=Rule(
            DECIDERS | OTHER_SOCIETY,
            status=_ONLY_OURS,
            data=lambda scene: {"row": scene.failure.pk},
        )
    ),
    "admin:ingest_editfailure_decision": Route(
        lambda scene: [scene.check.pk], get=Rule(SOCIETY, not_found=OTHER_SOCIETY)
    ),
    "admin:ingest_standingwaiver_changelist": _ANY_SOCIETY,
    "admin:ingest_standingwaiver_revoke": Route(
        post=Rule(
            DECIDERS | OTHER_SOCIETY, status=_ONLY_OURS, data=lambda scene: {"row": scene.spared.pk}
        )
    ),
    "admin:edits": _ANY_SOCIETY,
    "admin:edits_modes": Route(
        post=Rule(_ADMIN | OTHER_SOCIETY, data=lambda scene: {NO_COMPOSER: "warn"})
    ),
    "admin:edits_add": Route(
        get=Rule(_ADMIN | OTHER_SOCIETY),
        post=Rule(_ADMIN | OTHER_SOCIETY, data=lambda scene: _AN_EDIT),
    ),
    "admin:edits_change": Route(
        lambda scene: [scene.added_edit.id],
        get=Rule(_ADMIN, OTHER_SOCIETY),
        post=Rule(_ADMIN, OTHER_SOCIETY, data=lambda scene: _AN_EDIT),
    ),
    "admin:settings": _ANY_SOCIETY,
    "admin:settings_save": Route(
        lambda scene: ["registration"],
        post=Rule(_ADMIN | OTHER_SOCIETY, status=302, data=lambda scene: {"approval": "by-hand"}),
    ),
}
