from tests.access import rules
from tests.access.rules import DECIDERS, MEMBERS, OUTSIDERS, PUBLISHER, SENDERS, Route, Rule
from tests.api.bodies import terms
from tests.world import SOCIETY

_BOTH_SIDES = Rule(PUBLISHER | rules.SOCIETY, not_found=OUTSIDERS)


def _failure(scene):
    return [scene.failure.pk]


def _agreement(scene):
    return [scene.pending_agreement.pk]


def _posting(arguments, roles, **body):
    return Route(arguments, post=Rule(roles, OUTSIDERS, data=lambda scene: body, as_json=True))


def _new(scene):
    return {"society": SOCIETY, "terms": terms("NEW")}


def _revision(scene):
    agreement = scene.pending_agreement
    return {"revises": agreement.latest_id, "terms": terms(agreement.submitter_number)}


ROUTES = {
    "api:edit_failures": Route(get=Rule(MEMBERS)),
    "api:edit_failure": Route(_failure, get=_BOTH_SIDES),
    "api:waiver": _posting(_failure, DECIDERS, reason="A poem."),
    "api:rejection": _posting(_failure, DECIDERS, note="No music."),
    "api:question": _posting(_failure, DECIDERS, question="Who composed it?"),
    "api:check_again": _posting(_failure, DECIDERS),
    "api:failure_reply": _posting(_failure, SENDERS, text="Nobody."),
    "api:agreements": Route(
        get=Rule(MEMBERS),
        post=Rule(SENDERS | rules.OTHER_PUBLISHER, status=201, data=_new, as_json=True),
    ),
    "api:agreement": Route(_agreement, get=_BOTH_SIDES),
    "api:agreement_works": Route(_agreement, get=_BOTH_SIDES),
    "api:agreement_versions": Route(
        _agreement, post=Rule(SENDERS, OUTSIDERS, 201, _revision, as_json=True)
    ),
    "api:agreement_approval": _posting(_agreement, DECIDERS),
    "api:agreement_refusal": _posting(_agreement, DECIDERS, note="Not signed."),
}
