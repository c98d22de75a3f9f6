from django.core.files.base import ContentFile
from django_scopes import scopes_disabled

from tests.access.rules import (
    MEMBERS,
    OTHER_PUBLISHER,
    OUTSIDERS,
    PUBLISHER,
    SENDERS,
    SOCIETY,
    Route,
    Rule,
)
from tests.access.scene import MARKER
from tests.answers.steps import ISWC, OTHER_ISWC, ack, from_a_society, import_answers, isw, standing
from tests.builders import a_file, a_work
from tests.catalogue.works import a_typed_work, add_works
from works.standings.models import IswcOffer

_NUMBER = f"{MARKER}ANS"
_ANY_PUBLISHER = Rule(PUBLISHER | OTHER_PUBLISHER)
_ANY_SENDER = SENDERS | OTHER_PUBLISHER
_OWN_PAGE = Rule(PUBLISHER, not_found=OTHER_PUBLISHER)
_OWN = Rule(PUBLISHER, not_found=SOCIETY | OUTSIDERS)
_LIST = Route(get=Rule(MEMBERS))


def furnish(scene):
    add_works(scene.world, a_typed_work(MARKER, number=_NUMBER, iswc=ISWC))
    file = from_a_society(ack(_NUMBER, "RJ"), isw(_NUMBER, OTHER_ISWC))
    scene.file_import = import_answers(scene.world, file, f"{MARKER}.V22")
    scene.standing = standing(scene.world, _NUMBER)
    with scopes_disabled():
        scene.iswc_offer = IswcOffer.objects.get(work__number=_NUMBER)


def _answers(scene):
    return {"file": ContentFile(from_a_society(ack("W1")).as_bytes(), "answer.V22")}


def _works(scene):
    return {"file": ContentFile(a_file(a_work()), "works.V22")}


def _standing(scene):
    return [scene.standing.pk]


def _file(scene):
    return [scene.file_import.pk]


def _offer(scene):
    return [scene.iswc_offer.pk]


def _declining(scene):
    return {"decision": "decline"}


ROUTES = {
    "portal:board": Route(get=_ANY_PUBLISHER),
    "portal:standing": Route(_standing, get=_OWN_PAGE),
    "portal:changed_since_sent": Route(get=_ANY_PUBLISHER),
    "portal:iswc_offers": Route(get=_ANY_PUBLISHER),
    "portal:decide_iswc_offer": Route(_offer, post=Rule(SENDERS, OTHER_PUBLISHER, 302, _declining)),
    "portal:import_answer": Route(
        get=_ANY_PUBLISHER, post=Rule(_ANY_SENDER, status=302, data=_answers)
    ),
    "portal:import_cwr": Route(get=_ANY_PUBLISHER, post=Rule(_ANY_SENDER, status=302, data=_works)),
    "portal:file_import": Route(_file, get=_OWN_PAGE),
    "api:standings": _LIST,
    "api:standing": Route(_standing, get=_OWN),
    "api:attention": _LIST,
    "api:iswc_offers": _LIST,
    "api:decide_iswc_offer": Route(
        _offer, post=Rule(SENDERS, SOCIETY | OUTSIDERS, 200, _declining)
    ),
    "api:answer_files": Route(post=Rule(_ANY_SENDER, status=202, data=_answers)),
    "api:file_imports": _LIST._replace(post=Rule(_ANY_SENDER, status=202, data=_works)),
    "api:file_import": Route(_file, get=_OWN),
    "api:file_import_items": Route(_file, get=_OWN),
}
