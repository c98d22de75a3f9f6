from django.core.files.base import ContentFile

from ingest.conversions import services
from ingest.jobs.running import run_job
from tests.access.rules import (
    EVERYONE,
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
from tests.builders import a_file, a_work
from tests.world import Role


def furnish(scene):
    file = ContentFile(a_file(a_work(title=MARKER)), f"{MARKER}.V22")
    with scene.world.acting_as(Role.EDITOR) as editor:
        scene.conversion = services.convert_file(file=file, to="3.0", by=editor)
        scene.document = services.read_document(document=scene.conversion.source, by=editor)
    run_job(scene.conversion.job_id)
    run_job(scene.document.job_id)


def _document(scene):
    return [scene.document.pk]


def _conversion(scene):
    return [scene.conversion.pk]


def _a_file(scene):
    return {"file": ContentFile(a_file(a_work()), "new.V22"), "to": "json"}


_OWN = Rule(PUBLISHER, not_found=OTHER_PUBLISHER)
_OPENS = _OWN._replace(status=302)
_CHANGES = _OPENS._replace(admits=SENDERS)
_BY_TOKEN = Rule(PUBLISHER, not_found=SOCIETY | OUTSIDERS)

ROUTES = {
    "portal:converting": Route(get=Rule(PUBLISHER | OTHER_PUBLISHER)),
    "portal:add_document": Route(post=Rule(SENDERS | OTHER_PUBLISHER, status=302, data=_a_file)),
    "portal:convert_document": Route(
        _document, post=_CHANGES._replace(data=lambda _: {"to": "2.1"})
    ),
    "portal:conversion": Route(_conversion, get=_OWN),
    "portal:conversion_notes": Route(_conversion, get=_OWN),
    "portal:document": Route(_document, get=_OWN),
    "portal:document_file": Route(_document, get=_OWN),
    "portal:remove_document": Route(_document, post=_CHANGES),
    "portal:open_document": Route(_document, post=_OPENS),
    "portal:passage": Route(lambda scene: [scene.document.pk, 3], get=_OWN),
    "portal:view_file": Route(lambda scene: [scene.submission.pk], post=_OPENS),
    "portal:view_reply": Route(lambda scene: [scene.reply.pk], post=_OPENS),
    "portal:view_export": Route(lambda scene: [scene.export.pk], post=_OPENS),
    "portal:view_import": Route(lambda scene: [scene.file_import.pk], post=_OPENS),
    "api:conversions": Route(
        get=Rule(MEMBERS), post=Rule(SENDERS | OTHER_PUBLISHER, status=202, data=_a_file)
    ),
    "api:conversion": Route(_conversion, get=_BY_TOKEN),
    "api:conversion_file": Route(_conversion, get=_BY_TOKEN),
    "api:conversion_notes": Route(_conversion, get=_BY_TOKEN),
    "api:works_schema": Route(get=Rule(EVERYONE)),
}
