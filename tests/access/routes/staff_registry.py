from django.utils import timezone
from django_scopes import scopes_disabled

from tests.access.rules import DECIDERS, OTHER_SOCIETY, SOCIETY, Route, Rule
from tests.access.scene import MARKER
from tests.builders import a_work
from tests.world import Role
from works.registration.regrouping import merge_duplicate
from works.registry.models import Duplicate


def furnish(scene):
    titles = [f"{MARKER} {name}" for name in ("JIG", "JIG", "GAVOTTE", "GAVOTTE")]
    drafts = [a_work(f"TWIN{at}", title) for at, title in enumerate(titles)]
    scene.world.send(*drafts, name=f"{MARKER}-TWINS.V22")
    with scopes_disabled():
        scene.duplicate = Duplicate.objects.get(newer__title=titles[0])
        merged = Duplicate.objects.get(newer__title=titles[-1])
    with scene.world.acting_as(Role.REVIEWER) as member:
        scene.merge = merge_duplicate(duplicate=merged, by=member, at=timezone.now())


def _pair(scene):
    return [scene.duplicate.pk]


def _form(arguments, data, status=302):
    return Route(
        arguments,
        get=Rule(DECIDERS, OTHER_SOCIETY),
        post=Rule(DECIDERS, OTHER_SOCIETY, status, data),
    )


def _reason(scene):
    return {"reason": "Seen."}


def _sale(scene):
    buyer = scene.world.account(Role.OTHER_PUBLISHER)
    return {"target": buyer.pk, "as_of": "2024-01-01", "reason": "Sold."}


_DECISION = Route(_pair, post=Rule(DECIDERS, OTHER_SOCIETY, 302, _reason))

ROUTES = {
    "admin:works_duplicate_changelist": Route(get=Rule(SOCIETY | OTHER_SOCIETY)),
    "admin:works_duplicate_change": Route(_pair, get=Rule(SOCIETY, OTHER_SOCIETY)),
    "admin:works_duplicate_merge": _DECISION,
    "admin:works_duplicate_different": _DECISION,
    "admin:works_work_merge": _form(lambda scene: [scene.work.pk], _reason, 200),
    "admin:works_work_split": _form(
        lambda scene: [scene.merge.target_id], lambda scene: {"claims": list(scene.merge.claims)}
    ),
    "admin:works_work_undo": _form(lambda scene: [scene.merge.target_id, scene.merge.pk], _reason),
    "admin:works_account_transfer": _form(lambda scene: [scene.account.pk], _sale, 200),
    # With no publisher in the address, each is sent back to its own list.
    "admin:works_work_transfer": Route(
        post=Rule(DECIDERS | OTHER_SOCIETY, status=302, data=lambda scene: {"row": scene.work.pk})
    ),
}
