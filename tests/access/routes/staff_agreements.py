from tests.access.rules import DECIDERS, OTHER_SOCIETY, SOCIETY, Route, Rule
from tests.world import Role

_ANY_SOCIETY = Route(get=Rule(SOCIETY | OTHER_SOCIETY))


def _pending(scene):
    return [scene.pending_agreement.pk]


def _decision(scene):
    return {"note": "Read.", "seen": scene.pending_agreement.latest_id}


_ONE = Route(_pending, post=Rule(DECIDERS, OTHER_SOCIETY, 302, _decision))
_SELECTION = Route(  # Another society's selection is empty, so it is sent back to its list.
    post=Rule(
        DECIDERS | OTHER_SOCIETY,
        status=dict.fromkeys(DECIDERS, 200) | {Role.OTHER_SOCIETY: 302},
        data=lambda scene: {"row": scene.pending_agreement.pk},
    )
)

ROUTES = {
    "admin:works_agreement_changelist": _ANY_SOCIETY,
    "admin:works_agreement_change": Route(_pending, get=Rule(SOCIETY, OTHER_SOCIETY)),
    "admin:works_agreement_approve_one": _ONE,
    "admin:works_agreement_refuse_one": _ONE,
    "admin:works_agreement_approve": _SELECTION,
    "admin:works_agreement_refuse": _SELECTION,
    "admin:works_claim_changelist": _ANY_SOCIETY,
}
