from django.core.files.base import ContentFile

from tests.access.rules import OTHER_SOCIETY, SOCIETY, Route, Rule
from tests.access.scene import MARKER
from tests.parties.lists import a_list, load, publisher, writer
from tests.world import Role

_ANY_SOCIETY = Rule(SOCIETY | OTHER_SOCIETY)
_ADMINS = frozenset({Role.SOCIETY_ADMIN}) | OTHER_SOCIETY
_OWN = Route(lambda scene: [scene.party_list.pk], get=Rule(SOCIETY, not_found=OTHER_SOCIETY))
_SEARCH = MARKER[:5]


def furnish(scene):
    parties = [writer(MARKER), writer("SORREL"), publisher("TANSY")]  # Agreements name these two.
    scene.party_list = load(scene.world, a_list(*parties), name=f"{MARKER}.csv")


def _a_file(scene):
    return {"file": ContentFile(a_list(writer("SORREL")), "list.csv")}


ROUTES = {
    "admin:works_listedparty_changelist": Route(
        get=_ANY_SOCIETY._replace(data=lambda scene: {"q": _SEARCH})
    ),
    "admin:works_partylist_changelist": Route(get=_ANY_SOCIETY),
    "admin:works_partylist_template": Route(get=_ANY_SOCIETY),
    "admin:works_partylist_add": Route(
        get=Rule(_ADMINS), post=Rule(_ADMINS, status=302, data=_a_file)
    ),
    "admin:works_partylist_change": _OWN,
    "admin:works_partylist_file": _OWN,
    "api:party_lists": Route(get=_ANY_SOCIETY, post=Rule(_ADMINS, status=202, data=_a_file)),
    "api:party_list": _OWN,
    "api:parties": Route(get=_ANY_SOCIETY._replace(data=lambda scene: {"search": _SEARCH})),
}
