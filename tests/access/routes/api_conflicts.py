"""The other publisher is an outsider here, so the publisher's rival is one of this module's own."""

from types import SimpleNamespace

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from django_scopes import scopes_disabled

from tests.access import rules
from tests.access.rules import (
    DECIDERS,
    MEMBERS,
    OTHER_PUBLISHER,
    OTHER_SOCIETY,
    OUTSIDERS,
    PUBLISHER,
    SENDERS,
    Route,
    Rule,
)
from tests.access.scene import MARKER
from tests.conflicts.desk import A, C, Desk, claim_of
from tests.world import SOCIETY, Role
from works.conflicts.casework import attach_evidence
from works.registration.regrouping import split_work
from works.registry.models import Duplicate

_BOTH_SIDES = Rule(PUBLISHER | rules.SOCIETY, not_found=OUTSIDERS)
_STAFF_LIST = Rule(rules.SOCIETY | OTHER_SOCIETY)
_NOT_STAFF = PUBLISHER | OUTSIDERS


def _a_file(scene=None):
    return {"file": SimpleUploadedFile(f"{MARKER}.txt", MARKER.encode())}


def furnish(scene):
    desk, numbers = Desk(scene.world), ("API1", "API2", "API3")
    for who in (A, C):
        desk.send(who, *(claim_of(who, number=n, title=f"{MARKER} {n}") for n in numbers))
    claims = [desk.claim(A, number) for number in numbers]
    case, closed, _ = (next(c for c in desk.cases() if c.work_id == x.work_id) for x in claims)
    desk.rule(closed, "uphold")
    with scopes_disabled():
        pair = Duplicate.objects.create(
            society_id=case.society_id,
            newer=claims[1].work,
            older=scene.work,
            score=20,
            created_at=timezone.now(),
        )
    scene.of_the_api = SimpleNamespace(
        case=case,
        closed=closed,
        claim=claims[0],
        work=claims[0].work,
        pair=pair,
        evidence=desk.do(A, attach_evidence, conflict=case, **_a_file()),
        split=desk.do(Role.REVIEWER, split_work, work=claims[2].work, claims=[claims[2]]),
    )


def _the(name):
    return lambda scene: [getattr(scene.of_the_api, name).pk]


def _sent(roles, data=lambda scene: {}, not_found=OUTSIDERS, status=200):
    return Rule(roles, not_found, status, data, as_json=True)


def _posting(name, roles, not_found=OUTSIDERS, status=200, **body):
    return Route(_the(name), post=_sent(roles, lambda scene: body, not_found, status))


def _by_codes(roles, outsider, **body):
    """To an outsider of the right role, the codes name nobody."""
    status = dict.fromkeys(roles, 200) | dict.fromkeys(outsider, 400)
    return Route(post=_sent(roles | outsider, lambda scene: body, rules.NOBODY, status))


ROUTES = {
    "api:conflicts": Route(get=Rule(MEMBERS)),
    "api:conflict": Route(_the("case"), get=_BOTH_SIDES),
    "api:conflict_ruling": _posting("case", DECIDERS, decision="uphold", reason="Earlier."),
    "api:conflict_ruling_preview": _posting("case", rules.SOCIETY, decision="split"),
    "api:conflict_concession": _posting("case", SENDERS),
    "api:conflict_concession_preview": _posting("case", SENDERS),
    "api:conflict_reopening": _posting("closed", DECIDERS, reason="New papers."),
    "api:conflict_messages": Route(
        _the("case"),
        get=_BOTH_SIDES,
        post=_sent(SENDERS | DECIDERS, lambda scene: {"text": "Ours."}, status=201),
    ),
    "api:conflict_notes": _posting("case", DECIDERS, status=201, text="Ask both."),
    "api:conflict_evidence": Route(
        _the("case"), get=_BOTH_SIDES, post=Rule(SENDERS | DECIDERS, OUTSIDERS, 201, _a_file)
    ),
    "api:evidence_file": Route(_the("evidence"), get=_BOTH_SIDES),
    "api:joint_rulings": _by_codes(
        DECIDERS,
        OTHER_SOCIETY,
        favoured_publisher="BRS",
        other_publisher="CAM",
        decision="uphold",
        reason="Earlier.",
    ),
    "api:joint_concessions": _by_codes(
        SENDERS, OTHER_PUBLISHER, society=SOCIETY, other_publisher="CAM"
    ),
    "api:transfers": _by_codes(
        DECIDERS, OTHER_SOCIETY, from_publisher="CAM", to_publisher="BRS", reason="Sold."
    ),
    "api:claim_withdrawal": _posting("claim", SENDERS),
    "api:work_collection": Route(
        _the("work"), get=Rule(rules.SOCIETY, OUTSIDERS, data=lambda scene: {"country": "0276"})
    ),
    "api:work_merge": Route(
        _the("work"), post=_sent(DECIDERS, lambda scene: {"into": scene.work.pk})
    ),
    "api:work_split": Route(
        _the("work"), post=_sent(DECIDERS, lambda scene: {"claim_ids": _the("claim")(scene)})
    ),
    "api:regroupings": Route(get=_STAFF_LIST),
    "api:regrouping": Route(_the("split"), get=Rule(rules.SOCIETY, _NOT_STAFF)),
    "api:regrouping_undo": _posting("split", DECIDERS, _NOT_STAFF),
    "api:duplicates": Route(get=_STAFF_LIST),
    "api:duplicate": Route(_the("pair"), get=Rule(rules.SOCIETY, _NOT_STAFF)),
    "api:duplicate_merge": _posting("pair", DECIDERS, _NOT_STAFF),
    "api:duplicate_different": _posting("pair", DECIDERS, _NOT_STAFF),
}
