from django.core.files.base import ContentFile
from django_scopes import scopes_disabled

from tests.access.rules import DECIDERS, OTHER_SOCIETY, SOCIETY, Route, Rule
from tests.access.scene import MARKER
from tests.conflicts.desk import A, C, Desk, claim_of
from tests.world import Role
from works.conflicts.casework import attach_evidence
from works.conflicts.models import Conflict
from works.conflicts.selectors import fingerprint


def furnish(scene):
    desk, titles = Desk(scene.world), [f"{MARKER} POLKA", f"{MARKER} LAMENT"]
    for who in (A, C):
        desk.send(who, *(claim_of(who, number=title[-5:], title=title) for title in titles))
    with scopes_disabled():
        scene.open_case, scene.ruled_case = (Conflict.objects.get(title=each) for each in titles)
    desk.rule(scene.ruled_case, "uphold")
    scene.case_evidence = desk.do(
        Role.REVIEWER, attach_evidence, conflict=scene.open_case, file=_file()
    )


def _file():
    return ContentFile(MARKER.encode(), f"{MARKER}.txt")


def _open(scene):
    return [scene.open_case.pk]


def _act(data, status=302, arguments=_open):
    return Route(arguments, post=Rule(DECIDERS, OTHER_SOCIETY, status, data))


def _ruling(scene):
    return {"decision": "split", "reason": "Fair.", "seen": fingerprint(scene.open_case)}


def _pair(scene):
    return {"favoured": scene.account.pk, "decision": "split", "reason": "Fair."}


_READ = Rule(SOCIETY, OTHER_SOCIETY)

ROUTES = {
    "admin:works_conflict_changelist": Route(get=Rule(SOCIETY | OTHER_SOCIETY)),
    "admin:works_conflict_change": Route(_open, get=_READ),
    "admin:works_conflict_evidence": Route(lambda scene: [scene.case_evidence.pk], get=_READ),
    "admin:works_conflict_message": _act(lambda scene: {"text": "Send the contract."}),
    "admin:works_conflict_note": _act(lambda scene: {"text": "Chase them."}),
    "admin:works_conflict_attach": _act(lambda scene: {"file": _file()}),
    "admin:works_conflict_handle": _act(lambda scene: {"priority": 3, "deadline": "never"}, 200),
    "admin:works_conflict_rule": _act(_ruling, 200),
    "admin:works_conflict_reopen": _act(
        lambda scene: {"reason": "New evidence."}, arguments=lambda scene: [scene.ruled_case.pk]
    ),
    "admin:works_conflict_together": Route(
        get=Rule(DECIDERS | OTHER_SOCIETY), post=Rule(DECIDERS | OTHER_SOCIETY, data=_pair)
    ),
}
