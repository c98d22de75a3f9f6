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
from tests.api.bodies import terms
from tests.catalogue.works import (
    SOCIETIES,
    a_deal,
    a_typed_work,
    a_work_in_json,
    a_writer,
    add_agreements,
    add_works,
    set_up,
)
from tests.portal.pages import AN_AGREEMENT
from tests.world import SOCIETY as CODE
from tests.world import Role
from works.catalogue.models import CatalogueParty, CatalogueWork
from works.catalogue.parties import add_party
from works.domain.work import Recording
from works.tenants.scoping import unscoped

_NOT_THEIRS = SOCIETY | OUTSIDERS
_ANY_SENDER = SENDERS | OTHER_PUBLISHER
_TERMS = {"last_name": "A Name", "pr_share": "25", "mr_share": "50", "sr_share": "50"} | SOCIETIES
_TABLE = {"table": "writers", "form": "csv"}


def furnish(scene):
    work = a_typed_work(MARKER, a_writer(MARKER), recordings=[Recording(recording_title=MARKER)])
    (scene.own_work,) = add_works(scene.world, work)
    deal = a_deal("TYPED2", "OG", (MARKER, 50, 0, 0), ("Teasel Music", 50, 100, 100))
    scene.own_agreement = add_agreements(scene.world, deal)[0]
    set_up(scene.world, Role.OTHER_PUBLISHER)
    with scene.world.acting_as(Role.EDITOR) as by:
        scene.party = add_party(
            kind=CatalogueParty.Kind.WRITER, details={"last_name": f"{MARKER}S"}, by=by
        )


def _work(scene):
    return [scene.own_work.id]


def _party(scene):
    return [scene.party.pk]


def _agreement(scene):
    return [scene.own_agreement.pk]


def _a_revision(scene):
    latest = unscoped(CatalogueWork).get(pk=scene.own_work.id).revision
    return {"work": a_work_in_json(), "revises": latest}


def _own_form(**data):
    return Rule(SENDERS, OTHER_PUBLISHER, status=302, data=lambda scene: data)


def _any_form(**data):
    return Rule(_ANY_SENDER, status=302, data=lambda scene: data)


def _own_json(**data):
    return Rule(SENDERS, _NOT_THEIRS, data=lambda scene: data, as_json=True)


def _any_json(status, **data):
    return Rule(_ANY_SENDER, status=status, data=lambda scene: data, as_json=True)


_ANY, _OWN = Rule(PUBLISHER | OTHER_PUBLISHER), Rule(PUBLISHER, OTHER_PUBLISHER)
_LIST, _READ = Rule(MEMBERS), Rule(PUBLISHER, _NOT_THEIRS)
_DELETE = Rule(SENDERS, _NOT_THEIRS, status=204)
_NEW_PARTY = Route(get=Rule(_ANY_SENDER), post=_any_form(last_name="Teasel"))

ROUTES = {
    "portal:catalogue": Route(get=_ANY),
    "portal:catalogue_work": Route(_work, get=_OWN),
    "portal:restore_work": Route(_work, post=_own_form(revision=1, revises=1)),
    "portal:remove_work": Route(_work, post=_own_form()),
    "portal:catalogue_recordings": Route(get=_ANY),
    "portal:catalogue_writers": Route(get=_ANY),
    "portal:catalogue_publishers": Route(get=_ANY),
    "portal:catalogue_table": Route(get=_ANY._replace(data=lambda scene: _TABLE)),
    "portal:new_writer": _NEW_PARTY,
    "portal:new_publisher": _NEW_PARTY,
    "portal:catalogue_party": Route(_party, get=_OWN, post=_own_form(last_name="B", revises=1)),
    "portal:remove_party": Route(_party, post=_own_form()),
    "portal:catalogue_terms": Route(get=_ANY, post=_any_form(**_TERMS)),
    "portal:own_agreements": Route(get=_ANY),
    "portal:own_agreement": Route(_agreement, get=_OWN),
    "portal:file_agreement": Route(_agreement, post=_own_form(society=CODE)),
    "portal:number_agreement": Route(_agreement, post=_own_form(society="035", number="G1")),
    "portal:remove_agreement": Route(_agreement, post=_own_form()),
    "portal:revise_own_agreement": Route(
        _agreement, get=Rule(SENDERS, OTHER_PUBLISHER), post=_own_form(**AN_AGREEMENT, revises=1)
    ),
    "api:catalogue": Route(get=_LIST, post=_any_json(201, work=a_work_in_json())),
    "api:catalogue_bulk": Route(post=_any_json(200, items=[{"work": a_work_in_json()}])),
    "api:catalogue_check": Route(post=_any_json(200, work=a_work_in_json())),
    "api:catalogue_work": Route(
        _work, get=_READ, put=_own_json()._replace(data=_a_revision), delete=_DELETE
    ),
    "api:catalogue_history": Route(_work, get=_READ),
    "api:catalogue_recordings": Route(get=_LIST),
    "api:catalogue_table": Route(get=Rule(MEMBERS, data=lambda scene: _TABLE)),
    "api:catalogue_parties": Route(get=_LIST, post=_any_json(201, kind="writer", last_name="B")),
    "api:catalogue_party": Route(
        _party, get=_READ, put=_own_json(last_name="B", revises=1), delete=_DELETE
    ),
    "api:catalogue_terms": Route(get=_ANY, put=_any_json(200, **_TERMS)),
    "api:own_agreements": Route(get=_LIST, post=_any_json(201, terms=terms("TYPED3"))),
    "api:own_agreement": Route(
        _agreement, get=_READ, put=_own_json(terms=terms("TYPED2"), revises=1), delete=_DELETE
    ),
}
