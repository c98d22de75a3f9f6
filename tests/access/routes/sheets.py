from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from ingest.jobs.models import Job
from ingest.sheets.models import SheetEntry, SheetExport, SheetImport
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
from tests.world import Role

_NOT_THEIRS, _ANY_SENDER = SOCIETY | OUTSIDERS, SENDERS | OTHER_PUBLISHER
_ANY, _OWN = Rule(PUBLISHER | OTHER_PUBLISHER), Rule(PUBLISHER, OTHER_PUBLISHER)
_READ = Rule(PUBLISHER, _NOT_THEIRS)


def furnish(scene):
    with scene.world.acting_as(Role.EDITOR) as by:
        path, now = default_storage.save("a sheet", ContentFile(MARKER.encode())), timezone.now()
        job = Job.objects.create(tenant=by.tenant, kind="none", label=MARKER, state="done")
        own = {"publisher_id": by.tenant_id, "name": MARKER, "job": job}
        read = {"top": ["", 1, [MARKER]], "columns": ["title"], "examples": [[MARKER]]}
        read |= {"by": by.user, "received_at": now, "counts": {"new": 1}}
        # Discarding one deletes its files, so it has none.
        scene.previewed = SheetImport.objects.create(step="preview", **own, **read)
        scene.imported = SheetImport.objects.create(
            step="imported", marked_path=path, **own, **read
        )
        SheetEntry.objects.create(sheet=scene.previewed, row=2, outcome="new", title=MARKER)
        scene.sheet_export = SheetExport.objects.create(path=path, asked_at=now, **own)


def _previewed(scene):
    return [scene.previewed.pk]


def _imported(scene):
    return [scene.imported.pk]


def _export(scene):
    return [scene.sheet_export.pk]


def _a_file(scene):
    return {"file": ContentFile(b"Title\nA title", "works.csv")}


def _form(**data):
    return Rule(SENDERS, OTHER_PUBLISHER, status=302, data=lambda scene: data)


def _json(**data):
    return Rule(SENDERS, _NOT_THEIRS, status=202, data=lambda scene: data, as_json=True)


ROUTES = {
    "portal:imports": Route(get=_ANY),
    "portal:upload_sheet": Route(post=Rule(_ANY_SENDER, status=302, data=_a_file)),
    "portal:sheet_template": Route(get=_ANY),
    "portal:import": Route(_previewed, get=_OWN),
    "portal:import_columns": Route(
        _previewed, get=Rule(SENDERS, OTHER_PUBLISHER), post=_form(field="title", number="")
    ),
    "portal:import_answers": Route(_previewed, post=_form()),
    "portal:import_action": Route(_previewed, post=_form(action="import")),
    "portal:import_marked": Route(_imported, get=_OWN),
    "portal:export_sheet": Route(get=_ANY, post=_ANY._replace(data=lambda scene: {"form": "csv"})),
    "portal:sheet": Route(_export, get=_OWN),
    "portal:sheet_file": Route(_export, get=_OWN),
    "api:imports": Route(get=Rule(MEMBERS), post=Rule(_ANY_SENDER, status=202, data=_a_file)),
    "api:sheet_template": Route(get=Rule(MEMBERS, data=lambda scene: {"form": "csv"})),
    "api:import": Route(_previewed, get=_READ, delete=Rule(SENDERS, _NOT_THEIRS, status=204)),
    "api:import_works": Route(_previewed, get=_READ),
    "api:import_columns": Route(_previewed, post=_json(columns=["title"])),
    "api:import_answers": Route(_previewed, post=_json(answers={})),
    "api:import_confirmation": Route(_previewed, post=_json()),
    "api:import_undoing": Route(_imported, post=_json()),
    "api:import_marked": Route(_imported, get=_READ),
    "api:sheets": Route(post=_ANY._replace(status=202, data=lambda scene: {}, as_json=True)),
    "api:sheet": Route(_export, get=_READ),
    "api:sheet_file": Route(_export, get=_READ),
}
