from django.core.files.base import ContentFile

from ingest.jobs.running import run_job
from ingest.statements.receiving import receive_statement
from ingest.statements.sheets import Sheet, start_sheet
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
from tests.builders.statements import a_statement, paid
from tests.world import Role
from works.royalties.models import PaidWork
from works.royalties.selectors import Scope

_NOT_THEIRS, _ANY_SENDER = SOCIETY | OUTSIDERS, SENDERS | OTHER_PUBLISHER
_ANY, _OWN = Rule(PUBLISHER | OTHER_PUBLISHER), Rule(PUBLISHER, OTHER_PUBLISHER)


def furnish(scene):
    file = ContentFile(a_statement(paid("1", MARKER, usage_description=MARKER)), f"{MARKER}.txt")
    with scene.world.acting_as(Role.EDITOR) as by:
        scene.statement, _ = receive_statement(file=file, by=by, at=scene.submission.received_at)
        run_job(scene.statement.job_id)
        scene.paid = PaidWork.objects.get()
        scene.royalty_sheet = start_sheet(Sheet(scope=Scope(), content="lines", form="csv"), by=by)
        run_job(scene.royalty_sheet.pk)


def _statement(scene):
    return [scene.statement.pk]


def _paid(scene):
    return [scene.paid.pk]


def _sheet(scene):
    return [scene.royalty_sheet.pk]


def _a_file(scene):
    return {"file": ContentFile(b"0000000001HDR", "a.txt")}


def _of_it(scene):
    return {"statement": scene.statement.pk}


def _lines(scene):
    return _of_it(scene) | {"content": "lines", "form": "csv"}


_CHANGE = Rule(SENDERS, OTHER_PUBLISHER, status=302)
ROUTES = {
    "portal:royalties": Route(get=_ANY._replace(data=lambda scene: {"by": "usage"})),
    "portal:royalty_lines": Route(get=_OWN._replace(data=_of_it)),
    "portal:statements": Route(get=_ANY, post=Rule(_ANY_SENDER, status=302, data=_a_file)),
    "portal:statement": Route(_statement, get=_OWN),
    "portal:share_statement": Route(_statement, post=_CHANGE),
    "portal:remove_statement": Route(_statement, post=_CHANGE),
    "portal:reconciliation": Route(get=_ANY),
    "portal:at_stake": Route(get=_ANY),
    "portal:paid_work": Route(_paid, get=_OWN, post=_CHANGE._replace(data=lambda s: {"work": 0})),
    "portal:royalty_sheets": Route(post=_OWN._replace(data=_lines)),
    "portal:royalty_sheet": Route(_sheet, get=_OWN),
    "api:statements": Route(get=Rule(MEMBERS), post=Rule(_ANY_SENDER, status=202, data=_a_file)),
    "api:statement": Route(
        _statement, get=Rule(PUBLISHER, _NOT_THEIRS), delete=Rule(SENDERS, _NOT_THEIRS, 204)
    ),
    "api:statement_sharing": Route(_statement, post=Rule(SENDERS, _NOT_THEIRS, 202)),
    "api:royalty_totals": Route(get=Rule(MEMBERS)),
    "api:royalty_lines": Route(get=Rule(PUBLISHER, _NOT_THEIRS, data=_of_it)),
    "api:reconciliation": Route(get=Rule(MEMBERS)),
    "api:paid_work_match": Route(_paid, post=Rule(SENDERS, _NOT_THEIRS, as_json=True)),
    "api:royalty_sheets": Route(post=Rule(PUBLISHER, OTHER_PUBLISHER, 202, _lines, as_json=True)),
    "api:royalty_sheet": Route(_sheet, get=Rule(PUBLISHER, _NOT_THEIRS)),
}
